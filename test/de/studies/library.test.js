const t = require('tap');
const api = require('../../../dist/lib/index.js');
const { leadingEigen } = require('../../../dist/lib/math/leading-eigen.js');
const { matrixOf, simulatedDatasets } = require('../../conformance/de/datasets.js');
const { assertClose } = require('../../support/closeness.js');
const { assertRefused } = require('../../support/refusal.js');
const { simulateStudy } = require('./simulated.js');

function analyse(name, options, settings = { genes: 600 }) {
  const data = typeof name === 'string' ? simulateStudy(name, settings) : name;
  const { formula: design, contrast } = data;
  return api.differentialExpression(matrixOf(data), { design, contrasts: [contrast], ...options });
}

const warningOf = ({ warnings }, code) => warnings.find((each) => each.code === code)?.message;
const VOOM = { method: 'voom' };

t.test('a block is the same as an option and in the formula, and chooses voom', async (t) => {
  const byOption = await analyse('four pairs', { block: 'donor' });
  const byFormula = await analyse('four pairs', { design: '~ time + (1 | donor) + condition' });
  t.equal(byOption.design.formula, '~ time + condition + (1 | donor)');
  t.same(byFormula.results[0].pvalue, byOption.results[0].pvalue);
  t.equal(byOption.method, 'voom');
  t.match(warningOf(byOption, 'VOOM_CHOSEN'), /fit a block/);
  t.notOk(warningOf(await analyse('four pairs', { block: 'donor', ...VOOM }), 'VOOM_CHOSEN'));
});

t.test('with a block, the order of the samples and the threads change nothing', async (t) => {
  const data = simulateStudy('donors and a hidden batch', { genes: 600 });
  const options = { design: data.formula, contrasts: [data.contrast], block: 'donor' };
  const run = (matrix, threads) =>
    api.differentialExpression(matrix, { ...options, sampleWeights: true, surrogates: 1, threads });
  const order = data.sampleNames.map((_, at) => data.sampleNames[(at * 7) % 24]);
  const [one, two, shuffled] = [
    await run(matrixOf(data), 1),
    await run(matrixOf(data), 2),
    await run(api.selectSamples(matrixOf(data), order), 1),
  ].map(({ results }) => results[0].stat);
  t.same(two, one);
  assertClose(t, shuffled, one, { absolute: 1e-5 }, 'statistics');
});

t.test('voomTransform and fitLinearModels make up fitVoom with a block', async (t) => {
  const matrix = matrixOf(
    simulateStudy('four pairs', { genes: 200, medianCount: 900, silentShare: 0 }),
  );
  const design = api.createDesign('~ condition + (1 | donor)', matrix);
  const whole = await api.fitVoom(matrix, design, { filter: false, scaling: 'none' });
  const { logCpm, weights } = await api.voomTransform(matrix, design);
  const parts = await api.fitLinearModels(logCpm, design, { weights });
  t.ok(whole.blockCorrelation > 0.3);
  assertClose(t, parts.residualVariance, whole.residualVariance, { relative: 1e-6 }, 'variances');
});

t.test('surrogate variables act as columns of the sheet would', async (t) => {
  for (const options of [{}, { method: 'edger' }, { ...VOOM, reduced: '~ 1' }]) {
    const data = simulateStudy('a hidden batch', { genes: 600 });
    const found = await analyse(data, { ...options, surrogates: 'auto' });
    const [{ name, values }] = found.surrogates;
    const given = await analyse(
      { ...data, samples: { ...data.samples, [name]: values }, formula: found.design.formula },
      { ...options, reduced: found.settings.reduced },
    );
    t.equal(found.design.formula, '~ condition + SV1');
    t.same(found.results[0].pvalue, given.results[0].pvalue);
  }
});

t.test('strong structure is flagged, with its likely cause', async (t) => {
  const flag = async (...given) => warningOf(await analyse(...given), 'HIDDEN_STRUCTURE');
  const data = simulateStudy('a hidden batch', { genes: 600 });
  const day = data.sampleNames.map((_, at) => ((at % 3 === 0) === at < 6 ? 'Monday' : 'Friday'));
  t.match(await flag(data, VOOM), /--surrogates auto/);
  t.match(await flag({ ...data, samples: { ...data.samples, day } }, VOOM), /the column 'day'/);
  t.match(await flag('a poor sample', VOOM), /'s2' apart .* --sample-weights/);
  t.notOk(await flag('a poor sample', { sampleWeights: true }));
  t.notOk(await flag(data, { ...VOOM, surrogates: 1 }));
  t.notOk(await flag('two groups', VOOM));
  t.notOk(await flag('donors at three times', { block: 'donor' }));
});

t.test('spike-ins show a change in all genes, and control genes measure it', async (t) => {
  const data = simulateStudy('spike-ins', { genes: 600 });
  const controlGenes = data.geneIds.filter((id) => id.startsWith('ERCC'));
  for (const method of ['deseq2', 'edger', 'voom']) {
    const plain = await analyse(data, { method });
    t.match(warningOf(plain, 'SPIKE_INS_DISAGREE'), /most genes went up .* --control-genes/);
    const controlled = await analyse(data, { method, controlGenes });
    t.notOk(warningOf(controlled, 'SPIKE_INS_DISAGREE'));
    const changes = controlled.results[0].log2FoldChange.filter(Number.isFinite).sort();
    assertClose(t, changes[changes.length >> 1], 1, { absolute: 0.1 }, `${method}: doubled`);
  }
});

