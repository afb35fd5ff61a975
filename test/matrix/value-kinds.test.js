// Values that are no plain counts, and samples that are left out, do not reach a result unnoticed.
const t = require('tap');
const { simulateCounts } = require('../../dist/bench/generate/counts.js');
const api = require('../../dist/lib/index.js');
const { tallyseq } = require('../support/cli.js');
const { assertClose } = require('../support/closeness.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, scratchPath, writeScratch } = require('../support/scratch.js');
const { writeQuantFiles } = require('./quant-files.js');
const { samples } = require('./transcripts.peer.js').input;

const quant = writeQuantFiles(scratchFolder(), 'salmon', samples);
const tx2gene = writeScratch(samples[0].map(({ id, gene }) => `${id}\t${gene}\n`).join(''));

t.test('tests refuse TPM, FPKM and logarithms', async (t) => {
  const counts = new api.CountMatrix(
    simulateCounts({ genes: 300, effects: [[0, 0, 1, 1]], seed: 1 }),
  );
  const rows = counts.sampleNames.map((name, at) => `${name},${'aabb'[at]}\n`);
  const sheet = writeScratch(`sample,group\n${rows.join('')}`);
  const sets = writeScratch(`set\t\t${counts.geneIds.slice(0, 200).join('\t')}\n`);
  const scaled = (change) =>
    new api.GeneMatrix({ ...counts, values: counts.toArray().map(change) });
  for (const [name, values] of Object.entries({
    'a.tsv': api.cpm(counts),
    'fpkm.tsv': scaled((count) => count / 3.7),
    'b.tsv': scaled((count) => Math.log2(count + 1)),
    'c.json': scaled((count) => count / 3.7),
  })) {
    const file = scratchPath(name);
    await api.writeMatrix(values, file);
    const input = [
      '--counts',
      file,
      '--samples',
      sheet,
      '--design',
      '~ group',
      '--contrast',
      'groupb',
    ];
    for (const command of [['de'], ['enrich', '--sets', sets], ['run', '-o', scratchPath()]]) {
      t.match(
        tallyseq([...command, ...input]),
        { status: 1, stdout: /^$/, stderr: /--assume-counts/ },
        name,
      );
    }
    t.equal(tallyseq(['de', ...input, '--method', 'voom', '--assume-counts']).status, 0);
    t.equal(tallyseq(['merge', file]).status, 0, 'they can still be joined');
  }

  const read = api.selectGenes(
    (await api.readCounts(scratchPath('a.tsv'))).matrix,
    (_, at) => at > 0,
  );
  const { matrix } = api.attachSamples(read, await api.readSampleSheet(sheet));
  const design = api.createDesign('~ group', matrix);
  const analysis = api.differentialExpression(matrix, { design, contrasts: ['groupb'] });
  await assertRefused(t, analysis, 'INPUT_INVALID', /a.tsv seems to hold normalized values/);

  const tissues = writeScratch('gene,norm1,tumour1\na,1.5,300.5\nb,200,7\n');
  t.match((await api.readCounts(tissues)).warnings, [{ code: 'FRACTIONAL_COUNTS' }]);
});

t.test('scaledTPM counts are not divided by length again', async (t) => {
  const [table, annotated] = [scratchPath(), scratchPath()];
  tallyseq([
    'merge',
    ...quant,
    '--tx2gene',
    tx2gene,
    '--counts-from-abundance',
    'scaledTPM',
    '-o',
    table,
  ]);
  const { matrix } = await api.readCounts(quant, { tx2gene });
  const gtf = writeScratch(
    matrix.geneIds
      .map((id, at) => `c${at}\tx\texon\t1\t${900 * (at + 1)}\t.\t+\t.\tgene_id "${id}";\n`)
      .join(''),
  );
  const normalize = (method, ...more) =>
    tallyseq(['normalize', '--counts', table, '-a', gtf, '--method', method, ...more]);
  for (const method of ['tpm', 'fpkm'])
    t.match(normalize(method), { status: 1, stderr: /--method cpm.*--assume-counts/ });
  t.equal(normalize('tpm', '--assume-counts').status, 0);
  const { matrix: perMillion } = await api.readCounts(writeScratch(normalize('cpm').stdout));
  const expected = api.cpm(
    new api.CountMatrix({
      ...matrix,
      averageLengths: undefined,
      abundances: undefined,
      counts: matrix.abundances.toArray(),
    }),
  );
  assertClose(
    t,
    perMillion.toArray(),
    expected.toArray(),
    { relative: 1e-6 },
    'the remedy gives their TPM',
  );
  tallyseq(['merge', table, '-a', gtf, '-o', annotated]);
  t.equal((await api.readCounts(annotated)).matrix.lengths, undefined, 'nor by way of merge');
});

t.test('a sample that is left out has no effect on the others', async (t) => {
  const sheet = await api.readSampleSheet(writeScratch('sample\ns1\ns2\ns4\n'));
  const layersOf = (matrix) =>
    [matrix, matrix.averageLengths, matrix.abundances].map((layer) => layer?.toArray());
  for (const countsFromAbundance of ['no', 'lengthScaledTPM']) {
    const read = async (files) =>
      (await api.readCounts(files, { tx2gene, countsFromAbundance })).matrix;
    const [all, alone] = [await read(quant), await read(quant.toSpliced(2, 1))];
    t.notSame(layersOf(api.selectSamples(all, alone.sampleNames)), layersOf(alone), 'it had one');
    t.same(layersOf(api.attachSamples(all, sheet, { onlyListed: true }).matrix), layersOf(alone));
    const merge = (...words) =>
      tallyseq([
        'merge',
        ...words,
        '--tx2gene',
        tx2gene,
        '--counts-from-abundance',
        countsFromAbundance,
        '--long',
      ]).stdout;
    t.equal(merge(...quant, '--drop-samples', 's3'), merge(...quant.toSpliced(2, 1)));
  }
});
