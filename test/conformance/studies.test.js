const t = require('tap');
const { mean, variance } = require('../../dist/lib/math/moments.js');
const { ask, checkAnswers } = require('../de/studies/questions.js');
const { simulateStudy } = require('../de/studies/simulated.js');
const { askR } = require('../peers/ask-r.js');
const { needsData } = require('../support/public-data.js');
const { inputForR, publicDatasets, simulatedDatasets } = require('./de/datasets.js');

t.setTimeout(0);

async function compare(t, cases) {
  const { answer } = await askR(require.resolve('../de/studies/studies.R'), inputForR(cases));
  await checkAnswers(t, cases, answer);
}

/** voomLmFit sets groups of zeros aside, as the other two judges do not, so it gets none. */
function withoutZeros(data) {
  const genes = data.geneIds.length;
  const isKept = data.geneIds.map((_, gene) =>
    data.sampleNames.every((_, sample) => data.counts[sample * genes + gene] > 0),
  );
  const [geneIds, counts] = [data.geneIds, data.counts].map((values) =>
    values.filter((_, at) => isKept[at % genes]),
  );
  return { ...data, geneIds, counts };
}

function standardized(values) {
  return values.map((value) => (value - mean(values)) / Math.sqrt(variance(values)));
}

const about = (question, names, more) =>
  names.map((name) => ask(question, simulateStudy(name), more));

t.test('blocks and sample weights', { timeout: 0 }, (t) =>
  compare(t, [
    ...about('block', ['donors at three times', 'donors with gaps', 'four pairs', 'forty donors']),
    ...about('block, limma-trend', ['donors with gaps']),
    ...about('sample weights', ['a poor sample', 'a poor sample of six', 'a time course']),
    ...about('sample weights', ['nested patients']),
    ...about('sample weights', ['forty donors'], { block: undefined, independent: ['donor'] }),
    ...['donors and a poor sample', 'donors with gaps', 'a poor sample'].map((name) =>
      ask('voomLmFit', withoutZeros(simulateStudy(name))),
    ),
  ]),
);

t.test('given weights', { timeout: 0 }, (t) => {
  const [aged] = simulatedDatasets('adjusted for a covariate');
  // Where its iteration fails, DESeq2's search stops short unless a covariate is scaled.
  aged.samples = { ...aged.samples, age: standardized(aged.samples.age) };
  const first = simulateStudy('two groups', { genes: 4000 });
  const others = [aged, ...simulatedDatasets('batches', 'outliers in large groups')];
  return compare(
    t,
    ['weighted voom', 'weighted edger', 'weighted deseq2'].flatMap((question) => [
      ask(question, first, { perSample: true }),
      ...[first, ...others].map((data) => ask(question, data)),
    ]),
  );
});

t.test('surrogates, control genes, filters and model matrices', { timeout: 0 }, (t) =>
  compare(t, [
    ...about('surrogates', ['a hidden batch'], { count: 1 }),
    ...about('surrogates', ['two hidden batches'], { count: 2 }),
    ask('control genes', simulateStudy('spike-ins', { seed: 1 })),
    ...about('filters', ['two groups']),
    ...about('model matrix', ['nested patients', 'a time course']),
  ]),
);

t.test('public data', { ...needsData, timeout: 0 }, (t) => {
  const [pasilla, mammary] = publicDatasets('pasilla', 'mammary');
  const byType = { ...pasilla, formula: '~ type + condition', reduced: '~ type' };
  const byStatus = {
    ...mammary,
    formula: '~ CellType',
    contrast: ['CellType', 'luminal', 'basal'],
  };
  const controlGenes = pasilla.geneIds.filter((_, gene) => gene % 100 === 0);
  return compare(t, [
    ask('block', pasilla, { block: 'type' }),
    ask('block', byStatus, { block: 'Status' }),
    ask('sample weights', pasilla),
    ask('sample weights', mammary),
    ask('voomLmFit', withoutZeros(pasilla), { block: 'type' }),
    ...['weighted voom', 'weighted edger', 'weighted deseq2'].map((question) =>
      ask(question, byType, { perSample: true }),
    ),
    ask('surrogates', pasilla, { count: 2 }),
    ask('surrogates', mammary, { count: 2 }),
    ask('control genes', pasilla, { controlGenes }),
    ask('filters', byType),
    ask('model matrix', byType, { contrast: 'conditionuntreated' }),
  ]);
});