t.test('control genes keep the correction for transcript length', async (t) => {
  const [data] = simulatedDatasets('length offsets');
  const controlGenes = data.geneIds.slice(0, 100);
  const { results, design, warnings } = await analyse(data, { controlGenes });
  const fit = await api.fitDeseq2(matrixOf(data), design, { controlGenes });
  const tests = await api.testDeseq2(fit, results[0].contrast);
  assertClose(t, results[0].stat, tests.stat, { absolute: 1e-3 }, 'statistics');
  t.notOk(warningOf({ warnings }, 'LENGTH_OFFSETS_REPLACED'));
});

t.test('a filtered gene keeps its row and its mean', async (t) => {
  const [all, some] = [await analyse('two groups'), await analyse('two groups', { minCount: 50 })];
  const rows = [...some.results[0]].filter(({ stat }) => Number.isNaN(stat));
  t.ok(rows.length > 200 && rows.every(({ status }) => /filtered|all_zero/.test(status)));
  assertClose(t, some.results[0].baseMean, all.results[0].baseMean, { relative: 0.05 }, 'means');
});

t.test('pairwise gives each level against each earlier one', async (t) => {
  const { results } = await analyse('donors at three times', {
    block: 'donor',
    contrasts: [],
    pairwise: 'time',
  });
  t.same(
    results.map(({ name }) => name),
    ['time_t1_vs_t0', 'time_t2_vs_t0', 'time_t2_vs_t1'],
  );
});

t.test('an impossible request gets its cause', async (t) => {
  const pairs = simulateStudy('four pairs', { genes: 300 });
  pairs.samples = { ...pairs.samples, tube: pairs.sampleNames, gap: [...'aabbcc', 'N/A', 'N/A'] };
  const ones = pairs.sampleNames.map(() => 1);
  const block = 'donor';
  for (const [options, pattern, code = 'INVALID_OPTION'] of [
    [{}, /not independent.*--block donor/],
    [{ block: 'tube' }, /each block is a single sample/],
    [{ block: 'gap' }, /'gap' of samples 's7' and 's8' is not known/],
    [{ block: 'condition' }, /nothing is left for the block/],
    [{ block: 'time', design: '~ condition' }, /not independent/],
    [{ block, design: '~ condition + (1 | time)' }, /one block, not both/],
    [{ block, method: 'deseq2' }, /deseq2 cannot fit 'donor' as a block. Use --method voom/],
    [{ block, method: 'edger' }, /--method voom/],
    [{ design: '~ time', reduced: '~ (1 | donor)' }, /the block 'donor', which the design lacks/],
    [{ block, surrogates: 3 }, /degrees of freedom.*at most 2/],
    [{ block, controlGenes: pairs.geneIds.slice(0, 4) }, /too few control genes/, 'INPUT_INVALID'],
    [{ block, controlGenes: pairs.geneIds, sizeFactors: ones }, /only one of them/],
    [{ block, controlGenes: pairs.geneIds, scaling: 'qsmooth' }, /qsmooth for control genes/],
    [{ block, sizeFactors: ones, scaling: 'tmm' }, /Size factors take the place of the scaling/],
    [{ block, weights: ones, sampleWeights: true }, /not both/],
    [{ block, weights: [0, ...ones.slice(1)] }, /is 0 for sample 's1'/],
    [{ block, minCpm: 1, keepAllGenes: true }, /Give it or a filter/],
    [{ block, pairwise: 'donor' }, /no factor 'donor'/],
    [{ independent: [block], method: 'edger', sampleWeights: true }, /is for voom/],
    [{ design: { a: ones, b: [1, 2] } }, /each of 8 finite numbers/],
    [{ design: { a: ones, b: ones } }, /not of full rank/],
  ]) {
    await assertRefused(t, analyse(pairs, options), code, pattern);
  }
  const design = api.createDesign('~ condition + (1 | donor)', matrixOf(pairs));
  for (const fit of [api.fitDeseq2, api.fitEdger, api.prepareEdger]) {
    await assertRefused(t, fit(matrixOf(pairs), design), 'INVALID_OPTION', /--method voom/);
  }
});

t.test('leadingEigen finds known eigenvalues, also of a matrix of low rank', async (t) => {
  for (const diagonal of [
    Array.from({ length: 300 }, (_, at) => 1 + ((at * 37) % 300)),
    [0, 5, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0],
  ]) {
    const times = (vector) => vector.map((value, at) => value * diagonal[at]);
    const { values, vectors } = await leadingEigen(times, { size: diagonal.length, count: 3 });
    const expected = diagonal.toSorted((a, b) => b - a).slice(0, 3);
    assertClose(t, values, expected, { absolute: 1e-9 }, 'values');
    assertClose(t, vectors[0][diagonal.indexOf(expected[0])], 1, { absolute: 1e-9 }, 'vector');
  }
});
