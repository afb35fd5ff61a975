// A call takes its options when it starts. Here they become unreadable as soon as it has.
const path = require('node:path');
const t = require('tap');
const { writeDrugStudy } = require('../../dist/bench/generate/drug-study.js');
const api = require('../../dist/lib/index.js');
const { blockOf, toCountMatrix } = require('../../dist/lib/matrix/block.js');
const { scratchFolder } = require('../support/scratch.js');

const cwd = scratchFolder();
const at = (name) => path.join(cwd, name);
const called = new Set();

/** The last argument is the options. */
function call(name, ...values) {
  const revokers = [];
  const revocable = (value) => {
    const { proxy, revoke } = Proxy.revocable(value, {});
    revokers.push(revoke);
    return proxy;
  };
  const position = name === 'writeReport' ? 0 : values.length - 1;
  const entries = Object.entries(values[position]);
  const options = entries.map(([key, value]) => [
    key,
    Array.isArray(value) ? revocable(value) : value,
  ]);
  const result = api[name](...values.with(position, revocable(Object.fromEntries(options))));
  for (const revoke of revokers) revoke();
  called.add(name);
  return result;
}

t.test('every asynchronous function reads its options only at the start', async (t) => {
  await writeDrugStudy(cwd, { genes: 300, donors: 3, fragments: 6000 });
  const annotation = at('genes.gtf');
  const featureTypes = ['exon'];
  const sheet = await call('readSampleSheet', at('samples.csv'), {});
  const reading = { files: sheet.files, annotation, featureTypes };
  await call('readAnnotation', annotation, { featureTypes });
  await call('indexAnnotation', annotation, at('genes.tsi'), { featureTypes });
  await call('inferStrandedness', reading);
  await call('assessAlignments', reading);
  await call('countReadsTogether', { ...reading, countings: [{}] });
  const counted = await call('countReads', { ...reading, strand: sheet.files.map(() => 0) });
  await call('writeCounts', counted, at('counts.txt'), { command: ['count'] });
  const read = await call('readCounts', at('counts.txt'), { annotation, featureTypes });
  await call('annotateGenes', read.matrix, annotation, { featureTypes });
  const { matrix } = api.attachSamples(read.matrix, sheet);
  await call('writeMatrix', matrix, at('counts.tsv'), {});

  const controlGenes = matrix.geneIds.slice(0, 200);
  const groups = matrix.samples.treatment;
  for (const name of [
    'libraryFactors',
    'sizeFactors',
    'normalizationFactors',
    'normalizedCounts',
    'rlog',
  ])
    await call(name, matrix, { controlGenes });
  for (const name of ['qsmooth', 'qsmoothOffsets', 'quantro']) await call(name, matrix, { groups });
  for (const name of ['quantileNormalize', 'quantileOffsets', 'flagSamples'])
    await call(name, matrix, {});
  const { geneIds, sampleNames } = matrix;
  const counts = matrix.toArray();
  const imported = new api.CountMatrix({
    geneIds,
    sampleNames,
    counts,
    averageLengths: counts.map(() => 900),
  });
  await call('lengthOffsets', imported, { controlGenes });
  await call('normalize', matrix, { method: 'tmm', controlGenes });
  await call('combatSeq', matrix, { batch: matrix.samples.donor, groups });
  const values = await call('vst', matrix, { controlGenes });
  for (const name of [
    'sampleDistances',
    'sampleCorrelations',
    'multidimensionalScaling',
    'principalComponents',
  ])
    await call(name, values, {});

  const test = { design: '~ treatment', contrasts: ['treatment,drug,control'] };
  const design = api.createDesign(test.design, matrix);
  const contrast = api.createContrast(design, test.contrasts[0]);
  const data = await call('prepareDeseq2', matrix, design, { controlGenes });
  const geneWise = await call('estimateDeseq2Dispersions', data, {});
  const trend = await call('fitDeseq2Trend', data, geneWise, {});
  const dispersions = await call('shrinkDeseq2Dispersions', data, geneWise, trend, {});
  await call('fitDeseq2Glm', data, dispersions, {});
  const fit = await call('fitDeseq2', matrix, design, { controlGenes });
  await call('testDeseq2', fit, contrast, {});
  await call('shrinkFoldChanges', fit, contrast, {});
  await call('testDeseq2LikelihoodRatio', fit, api.createDesign('~ 1', matrix), {});
  const stage = await call('prepareEdger', matrix, design, {});
  await call('fitEdgerQuasiLikelihood', await call('estimateEdgerDispersions', stage, {}), {});
  await call('testEdger', await call('fitEdger', matrix, design, {}), contrast, {});
  await call('testVoom', await call('fitVoom', matrix, design, {}), contrast, {});
  await call('voomTransform', matrix, design, { librarySizes: [...api.librarySizes(matrix)] });
  await call('fitLinearModels', values, design, {});
  const analysis = await call('differentialExpression', matrix, test);
  await call('writeResults', analysis.results[0], at('results.tsv'), {});

  const sets = await call('readGeneSets', at('sets.gmt'), {});
  const results = await call('readGeneResults', at('results.tsv'), { annotation, featureTypes });
  await call('readGeneMapping', at('samples.csv'), {});
  const tests = await call('testGeneSets', results, sets, {});
  await call('testGeneSetsOnCounts', matrix, design, contrast, sets, {});
  await call('writeGeneSetTests', tests, at('sets.tsv'), {});
  const genes = { gene_id: matrix.geneIds.map((_, row) => `g${row >> 1}`) };
  await call('differentialUsage', toCountMatrix({ ...blockOf(matrix), genes }), {
    design: test.design,
    contrasts: test.contrasts,
  });
  const input = { counts: matrix, analysis, geneSets: [tests] };
  await call('writeReport', input, at('report.html'));
  await call('reportPlots', await call('createReport', input), {});
  const report = await api.createReport(input);
  await call('writeFigures', report, at('figures'), {});
  await call('writePlot', report, 'pca', at('pca.svg'), { settings: { names: 'None' } });
  await call('writeWorkbook', report, at('results.xlsx'), {});
  await call('writeReproduction', analysis, at('for-r'), {});
  await call('runExperiment', {
    ...test,
    samples: at('samples.csv'),
    counts: [at('counts.tsv')],
    output: at('run'),
  });

  const asynchronous = Object.keys(api).filter(
    (name) => api[name].constructor.name === 'AsyncFunction',
  );
  t.strictSame([...called].sort(), asynchronous.sort());
});
