const fs = require('node:fs');
const t = require('tap');
const tallyseq = require('../../dist/lib/index.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');

const { CountMatrix, GeneMatrix, annotateGenes, collapseSamples, readCounts, renameSamples } =
  tallyseq;
const { selectGenes, selectSamples, sumGenesBy, writeMatrix } = tallyseq;

const PARTS = {
  geneIds: ['g1', '-1a', 'g3'],
  sampleNames: ['=x', 'Length', '3'],
  counts: [1, 2, 3, 10, 20, 30, 1.234, 0, 7],
  lengths: [100, 200, NaN],
  genes: {
    gene_name: ['A', 'A', null],
    score: [0.5, 2, null],
    length: [1, 2, 3],
    code: ['007', '8', '9'],
  },
  samples: { group: ['a', 'a', 'b'], lane: [1, 2, 1] },
  averageLengths: [100, 200, 300, 110, 220, 330, 120, 240, 360],
  abundances: [1, 3, 4, 2, 2, 4, 0, 0, 8],
};
const matrix = new CountMatrix(PARTS);

function partsOf(source) {
  const { geneIds, sampleNames, lengths } = source;
  const [counts, averageLengths, abundances] = [
    source,
    source.averageLengths,
    source.abundances,
  ].map((layer) => layer && [...layer.toArray()]);
  const [genes, samples] = [{ ...source.genes }, { ...source.samples }];
  return { geneIds, sampleNames, counts, lengths, genes, samples, averageLengths, abundances };
}

t.test('a selection keeps the class and all that is known', async (t) => {
  const expected = {
    geneIds: ['g1', 'g3'],
    sampleNames: ['3', '=x'],
    counts: [1.234, 7, 1, 3],
    lengths: [100, NaN],
    genes: { gene_name: ['A', null], score: [0.5, null], length: [1, 3], code: ['007', '9'] },
    samples: { group: ['b', 'a'], lane: [1, 1] },
    averageLengths: [120, 360, 100, 300],
    abundances: [0, 8, 1, 4],
  };
  for (const genes of [
    ['g1', 'g3'],
    Uint32Array.of(0, 2),
    [true, false, true],
    (id) => id[0] === 'g',
  ]) {
    t.strictSame(partsOf(selectSamples(selectGenes(matrix, genes), ['3', 0])), expected);
  }
  t.equal(selectGenes(matrix, []).constructor, CountMatrix);
  t.equal(selectGenes(matrix.abundances, [1]).constructor, GeneMatrix);
  t.throws(() => selectGenes(matrix, ['g9']), /no gene named 'g9'/);
  t.throws(() => selectGenes(matrix, [true]), /each of the 3 genes/);
  t.throws(() => selectGenes(matrix, Uint8Array.of(1, 0, 1)), /array of names/);
  t.throws(() => selectSamples(matrix, [0, '=x']), /more than once/);
});

t.test('renaming and adding up', async (t) => {
  t.strictSame(renameSamples(matrix, { 3: 'c' }).abundances.sampleNames, ['=x', 'Length', 'c']);
  t.throws(() => renameSamples(matrix, ['a', 'a', 'b']), /collapse/);
  t.throws(() => renameSamples(matrix, ['a']), /3 samples/);

  const collapsed = collapseSamples(matrix, ['a', 'a', 'b']);
  t.strictSame([...collapsed.toArray()], [11, 22, 33, 1.234, 0, 7]);
  t.strictSame({ ...collapsed.samples }, { group: ['a', 'b'], lane: [null, 1] });
  t.equal(collapsed.abundances.get(0, 0).toFixed(9), ((1 * 6 + 2 * 60) / 66).toFixed(9));
  t.equal(collapsed.averageLengths.get(0, 0).toFixed(9), ((100 * 6 + 110 * 120) / 126).toFixed(9));

  const { geneIds, counts, lengths, averageLengths, abundances } = partsOf(sumGenesBy(matrix));
  t.strictSame(
    [geneIds, counts, lengths],
    [
      ['A', 'g3'],
      [3, 3, 30, 30, 1.234, 7],
      [300, NaN],
    ],
  );
  t.strictSame(
    [averageLengths, abundances],
    [
      [175, 300, 165, 330, 180, 360],
      [4, 4, 4, 4, 0, 8],
    ],
  );
  t.throws(() => sumGenesBy(matrix, 'x'), /no column 'x'/);
  t.throws(() => sumGenesBy(new GeneMatrix({ ...PARTS, values: PARTS.counts })), /CountMatrix/);
});

