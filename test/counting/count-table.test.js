const t = require('tap');

const { rowLengths } = require('../../dist/lib/annotation/lengths.js');
const { countTableChunks } = require('../../dist/lib/counting/count-table.js');
const { gff, parse } = require('../annotation/fixtures.js');

function chunksOf(annotation, level, columnNames, counts) {
  const lengths = rowLengths(annotation, level);
  const table = { annotation, level, lengths, columnNames, counts: Float64Array.from(counts) };
  return Array.from(countTableChunks(table), (chunk) => Buffer.from(chunk));
}
const linesOf = (...table) =>
  Buffer.concat(chunksOf(...table))
    .toString()
    .replaceAll('\t', ' ')
    .split('\n');

async function formatted(counts) {
  const annotation = await parse(gff('gene_id "A";'));
  return linesOf(annotation, 'gene', ['a'], counts)[1].split(' ').slice(6);
}

const GTF =
  gff('gene_id "Å"; name "n"; tag "x";', { start: 50, end: 60 }) +
  gff('gene_id "B"; name "NA";', { contig: 'ç2', start: 2 ** 32, end: 2 ** 32 + 9, strand: '?' }) +
  gff('gene_id "Å"; name "n";', { start: 20, end: 30, strand: '-' }) +
  gff('gene_id "Å"; name "n"; tag "y";', { start: 1, end: 10 }) +
  gff('gene_id "B";', { start: 7, end: 7 });

t.test('genes list their features by contig, strand and start', async (t) => {
  const annotation = await parse(GTF, { extraAttributes: ['name', 'tag'] });
  t.strictSame(linesOf(annotation, 'gene', ['a.bam', 'é.bam'], [1, 2, 0.5, 2 ** 40]), [
    'Geneid Chr Start End Strand Length name tag a.bam é.bam',
    'Å c1;c1;c1 1;50;20 10;60;30 +;+;- 32 n y;x;NA 1 0.50',
    'B c1;ç2 7;4294967296 7;4294967305 +;. 11 NA NA 2 1099511627776',
    '',
  ]);
});

t.test('features keep their file order', async (t) => {
  const annotation = await parse(GTF, { extraAttributes: ['tag'] });
  t.strictSame(linesOf(annotation, 'feature', ['a'], [0, 1, 2, 3, 4]), [
    'Geneid Chr Start End Strand Length tag a',
    'Å c1 50 60 + 11 x 0',
    'B ç2 4294967296 4294967305 . 10 NA 1',
    'Å c1 20 30 - 11 NA 2',
    'Å c1 1 10 + 10 y 3',
    'B c1 7 7 + 1 NA 4',
    '',
  ]);
});

t.test("equal starts come in featureCounts' order", async (t) => {
  const endsOf = async (starts) => {
    const annotation = await parse(
      starts.map((start, n) => gff('gene_id "A";', { start, end: 10 + n })).join(''),
    );
    return linesOf(annotation, 'gene', ['a'], [0])[1].split(' ')[3];
  };
  // Both are what featureCounts 2.0.8 prints.
  t.equal(await endsOf([5, 5, 5, 1]), '13;11;12;10');
  t.equal(await endsOf(Array(13).fill(5)), '16;17;18;19;20;21;22;10;11;12;13;14;15');
});

t.test('a huge row and a wide table stream in small chunks', async (t) => {
  const positions = Array.from({ length: 200_000 }, (_, n) => n + 1);
  const saf = (gene, rows) => rows.map((at) => `${gene(at)}\tcontig\t${at}\t${at}\t-\n`).join('');
  const huge = chunksOf(await parse(saf(() => 'A', positions)), 'gene', ['a'], [7]);
  const cells = [positions.map(() => 'contig'), positions, positions, positions.map(() => '-')];
  const expected = ['A', ...cells.map((cell) => cell.join(';')), 200_000, '7\n'].join('\t');
  t.ok(Buffer.concat(huge).toString().endsWith(`\ta\n${expected}`));

  const rows = positions.slice(0, 500);
  const columns = positions.slice(0, 1000);
  const annotation = await parse(saf((at) => `g${at}`, rows));
  const counts = columns.flatMap((column) => rows.map((row) => column * row));
  const lines = rows.map((row) =>
    [`g${row}`, 'contig', row, row, '-', 1, ...columns.map((column) => column * row)].join('\t'),
  );
  for (const level of ['gene', 'feature']) {
    const wide = chunksOf(annotation, level, columns.map(String), counts);
    t.ok(
      Buffer.concat(wide)
        .toString()
        .endsWith(`\t1000\n${lines.join('\n')}\n`),
    );
    t.ok([...huge, ...wide].every((chunk) => chunk.length < 1 << 19));
  }
});

t.test('whole counts are printed in full', async (t) => {
  const powers = Array.from({ length: 16 }, (_, exponent) => 10 ** exponent);
  const values = [...powers, 2 ** 31, 2 ** 32, 2 ** 53 - 2].flatMap((value) => [
    value - 1,
    value,
    value + 1,
  ]);
  for (let value = 0; value < 1e6; value += 97) values.push(value);
  t.strictSame(await formatted(values), values.map(String));
});

t.test('fractions get two decimals, with exact ties rounded to even', async (t) => {
  t.strictSame(
    await formatted([0.125, 0.375, 0.625, 0.875, 1 / 65536, 65535 / 65536, 2 ** 33 + 0.125]),
    ['0.12', '0.38', '0.62', '0.88', '0.00', '1.00', '8589934592.12'],
  );
  const untied = Array.from({ length: 65535 }, (_, n) => 99 + (n + 1) / 65536).filter(
    (value) => (value * 8) % 2 !== 1,
  );
  t.equal((await formatted(untied)).join(), untied.map((value) => value.toFixed(2)).join());
});
