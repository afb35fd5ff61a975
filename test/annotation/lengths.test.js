const fc = require('fast-check');
const t = require('tap');

const { rowLengths } = require('../../dist/lib/annotation/lengths.js');
const { parse } = require('./fixtures.js');

const saf = (rows) => rows.map((row) => `${row.join('\t')}\n`).join('');

t.test('overlaps count once, but once on each contig and strand', async (t) => {
  const annotation = await parse(
    saf([
      ['touching', 'c1', 11, 15, '+'],
      ['touching', 'c1', 1, 10, '+'],
      ['nested', 'c1', 1, 100, '+'],
      ['nested', 'c1', 20, 30, '+'],
      ['strands', 'c1', 1, 10, '+'],
      ['strands', 'c1', 1, 10, '-'],
      ['strands', 'c1', 1, 10, '.'],
      ['contigs', 'c1', 1, 10, '+'],
      ['contigs', 'c2', 1, 2 ** 33, '+'],
    ]),
  );
  t.strictSame([...rowLengths(annotation, 'gene')], [15, 100, 30, 10 + 2 ** 33]);
  t.strictSame([...rowLengths(annotation, 'feature')], [5, 10, 100, 11, 10, 10, 10, 10, 2 ** 33]);
});

t.test('equals the size of the set of covered bases', async (t) => {
  const row = fc
    .tuple(
      fc.constantFrom('A', 'B'),
      fc.constantFrom('c1', 'c2'),
      fc.nat(300),
      fc.nat(20),
      fc.constantFrom(...'++-.'),
    )
    .map(([gene, contig, start, extent, strand]) => [gene, contig, start, start + extent, strand]);
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1, maxLength: 300, size: 'max' }),
    async (rows) => {
      const bases = new Map(rows.map(([gene]) => [gene, new Set()]));
      for (const [gene, contig, start, end, strand] of rows) {
        for (let base = start; base <= end; base++)
          bases.get(gene).add(`${contig}${strand}${base}`);
      }
      const lengths = rowLengths(await parse(saf(rows)), 'gene');
      return lengths.join() === [...bases.values()].map((set) => set.size).join();
    },
  );
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 100 }));
});
