// The library does what the commands do, and gives the same bytes.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { writeDrugStudy } = require('../../dist/bench/generate/drug-study.js');
const { METHODS } = require('../../dist/lib/experiment/normalize/methods.js');
const api = require('../../dist/lib/index.js');
const { tallyseq } = require('../support/cli.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, writeScratch } = require('../support/scratch.js');

const cwd = scratchFolder();
const at = (...names) => path.join(cwd, ...names);
const read = (...names) => fs.readFileSync(at(...names), 'utf8');
const [samples, annotation, sets] = ['samples.csv', 'genes.gtf', 'sets.gmt'].map((name) =>
  at('study', name),
);
const TEST = { design: '~ donor + treatment', contrasts: ['treatment,drug,control'] };
const TEST_FLAGS = ['--design', TEST.design, '--contrast', TEST.contrasts[0]];

let run;
const stages = new Set();
t.before(async () => {
  await writeDrugStudy(at('study'), { genes: 300, donors: 3, fragments: 6000 });
  const onProgress = ({ stage }) => stages.add(stage);
  run = await api.runExperiment({
    samples,
    annotation,
    sets,
    ...TEST,
    output: at('library'),
    onProgress,
  });
});

t.test('runExperiment writes what run writes', async (t) => {
  const flags = ['--samples', samples, '-a', annotation, '--sets', sets, ...TEST_FLAGS];
  const { outputs } = JSON.parse(tallyseq(['run', ...flags, '--json', '-o', at('command')]).stdout);
  const names = outputs.map((file) => path.relative(at('command'), file));
  t.strictSame(
    run.outputs,
    names.map((name) => at('library', name)),
  );
  // These hold a time or the command, and an SVG's IDs count the plots that its process has drawn.
  const tables = names.filter(
    (name) => !/^(report\.html|run\.json|counts\.h5ad|.*\.svg)$/.test(name),
  );
  t.equal(tables.filter((name) => !name.startsWith('qc/')).length, 27);
  for (const name of tables) t.equal(read('library', name), read('command', name), name);
  t.equal(run.results[0], run.analysis.results[0]);
  t.equal(run.geneSets.length, 1);
  t.strictSame(run.vst.sampleNames, run.matrix.sampleNames);
  t.ok(stages.has('Counting') && stages.size > 1);
});

t.test('its options go by the names of the flags, or of the library', async (t) => {
  const options = {
    samples,
    counts: [at('library/counts.tsv')],
    design: '~ treatment',
    method: 'voom',
    output: at('named'),
  };
  const contrasts = ['treatmentcontrol'];
  for (const names of [
    { reference: { treatment: 'drug' }, adjust: 'holm' },
    { referenceLevels: { treatment: 'drug' }, adjustment: 'holm' },
  ]) {
    const { analysis } = await api.runExperiment({ ...options, contrasts, ...names });
    t.strictSame(
      [analysis.results[0].name, analysis.settings.adjustment],
      ['treatment_control_vs_drug', 'holm'],
    );
  }
  for (const [faulty, message] of [
    [{ adjust: 'holm', adjustment: 'BH' }, /same option/],
    [{ counts: 'counts.tsv' }, /--counts must be a list/],
    [{ output: undefined }, /Name a folder/],
    [{ alfa: 0.1 }, /no option 'alfa'/],
    [{ contrasts: [], alpha: 0.1 }, /needs --design and --contrast/],
  ]) {
    await assertRefused(
      t,
      api.runExperiment({ ...options, ...TEST, ...faulty }),
      'INVALID_OPTION',
      message,
    );
  }
});

t.test('an aborted experiment leaves nothing', async (t) => {
  const stop = new AbortController();
  const options = { samples, counts: [at('library/counts.tsv')], ...TEST, output: at('aborted') };
  await t.rejects(
    api.runExperiment({ ...options, signal: stop.signal, onProgress: () => stop.abort() }),
    { code: 'ABORTED' },
  );
  t.notOk(fs.existsSync(at('aborted')));
});

t.test('normalize gives what the command writes, by every method', async (t) => {
  const counts = at('library/counts.tsv');
  const { matrix } = api.attachSamples(
    (await api.readCounts(counts)).matrix,
    await api.readSampleSheet(samples),
  );
  const extras = { 'combat-seq': { batch: 'donor' }, qsmooth: { log: true } };
  for (const method of Object.keys(METHODS)) {
    const extra = extras[method] ?? {};
    const normalized = await api.normalize(matrix, {
      method,
      design: '~ treatment',
      filterByExpression: true,
      ...extra,
    });
    await api.writeMatrix(normalized.matrix, at('normalized.tsv'));
    const { stdout } = tallyseq([
      ...['normalize', '--counts', counts, '--samples', samples, '--method', method],
      ...['--design', '~ treatment', '--filter-by-expression'],
      ...Object.entries(extra).flatMap(([name, value]) =>
        value === true ? `--${name}` : [`--${name}`, value],
      ),
    ]);
    t.equal(read('normalized.tsv'), stdout, method);
  }
  const controlGenes = matrix.geneIds.slice(0, 100);
  const { factors } = await api.normalize(matrix, { method: 'size-factors', controlGenes });
  t.strictSame(factors.size_factor, await api.sizeFactors(matrix, { controlGenes }));
  await assertRefused(
    t,
    api.normalize(matrix, { method: 'cpm', window: 0.1 }),
    'INVALID_OPTION',
    /is for qsmooth/,
  );
});

t.test('writeGeneSetTests writes the table of a run', async (t) => {
  await api.writeGeneSetTests(run.geneSets[0], at('sets.tsv'));
  t.equal(read('sets.tsv'), read('library/gene-sets/treatment_drug_vs_control.tsv'));
});

t.test("a sheet's files are resolved against its folder", async (t) => {
  fs.mkdirSync(at('sheets'));
  fs.writeFileSync(
    at('sheets/a.csv'),
    'sample,File,g\na,../x/Aligned.bam,1\nb,/data/y/Aligned.bam,2\n',
  );
  const sheet = await api.readSampleSheet(at('sheets/a.csv'));
  t.strictSame(sheet.files, [at('x/Aligned.bam'), '/data/y/Aligned.bam']);
  const matrix = new api.CountMatrix({
    geneIds: ['g'],
    sampleNames: sheet.files.toReversed(),
    counts: [1, 2],
  });
  t.strictSame(api.attachSamples(matrix, sheet).matrix.samples.sample, ['b', 'a']);
  const without = await api.readSampleSheet(writeScratch('sample,g\na,x\n'));
  t.throws(() => without.files, /has no column 'file'/);
  t.strictSame(structuredClone(without).places, without.places);
});

t.test('a result gives its rows', async (t) => {
  const [result] = run.results;
  const rows = [...result];
  const [header, ...lines] = read('library/results', `${result.name}.tsv`).trimEnd().split('\n');
  t.strictSame(Object.keys(rows[0]), header.split('\t'));
  t.strictSame(
    rows.map((row) => row.gene_id),
    lines.map((line) => line.split('\t')[0]),
  );
  t.strictSame(
    rows.map((row) => row.padj),
    [...result.padj],
  );
  t.strictSame(result.get(result.geneIds[7]), rows[7]);
  t.strictSame(result.get(`${result.geneIds[7]}.3`), rows[7], 'with a version');
  t.strictSame(result.get('GENE8'), rows[7]);
  t.equal(result.get('absent'), undefined);
  t.strictSame(structuredClone(result).padj, result.padj);

  const json = JSON.parse(JSON.stringify(run.analysis));
  t.strictSame(Object.keys(json), ['design', 'method', 'settings', 'results', 'warnings']);
  t.strictSame(json.results[0].summary, result.summary);
  t.strictSame(
    json.results[0].rows.map((row) => row.padj ?? NaN),
    [...result.padj],
  );
});

t.test('a name that several genes have is refused', async (t) => {
  const { geneIds, sampleNames, samples } = run.matrix;
  const genes = { gene_name: geneIds.map((_, row) => (row < 2 ? 'Y_RNA' : null)) };
  const counts = sampleNames.flatMap((name) => [...run.matrix.column(name)]);
  const matrix = new api.CountMatrix({ geneIds, sampleNames, samples, genes, counts });
  const { results } = await api.differentialExpression(matrix, { ...TEST, method: 'voom' });
  t.throws(() => results[0].get('Y_RNA'), new RegExp(`${geneIds[0]} and ${geneIds[1]}`));
});
