const fs = require('node:fs');
const { gunzipSync, gzipSync } = require('node:zlib');
const fc = require('fast-check');
const t = require('tap');
const { AtomicOutputs } = require('../../dist/lib/io/atomic-outputs.js');
const { writeNumber } = require('../../dist/lib/io/table/number-bytes.js');
const { readTable } = require('../../dist/lib/io/table/read-table.js');
const { writeTable } = require('../../dist/lib/io/table/write-table.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');

const read = (content, options) =>
  readTable(writeScratch(content), { expected: 'a table', ...options });
const cellsOf = ({ header, rows }) => [header, ...rows];
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

async function write(name, columns, options) {
  const path = scratchPath(name);
  await AtomicOutputs.run({}, (outputs) => writeTable(outputs, path, columns, options));
  return path;
}

t.test('a table as spreadsheets and R save it', async (t) => {
  const csv = 'sample,group,dose\ns1,café,2\ns2,b,3\n';
  const expected = [
    ['sample', 'group', 'dose'],
    ['s1', 'café', '2'],
    ['s2', 'b', '3'],
  ];
  const saved = {
    clean: csv,
    tabs: csv.replaceAll(',', '\t'),
    semicolons: csv.replaceAll(',', ';'),
    aligned: csv.replaceAll(',', '   '),
    declared: `sep=|\r\n${csv.replaceAll(',', '|')}`,
    marked: `\uFEFF${csv.replaceAll('\n', '\r\n')}`,
    'old Mac': csv.replaceAll('\n', '\r'),
    'UTF-16': Buffer.from(`\uFEFF${csv}`, 'utf16le'),
    'big-endian': Buffer.from(csv, 'utf16le').swap16(),
    'Windows-1252': Buffer.from(csv, 'latin1'),
    gzip: gzipSync(csv),
    spaces: csv.replaceAll(',', ' ,\u00a0'),
    quoted: csv.replace(/[^,\n]+/g, '"$&"'),
    padded: `,,,,\n${csv.replace(/.+/g, ',$&,\n')},,,,\n`,
    title: `Study 7, March\n\n${csv}`,
    'padded title': `Study 7,,\n# exported, by hand\n${csv}`,
    'commented header': `#${csv}`,
    'repeated header': csv.replace('s2', 'sample,group,dose\ns2'),
    Markdown: `\`\`\`csv\n${csv}\`\`\`\n`,
    unterminated: csv.trimEnd(),
    JSON: '[{"sample":"s1","group":"café","dose":2},{"dose":3,"sample":"s2","group":"b"}]',
  };
  for (const [name, content] of Object.entries(saved))
    t.strictSame(cellsOf(await read(content)), expected, name);
  t.strictSame(codesOf(await read(saved['Windows-1252'])), ['ENCODING_ASSUMED']);
  const polish = await read(Buffer.from('a,b\n\xb3\xb9ka,1\n', 'latin1'), { encoding: 'cp1250' });
  t.strictSame([polish.rows[0][0], polish.warnings], ['łąka', []]);
});

t.test("R's header is one cell short, and is no title", async (t) => {
  t.strictSame((await read('group\tage\ns1\ta\tNA\ns2\tb\t30\n')).header, ['', 'group', 'age']);
  t.strictSame((await read('"group"\n"s1" "a"\n"s2" "b"\n')).header, ['', 'group']);
  t.strictSame((await read(',group\ns1,a\ns2,b\n')).header, ['', 'group']);
  t.strictSame((await read('Samples\nsample,group\ns1,a\ns2,b\n')).header, ['sample', 'group']);
  t.strictSame((await read('a,b\nc,d\n', { header: false })).rows.flat(), ['a', 'b', 'c', 'd']);
});

t.test('places count the lines inside quotes', async (t) => {
  const table = await read('id,note\n\na,"one\r\n""two"""\nb,5" disk\n');
  t.strictSame(table.rows, [
    ['a', 'one\n"two"'],
    ['b', '5" disk'],
  ]);
  t.match(table.place(1, 1), /, line 5, column 'note'$/);
});

t.test('quotes as people type them', async (t) => {
  const table = await read('id,note\na, "x, y"\nb,"x, y" \nc,"5" end\n  ');
  t.strictSame(table.rows.flat(), ['a', 'x, y', 'b', 'x, y', 'c', '"5" end']);
  t.strictSame((await read('"" "a b"\n"s1" ""\n"s2"   x \n')).rows.flat(), ['s1', '', 's2', 'x']);
});

