const t = require('tap');

const { assertRefused } = require('../support/refusal.js');
const { featuresOf, parse } = require('./fixtures.js');

const table = (...rows) => rows.map((row) => `${row.replaceAll(' ', '\t')}\n`).join('');

t.test('SAF in its many forms', async (t) => {
  const rows = table('A c1 1 10 +', 'B c2 100000 200000 -');
  const forms = {
    bare: rows,
    header: table('GeneID Chr Start End Strand') + rows,
    'another header': table('peak seqnames start end strand') + rows,
    'extra columns': table('A c1 1 10 + x', 'B c2 100000 200000 - y'),
    "R's write.table": table(
      '"GeneID" "Chr" "Start" "End" "Strand"',
      '"A" "c1" 1 10 "+"',
      '"B" "c2" 1e+05 2e+05 "-"',
    ),
    commas: rows.replaceAll('\t', ','),
    semicolons: rows.replaceAll('\t', ';'),
    spaces: rows.replaceAll('\t', '  '),
    'spaces around a gene': rows.replace('A', ' A '),
    "BioMart's strands": rows.replace('+', '1').replace('\t-', '\t-1'),
    'remarks and joined files': `# made by hand\n${table('A c1 1 10 +', '    ', 'GeneID Chr Start End Strand', 'B c2 100000 200000 -')}`,
  };
  for (const [name, content] of Object.entries(forms)) {
    for (const format of [undefined, 'SAF']) {
      t.strictSame(
        await featuresOf(content, { format }),
        ['A c1 1 10 +', 'B c2 100000 200000 -'],
        name,
      );
    }
  }
  const annotation = await parse(rows, { featureTypes: ['CDS'], geneAttribute: 'other' });
  t.strictSame(
    [annotation.format, annotation.geneAttribute, annotation.warnings],
    ['SAF', undefined, []],
  );
});

t.test('SAF oddities', async (t) => {
  t.strictSame(await featuresOf(table('A c1 1 10', 'B c1 1 10 ?')), ['A c1 1 10 .', 'B c1 1 10 .']);
  t.strictSame(await featuresOf('a "b", c\tc1\t1\t10\t-1\n'), ['a "b", c c1 1 10 -']);
  const { warnings } = await parse(table('A c1 5 10 +', 'A c1 0 10 +', 'A c1 0 10 +'));
  t.match(warnings, [{ code: 'ZERO_START', message: /2 rows \(first on line 2\)/ }]);
});

t.test('bad SAF is refused', async (t) => {
  const cases = [
    [table('B c1 11 10 +'), 'INPUT_INVALID', /line 2: the start 11 is after the end 10/],
    [table('B c1 NA NA +'), 'INPUT_INVALID', /line 2: the start 'NA'/],
    [table(' c1 1 10 +'), 'INPUT_INVALID', /line 2: the GeneID is empty/],
    [table('B c1 100'), 'INPUT_INVALID', /line 2: .*not a complete SAF row/],
    ['B\tc1\t1\t10', 'INPUT_DAMAGED', /line 2: .*cut short/],
  ];
  for (const [row, code, pattern] of cases) {
    await assertRefused(t, parse(table('A c1 1 10 +') + row), code, pattern);
  }
  const withExtras = parse(table('A c1 1 10 +'), { extraAttributes: ['name'] });
  await assertRefused(t, withExtras, 'INVALID_OPTION', /SAF.*--extraAttributes/);
});

t.test('BED counts from 0 and excludes the end', async (t) => {
  const cases = {
    BED3: [table('c1 0 10', 'c1 20 21'), ['c1:1-10 c1 1 10 .', 'c1:21-21 c1 21 21 .']],
    BED6: [
      `track name=x\n${table('c1 0 10 A 0 -', 'c1 20 30 A 0 +')}`,
      ['A c1 1 10 -', 'A c1 21 30 +'],
    ],
    narrowPeak: [
      table('c1 9 20 p1 80 . 5.1 9.2 7.3 4', 'c1 30 40 . 0 . 1 -1 -1 -1'),
      ['p1 c1 10 20 .', 'c1:31-40 c1 31 40 .'],
    ],
    BED12: [
      table('c1 100 200 T 0 + 100 200 0 2 10,30, 0,70,'),
      ['T c1 101 110 +', 'T c1 171 200 +'],
    ],
    'other columns after the ninth': [table('c1 0 10 A 0 + a b c 1.5 x 7'), ['A c1 1 10 +']],
    'spaces around a name': ['c1\t0\t10\t A \n', ['A c1 1 10 .']],
    'spaces and a header': ['chrom start end name\nc1 0 10 A\n', ['A c1 1 10 .']],
  };
  for (const [name, [content, expected]] of Object.entries(cases)) {
    t.strictSame(await featuresOf(content), expected, name);
  }
  await assertRefused(t, parse(table('c1 5 5')), 'INPUT_INVALID', /line 1: the feature is empty/);
  await assertRefused(t, parse(table('c1 6 5')), 'INPUT_INVALID', /line 1: the start 6 is after/);
  const badBlocks = table('c1 100 200 T 0 + 100 200 0 2 10,30, 0,90,');
  await assertRefused(t, parse(badBlocks), 'INPUT_INVALID', /line 1: the blocks/);
});

t.test('numeric names do not confuse SAF and BED', async (t) => {
  t.strictSame(await featuresOf(table('7 1 100 200 +')), ['7 1 100 200 +']);
  t.strictSame(await featuresOf(table('7 1 100 200 .')), ['7 1 100 200 .']);
  t.strictSame(await featuresOf(table('1 100 200 300 . +')), ['300 1 101 200 +']);
  t.strictSame(await featuresOf(table('1 100 200 7')), ['7 1 101 200 .']);
  const ambiguous = table('1 2 100 200');
  await assertRefused(t, parse(ambiguous), 'INPUT_INVALID', /-F SAF or -F BED/);
  t.strictSame(await featuresOf(ambiguous, { format: 'SAF' }), ['1 2 100 200 .']);
  t.strictSame(await featuresOf(ambiguous, { format: 'BED' }), ['200 1 3 100 .']);
  const stated = parse(table('c1 0 10 A 0 +'), { format: 'SAF' });
  await assertRefused(t, stated, 'INPUT_INVALID', /looks like BED, not SAF/);
});

t.test('SAF with moved or missing columns does not pass for BED', async (t) => {
  const moved = table('Chr Start End GeneID Strand', 'c1 1 10 A +');
  await assertRefused(t, parse(moved), 'INPUT_INVALID', /out of order/);
  await assertRefused(t, parse(table('c1 1 10 +')), 'INPUT_INVALID', /out of order/);
});

t.test('Latin-1 names are read, and the guess is reported', async (t) => {
  const row = table('é c1 1 10 +');
  const annotation = await parse(Buffer.from(row + row, 'latin1'));
  t.strictSame(annotation.geneIds, ['é']);
  t.match(annotation.warnings, [{ code: 'READ_AS_LATIN1', message: /'é'/ }]);
});
