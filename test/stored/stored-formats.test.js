// The files beside this one stand for what users have stored. Never regenerate them.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { readAnnotations } = require('../../dist/lib/annotation/read-annotation.js');
const { rowLengths } = require('../../dist/lib/annotation/lengths.js');
const { readCounts } = require('../../dist/lib/index.js');
const { describeFeatures } = require('../annotation/fixtures.js');
const { tallyseq } = require('../support/cli.js');
const { scratchFolder } = require('../support/scratch.js');

const INDEX_1 = path.join(__dirname, 'tallyseq-index-1.tsi');
const MATRIX_1 = path.join(__dirname, 'tallyseq-matrix-1.json');
const RUN_1 = path.join(__dirname, 'tallyseq-run-1.json');

t.test('version 1 of tallyseq-index opens whole', async (t) => {
  const lookups = { describesGenes: true, keepsTranscripts: true, mapsTranscripts: true };
  const [annotation] = await readAnnotations(INDEX_1, [
    { ...lookups, extraAttributes: ['tag', 'Parent'] },
  ]);
  t.strictSame(describeFeatures(annotation), [
    'g1 c1 300 400 + null t1',
    'g1 c1 100 200 + basic t1',
    'g 2 c=2 5000000000 5000000099 - null t2',
  ]);
  t.strictSame([...rowLengths(annotation, 'gene')], [202, 100]);
  t.same(annotation.aboutGenes, {
    gene_name: ['Äb1', 'RN5S'],
    gene_biotype: ['protein_coding', 'rRNA'],
  });
  t.same(annotation.contigAliases.map(String), ['c=2,c%3D2', 'c=2,c=2']);
  t.same(
    Object.values(annotation.transcriptRows).map(({ features }) => [...features.start]),
    [[300, 100, 5e9], [150], [5e9]],
  );
  t.same(annotation.transcriptGenes, [
    ['t1', 'g1'],
    ['t2', 'g 2'],
  ]);
  t.same(
    annotation.warnings.map(({ code }) => code),
    ['GENES_FROM_PARENTS'],
  );
});

t.test('version 1 of tallyseq-matrix opens whole', async (t) => {
  const { matrix } = await readCounts(MATRIX_1);
  t.strictSame(matrix.geneIds, ['g1.4', 'g2']);
  t.strictSame(matrix.sampleNames, ['a', 'b', 'c']);
  t.strictSame([...matrix.toArray()], [120, 0, 87.5, 3, 40, 9]);
  t.strictSame([...matrix.averageLengths.toArray()], [2100.5, 300, 2200, 310, 1900, 320]);
  t.strictSame([...matrix.abundances.toArray()], [1e6, 0, 800000, 200000, 420000, 580000]);
  t.strictSame([...matrix.lengths], [2500, NaN]);
  t.strictSame({ ...matrix.genes }, { gene_name: ['TP53', null] });
  t.strictSame(
    { ...matrix.samples },
    { condition: ['control', 'treated', 'treated'], dose: [0, 2.5, null] },
  );
});

t.test('version 1 of run.json tells a later run which files were left', async (t) => {
  const cwd = scratchFolder();
  const earlier = ['results/condition_t_vs_u.tsv', 'results/condition_u_vs_t.tsv'];
  fs.mkdirSync(path.join(cwd, 'out/results'), { recursive: true });
  for (const name of earlier) fs.writeFileSync(path.join(cwd, 'out', name), '');
  fs.copyFileSync(RUN_1, path.join(cwd, 'out/run.json'));
  fs.writeFileSync(path.join(cwd, 'samples.csv'), 'sample\na\nb\nc\n');
  const rows = Array.from(
    { length: 30 },
    (_, at) => `g${at},${9 + at},${40 - at},${5 + at * at}\n`,
  );
  fs.writeFileSync(path.join(cwd, 'counts.csv'), `gene_id,a,b,c\n${rows.join('')}`);

  const words = ['run', '--counts', 'counts.csv', '--samples', 'samples.csv', '-o', 'out'];
  const { status, stderr } = tallyseq(words, { cwd });
  t.equal(status, 0, stderr);
  t.strictSame(JSON.parse(fs.readFileSync(path.join(cwd, 'out/run.json'))).leftOver, earlier);
});