t.test('what is written reads back', async (t) => {
  const wide = { ...PARTS, samples: {}, averageLengths: undefined, abundances: undefined };
  for (const name of ['m.tsv', 'm.csv.gz', 'm.xlsx', 'm.json']) {
    for (const long of [false, true]) {
      const path = scratchPath(name);
      await writeMatrix(matrix, path, { long });
      const { matrix: back } = await readCounts(path);
      t.strictSame(
        partsOf(back),
        long || name === 'm.json' ? PARTS : wide,
        `${name}, long: ${long}`,
      );
    }
  }
  const path = scratchPath();
  await writeMatrix(selectGenes(matrix, [0]), path, { valuesOnly: true, format: 'csv' });
  t.equal(fs.readFileSync(path, 'utf8'), "gene_id,'=x,sample:Length,3\ng1,1,10,1.2340\n");
  await writeMatrix(matrix, path, { format: 'json' });
  const document = JSON.parse(fs.readFileSync(path));
  t.match(document, { format: 'tallyseq-matrix', version: 1, kind: 'counts' });
  const changed = (members) =>
    readCounts(writeScratch(JSON.stringify({ ...document, ...members })));
  await assertRefused(t, changed({ version: 2 }), 'INPUT_INVALID', /version 2/);
  await assertRefused(
    t,
    changed({ values: document.values.with(2, [1, null, 3]) }),
    'INPUT_INVALID',
    /'g3' of sample 'Length'/,
  );
  await assertRefused(t, changed({ values: [] }), 'INPUT_INVALID', /3 rows/);
});

t.test('names, biotypes and lengths come from any annotation', async (t) => {
  const row = (type, start, end, attributes) =>
    `1\tx\t${type}\t${start}\t${end}\t.\t+\t.\t${attributes}\n`;
  const exons = (attributes) => row('exon', 1, 100, attributes) + row('exon', 51, 150, attributes);
  const gff = (gene, exon) =>
    `##gff-version 3\n${row('gene', 1, 150, `ID=x;${gene}`)}${row('mRNA', 1, 150, 'ID=t;Parent=x;Name=A-201;biotype=NMD')}${exons(`Parent=t;${exon}`)}`;
  const bare = new CountMatrix({ geneIds: ['ENSG1.4', 'g2'], sampleNames: ['s'], counts: [1, 2] });
  for (const [source, content] of Object.entries({
    Ensembl: exons('gene_id "ENSG1"; gene_name "A"; gene_biotype "lncRNA";'),
    GENCODE: exons('gene_id "ENSG1.5"; gene_name "A"; gene_type "lncRNA";'),
    RefSeq:
      row('gene', 1, 150, 'gene_id "ENSG1"; gene_biotype "lncRNA";') +
      exons('gene_id "ENSG1"; gene "A";'),
    'GFF3 without parents': exons('ID=ENSG1;Name=A;biotype=lncRNA'),
    'GFF3 sorted by position': [
      row('exon', 1, 150, 'Parent=t;Name=ENSE1'),
      row('pseudogene', 1, 150, 'ID=t;Parent=x;Name=A-201;biotype=NMD'),
      row('lincRNA_gene', 1, 150, 'ID=x;gene_id=ENSG1;Name=A;biotype=lncRNA'),
    ].join(''),
    'Ensembl GFF3': gff('gene_id=ENSG1;Name=A;biotype=lncRNA', 'Name=ENSE1'),
    'GENCODE GFF3': gff('gene_id=ENSG1.4', 'gene_id=ENSG1.4;gene_name=A;gene_type=lncRNA'),
    'NCBI GFF3': gff('gene_biotype=lncRNA', 'gene=A').replaceAll('=x', '=ENSG1'),
  })) {
    const { matrix, warnings } = await annotateGenes(bare, writeScratch(content));
    t.strictSame(
      [{ ...matrix.genes }, matrix.lengths],
      [{ gene_name: ['A', null], gene_biotype: ['lncRNA', null] }, [150, NaN]],
      source,
    );
    t.equal(warnings.at(-1).code, 'GENES_NOT_ANNOTATED');
  }
  const saf = writeScratch('GeneID\tChr\tStart\tEnd\tStrand\ng2\t1\t1\t40\t+\n');
  t.strictSame((await annotateGenes(bare, saf)).matrix.lengths, [NaN, 40]);
  await assertRefused(t, annotateGenes(matrix, saf), 'INPUT_INVALID', /none of the genes/);
});

t.test('a wide table of counts made from abundances has no lengths to divide by', async (t) => {
  const labels = { geneIds: ['g1'], sampleNames: ['a'], lengths: [900] };
  const path = scratchPath();
  await writeMatrix(new CountMatrix({ ...labels, counts: [5], abundances: [1e6] }), path);
  t.equal(fs.readFileSync(path, 'utf8'), 'gene_id\ta\ng1\t5\n');
});
