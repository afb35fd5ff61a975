const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { createDesign } = require('../../dist/lib/index.js');
const { sampleTableText, studyTexts } = require('../de/studies/files.js');
const { tallyseq } = require('../support/cli.js');
const { assertClose } = require('../support/closeness.js');
const { scratchFolder } = require('../support/scratch.js');

const COMPARISON = ['--design', '~ condition', '--contrast', 'condition,b,a'];

/** A folder with a study's files, and ways to work in it. */
function setUp(name) {
  const { data, counts, samples, spikeIns } = studyTexts(name);
  const cwd = scratchFolder();
  const write = (file, text) => fs.writeFileSync(path.join(cwd, file), text);
  const read = (file) => fs.readFileSync(path.join(cwd, file), 'utf8');
  const column = (file, heading) => {
    const [header, ...rows] = read(file)
      .trimEnd()
      .split('\n')
      .map((line) => line.split('\t'));
    return rows.map((row) => Number(row[header.indexOf(heading)]));
  };
  const run = (command, ...words) =>
    tallyseq([command, '--counts', 'counts.tsv', '--samples', 'samples.tsv', ...words], { cwd });
  write('counts.tsv', counts);
  write('samples.tsv', samples);
  write('spike-ins.txt', spikeIns);
  const members = (step) => data.geneIds.filter((_, gene) => gene % step === 0).join('\t');
  write('sets.gmt', [5, 7, 9].map((step) => `every${step}\tgenes\t${members(step)}\n`).join(''));
  return { data, write, read, column, run };
}

t.test('de, run and enrich give one analysis of donors with a hidden batch', async (t) => {
  const { read, column, run } = setUp('donors and a hidden batch');
  const flags = [
    '--design',
    '~ time + condition',
    '--contrast',
    'condition,b,a',
    '--block',
    'donor',
  ];
  flags.push('--sample-weights', '--surrogates', '1', '--min-cpm', '30', '--min-samples', '6');
  const de = run('de', ...flags, '-o', 'de.tsv');
  t.match(de.stderr, /correlation within donor is 0\.\d+\.\nThe samples' weights range/);
  t.equal(
    run('run', ...flags, '--sets', 'sets.gmt', '--sets-method', 'fry', '-o', 'out').status,
    0,
  );
  t.equal(
    run('enrich', ...flags, '--sets', 'sets.gmt', '--method', 'fry', '-o', 'sets.tsv').status,
    0,
  );
  t.equal(read('out/results/condition_b_vs_a.tsv'), read('de.tsv'));
  t.equal(read('out/surrogates.tsv'), read('de.surrogates.tsv'));
  t.equal(read('out/sample-weights.tsv'), read('de.sample-weights.tsv'));
  t.equal(read('out/gene-sets/condition_b_vs_a.tsv'), read('sets.tsv'));
  const record = JSON.parse(read('out/run.json'));
  assertClose(
    t,
    column('de.surrogates.tsv', 'SV1'),
    record.surrogates.SV1,
    { relative: 1e-14 },
    'SV1',
  );
  for (const words of [
    /requiring over 30 counts per million in 6 samples/,
    /1 surrogate variable, estimated within blocks/,
    new RegExp(`one correlation for all genes \\(${record.blockCorrelation.toFixed(3)}\\)`),
    /quality weight/,
    /Leek JT, Storey JD \(2008\)/,
  ]) {
    t.match(read('out/report.html'), words);
  }
});

t.test('control genes and size factors reach the normalized tables', async (t) => {
  const { data, write, read, column, run } = setUp('spike-ins');
  t.match(run('de', ...COMPARISON).stderr, /warning: .*spike-ins disagree/);
  t.equal(run('run', ...COMPARISON, '--control-genes', 'spike-ins.txt', '-o', 'out').status, 0);
  const { sizeFactors, inputs } = JSON.parse(read('out/run.json'));
  t.ok(inputs.some(({ role }) => role === 'controlGenes'));
  const expected = column('counts.tsv', 's8').map((count) => count / sizeFactors[7]);
  assertClose(t, column('out/normalized.tsv', 's8'), expected, { relative: 1e-6 }, 'normalized');

  const [names, factors] = [data.sampleNames, sizeFactors].map((values) => values.toReversed());
  write(
    'factors.tsv',
    sampleTableText(names, { library_size: factors.map(() => 1), size_factor: factors }),
  );
  write('samples.tsv', sampleTableText(data.sampleNames, { ...data.samples, spike: sizeFactors }));
  for (const given of ['factors.tsv', 'spike']) {
    t.equal(
      run('de', ...COMPARISON, '--size-factors', given).stdout,
      read('out/results/condition_b_vs_a.tsv'),
    );
  }
  write('tmm.tsv', sampleTableText(names, { 'norm.factors': factors }));
  t.match(run('de', ...COMPARISON, '--size-factors', 'tmm.tsv').stderr, /leave out the depth/);
  t.match(run('de', ...COMPARISON, '--size-factors', 'spik').stderr, /Did you mean 'spike'/);
  t.match(
    run('de', ...COMPARISON, '--size-factors', 'factors.tsv', '-o', 'factors.tsv').stderr,
    /would overwrite/,
  );
});

t.test('a model matrix from a file gives the results of its formula', async (t) => {
  const { data, write, run } = setUp('nested patients');
  const { coefficients, modelMatrix } = createDesign(data.formula, data);
  const columns = Object.fromEntries(
    coefficients.map((name, at) => [
      name,
      modelMatrix.data.slice(at * 14, (at + 1) * 14).reverse(),
    ]),
  );
  const names = data.sampleNames.toReversed();
  const byFormula = run('de', '--design', data.formula, '--contrast', data.contrast);
  t.match(byFormula.stderr, /notice: .*1 column of zeros.*conditiona:numbern4/);
  const byMatrix = (text) => {
    write('matrix.tsv', text);
    return run('de', '--design-matrix', 'matrix.tsv', '--contrast', data.contrast);
  };
  const text = sampleTableText(names, { ...columns, empty: names.map(() => 0) });
  t.equal(byFormula.status, 0);
  t.equal(byMatrix(text).stdout, byFormula.stdout);
  t.equal(byMatrix(text.replace('sample\t', '')).stdout, byFormula.stdout, "with R's short header");
  t.match(byMatrix(text.replace(/^s(\d)/gm, '$1')).stderr, /never matched by position/);
  t.match(byMatrix(text.replace('s3\t1', 's3\tyes')).stderr, /'yes' for sample 's3'/);
  t.match(byMatrix(text.replace('empty', '24')).stderr, /headed 24/);
});