t.test('a number is read by the convention that its file shows', async (t) => {
  const numbers = async (cells, delimiter, options) => {
    const table = await read(
      `id${delimiter}x\n${cells.map((cell, at) => `r${at}${delimiter}${cell}\n`).join('')}`,
      options,
    );
    return table.rows.map((_, row) => table.numberAt(row, 1));
  };
  t.strictSame(
    await numbers(['1,5', '1,234', '1.234', '1.234,5'], ';'),
    [1.5, 1.234, 1234, 1234.5],
  );
  t.strictSame(await numbers(['0.5', '1,234', '1 234', '−2e3'], '\t'), [0.5, 1234, 1234, -2000]);
  t.strictSame(await numbers(['1.234', 'NA', '', '0x10', '-Inf'], ','), [
    1.234,
    NaN,
    NaN,
    undefined,
    -Infinity,
  ]);
  t.strictSame(await numbers(['1,234'], ';', { decimal: 'point' }), [1234]);
  await assertRefused(t, numbers(['7', '1,234'], '\t'), 'INPUT_INVALID', /line 3.*1234 or 1\.234/);
  await assertRefused(t, numbers(['1.234'], ';'), 'INPUT_INVALID', /does not show which/);
  t.strictSame(codesOf(await read('id\tx\na\t1.234\n')), ['DECIMAL_POINT_ASSUMED']);
});

t.test('what is not a whole table is refused', async (t) => {
  for (const [content, code, pattern] of [
    [' \n,,\n', 'INPUT_INVALID', /is empty/],
    ['a,b,c\n1,2,3\n4,5', 'INPUT_DAMAGED', /line 3.*cut short/],
    ['a,b\n1,2\n3,4\n5,6,7\n8,9\n', 'INPUT_INVALID', /line 4: '7' lies beyond/],
    ['a,b\n"1,2\n3,4\n', 'INPUT_DAMAGED', /line 2: a quotation mark/],
    [`a,b\n1,2\n"${'3,4\n'.repeat(5 << 20)}`, 'LIMIT_EXCEEDED', /line 3: .*16 MiB/],
    ['a,b\n1,\0\n', 'INPUT_DAMAGED', /line 2: .*zero byte/],
    [gzipSync('a,b\n1,2\n').subarray(0, 15), 'INPUT_DAMAGED', /truncated/],
    [Buffer.from('d0cf11e0a1b1', 'hex'), 'INPUT_INVALID', /Excel 97-2003/],
    ['[{"a":1}', 'INPUT_DAMAGED', /JSON/],
  ]) {
    await assertRefused(t, read(content), code, pattern);
  }
  await assertRefused(t, read('a\n', { signal: AbortSignal.abort() }), 'ABORTED', /aborted/);
});

t.test('text stays text, and reads back', async (t) => {
  const names = [
    '=1+1',
    '-1a',
    '+x',
    '@x',
    "'=x",
    "'a",
    '="x"',
    'a,"b"\nc',
    'x;y\tz',
    '<&_x0041_',
    'é😀',
    '-',
  ];
  const values = Float64Array.from(
    names,
    (_, at) => [1e-300, -2.5, NaN, 2 ** 53 - 1, Infinity][at % 5],
  );
  for (const extension of ['tsv', 'csv', 'json', 'xlsx', 'csv.gz']) {
    const path = await write(`names.${extension}`, [
      { name: '=id', values: names },
      { name: 'x', values },
    ]);
    const table = await readTable(path, { expected: 'a table' });
    t.strictSame(
      [table.header, table.rows.map(([name]) => name)],
      [['=id', 'x'], names],
      extension,
    );
    t.strictSame(
      names.map((_, row) => table.numberAt(row, 1)),
      [...values],
    );
  }
  const csv = gunzipSync(fs.readFileSync(scratchPath('names.csv.gz'))).toString();
  t.match(csv, /^'=id,x\n'=1\+1,1e-300\n'-1a,-2\.5\n'\+x,NA\n'@x,9007199254740991\n''=x,Inf\n/);
});

t.test('long tables, and the limits of the formats', async (t) => {
  const values = Float64Array.from({ length: 60_000 }, (_, at) => at + 0.5);
  const long = await write('long.tsv.gz', [{ name: 'x', values }]);
  t.ok(gunzipSync(fs.readFileSync(long)).toString() === `x\n${values.join('\n')}\n`);
  const tooLong = [{ name: 'x', values: new Float64Array(2 ** 20) }];
  await assertRefused(t, write('long.xlsx', tooLong), 'LIMIT_EXCEEDED', /1,048,576 rows/);
  t.notOk(fs.existsSync(scratchPath('long.xlsx')));
  await assertRefused(t, write('old.xls', tooLong), 'INVALID_OPTION', /\.xlsx/);
});

t.test('numbers keep their digits', async (t) => {
  const bytes = Buffer.alloc(32);
  const nearPowers = fc
    .tuple(fc.integer({ min: -300, max: 20 }), fc.integer({ min: -9, max: 9 }))
    .map(([power, ulps]) => 10 ** power * (1 + ulps * 2e-16));
  const numbers = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer().map((n) => n / 977),
    nearPowers,
  );
  const keepsDigits = fc.property(numbers, fc.integer({ min: 7, max: 15 }), (value, digits) => {
    const written = Number(bytes.toString('latin1', 0, writeNumber(bytes, 0, value, digits)));
    if (Number.isInteger(value)) return written === value;
    return Math.abs(written - value) <= Math.abs(value) * (0.5 * 10 ** (1 - digits) + 1e-15);
  });
  t.doesNotThrow(() => fc.assert(keepsDigits, { seed: 1, numRuns: 5000 }));
});
