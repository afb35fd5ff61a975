const t = require('tap');
const api = require('../../../dist/lib/index.js');
const { fittedContrast } = require('../../../dist/lib/model/contrasts.js');
const { createLayout } = require('../../../dist/lib/model/layout.js');
const { LeastSquares } = require('../../../dist/lib/model/least-squares.js');
const { dot } = require('../../../dist/lib/math/moments.js');
const { denseMatrix } = require('../../../dist/lib/math/dense-matrix.js');
const { QrDecomposition } = require('../../../dist/lib/math/qr.js');
const { Random } = require('../../../dist/bench/generate/random.js');
const { simulatedDatasets } = require('../../conformance/de/datasets.js');
const { recorded } = require('../../peers/ask-r.js');
const { assertClose } = require('../../support/closeness.js');
const { assertRefused } = require('../../support/refusal.js');
const { onWorkers } = require('./on-workers.js');
const {
  assertEqualsLimma,
  assertExactContrasts,
  modelOf,
  offsetsFor,
  runVariant,
} = require('./variants.js');

const { fitVoom, testVoom } = api;
const { input, answer } = recorded(require.resolve('./voom.peer.js'));
const [batches] = simulatedDatasets('batches');
const { matrix, design, contrast } = modelOf(batches);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const withCounts = (change) => modelOf({ ...batches, counts: batches.counts.map(change) }).matrix;

t.test('voom equals limma', async (t) => {
  for (const [at, data] of input.datasets.entries()) {
    for (const variant of data.variants) {
      assertEqualsLimma(
        t,
        `${data.name}, ${variant}`,
        await runVariant(data, variant),
        answer[at][variant],
      );
    }
  }
});

t.test("contrasts and F-tests use each gene's own weights", async (t) => {
  const exact = recorded(require.resolve('./exact-contrasts.peer.js'));
  for (const [at, data] of exact.input.datasets.entries())
    await assertExactContrasts(t, data, exact.answer[at]);
});

t.test('sparse least squares equals a dense QR decomposition', async (t) => {
  const random = new Random(5);
  const [ours, dense] = [[], []];
  for (let round = 0; round < 200; round++) {
    const columns = 1 + random.below(8);
    // Indicators, and covariates that are nearly the intercept.
    const draw = (column) =>
      column % 4 === 3
        ? 1e5 + random.below(9)
        : Number(column === 0 && round % 2 ? 1 : random.chance(0.3));
    const model = denseMatrix(20, columns, (_, column) => draw(column));
    const weights = Float64Array.from({ length: 20 }, () => random.logNormal(1, 1));
    const values = weights.map(() => random.normal());
    const weigh = (value, at) => value * Math.sqrt(weights[at % 20]);
    const qr = new QrDecomposition({ ...model, data: model.data.map(weigh) });
    if (qr.rank < columns) continue;
    const layout = createLayout(model);
    const solver = new LeastSquares(layout);
    solver.weigh(weights);
    ours.push(solver.residualSquares(values));
    dense.push(Math.hypot(...qr.residuals(values.map(weigh))) ** 2);
    const ofUnits = Array.from(values, (_, row) =>
      qr.solve(values.map((_, at) => Number(at === row))),
    );
    for (let own = 0; own < columns; own++) {
      const unit = fittedContrast(layout, new Float64Array(columns).fill(1, own, own + 1));
      const error = Math.hypot(...ofUnits.map((each) => each[own]));
      ours.push(dot(unit, solver.coefficients), solver.equations.coefficientVariance(own) ** 0.5);
      ours.push(solver.equations.contrastVariance(unit) ** 0.5);
      dense.push(qr.solve(values.map(weigh))[own], error, error);
    }
  }
  assertClose(t, ours, dense, { relative: 1e-7, absolute: 1e-9 }, 'fits');
});

t.test('the stages, one by one, give the result of fitVoom', async (t) => {
  const fit = await fitVoom(matrix, design);
  const kept = api.selectGenes(matrix, api.filterByExpression(matrix, { design }));
  const { effectiveSizes, factors } = await api.libraryFactors(kept);
  const voomed = await api.voomTransform(kept, design, { librarySizes: effectiveSizes });
  const models = await api.fitLinearModels(voomed.logCpm, design, { weights: voomed.weights });
  t.strictSame((await testVoom(models, contrast)).pvalue, (await testVoom(fit, contrast)).pvalue);
  t.strictSame(voomed.meanVariance, fit.meanVariance);
  t.strictSame(fit.scalingFactors, factors);
  t.strictSame(
    Array.from(fit.keptGenes, (row) => matrix.geneIds[row]),
    fit.geneIds,
  );
  t.equal(fit.meanVariance.points.x.length, fit.geneIds.length);
  t.strictSame(
    (await testVoom(structuredClone(fit), [contrast])).stat,
    (await testVoom(fit, contrast)).stat,
  );
});

t.test("limma-trend's curve is the prior of its test", async (t) => {
  const fit = await fitVoom(matrix, design, { limmaTrend: true });
  const { points, curve } = fit.meanVariance;
  const lowest = points.x.indexOf(Math.min(...points.x));
  const { priorVariance } = (await testVoom(fit, contrast)).variances;
  assertClose(t, curve.y[0] ** 4, priorVariance[lowest], { relative: 1e-10 }, 'at the lowest gene');
});

t.test("an F-test has no fold change but each contrast's", async (t) => {
  const fit = await fitVoom(matrix, design);
  const both = await testVoom(fit, [api.createContrast(design, 'batch,b02,b01'), contrast]);
  t.ok([...both.log2FoldChange, ...both.lfcSE].every(Number.isNaN));
  t.strictSame(both.contrastLog2FoldChanges[1], (await testVoom(fit, contrast)).log2FoldChange);
});

t.test('offsets of the scaled library sizes change nothing, whatever each row adds', async (t) => {
  for (const limmaTrend of [false, true]) {
    const fit = await fitVoom(matrix, design, { limmaTrend });
    const { geneIds, sampleNames } = matrix;
    const values = sampleNames.flatMap((_, at) =>
      geneIds.map((_, gene) => gene + Math.log(fit.librarySizes[at] * fit.scalingFactors[at])),
    );
    const offsets = new api.GeneMatrix({ geneIds, sampleNames, values });
    const other = await fitVoom(matrix, design, { limmaTrend, offsets });
    assertClose(
      t,
      other.coefficients.data,
      fit.coefficients.data,
      { absolute: 1e-9 },
      'coefficients',
    );
  }
});

t.test('threads change no bit', async (t) => {
  const analyse = async (options) => {
    const fit = await fitVoom(matrix, design, options);
    return [fit, await testVoom(fit, contrast, options)];
  };
  t.strictSame(await onWorkers(/trend|Fitting|Testing/, analyse), await analyse({ threads: 1 }));
});

t.test('a fit reports its stages, and can be aborted in any', async (t) => {
  const stages = new Set();
  await fitVoom(matrix, design, { onProgress: ({ stage }) => stages.add(stage) });
  t.ok(stages.has('Estimating the mean-variance trend') && stages.has('Fitting linear models'));
  for (const last of stages) {
    const controller = new AbortController();
    const onProgress = ({ stage }) => stage === last && controller.abort();
    await assertRefused(
      t,
      fitVoom(matrix, design, { onProgress, signal: controller.signal }),
      'ABORTED',
      /aborted/,
    );
  }
});

t.test('what was decided, or may mislead, is said', async (t) => {
  t.same(codesOf(await fitVoom(matrix, design)), []);
  t.same(codesOf(await fitVoom(matrix, design, { filter: false })), ['VOOM_SPARSE_GENES']);
  const [imported, uneven] = simulatedDatasets('length offsets', 'unequal depths').map(modelOf);
  t.same(codesOf(await fitVoom(imported.matrix, imported.design)), ['LENGTH_SCALED_COUNTS']);
  const offsets = offsetsFor(imported.matrix);
  t.same(codesOf(await fitVoom(imported.matrix, imported.design, { offsets })), [
    'LENGTH_OFFSETS_REPLACED',
  ]);
  t.same(codesOf(await fitVoom(uneven.matrix, uneven.design, { limmaTrend: true })), [
    'UNEQUAL_DEPTHS',
  ]);
});

t.test('abundances, where there are any, are what is scaled', async (t) => {
  const { geneIds, sampleNames, counts } = batches;
  const averageLengths = counts.map(() => 1000);
  const abundances = counts.map((count, at) => (at === 0 ? 50 * (count + 9) : count));
  const imported = new api.CountMatrix({
    geneIds,
    sampleNames,
    counts,
    averageLengths,
    abundances,
  });
  const [plain, scaled] = [
    await fitVoom(matrix, design, { filter: false }),
    await fitVoom(imported, design, { filter: false }),
  ];
  t.ok(scaled.meanLogExpression[0] > plain.meanLogExpression[0] + 0.4);
  assertClose(t, scaled.librarySizes, plain.librarySizes, { relative: 1e-12 }, 'library sizes');
});

t.test('bad input is refused', async (t) => {
  const fit = await fitVoom(matrix, design);
  const two = api.selectSamples(matrix, [0, 11]);
  const offsets = offsetsFor(matrix);
  const { geneIds, sampleNames } = matrix;
  const unlogged = new api.GeneMatrix({
    geneIds,
    sampleNames,
    values: batches.counts.map((_, at) => at * 100),
  });
  const wrongOptions = [
    [() => fitVoom(two, api.createDesign('~ condition', two)), /no replicates/],
    [() => fitVoom(two, design), /for other samples/],
    [() => fitVoom(matrix, design, { robust: true }), /no option 'robust'/],
    [() => fitVoom(matrix, design, { span: 0 }), /above 0/],
    [() => fitVoom(matrix, design, { priorCount: 1 }), /is for limmaTrend/],
    [() => fitVoom(matrix, design, { limmaTrend: true, span: 0.4 }), /not for limmaTrend/],
    [() => fitVoom(matrix, design, { offsets, scaling: 'tmm' }), /one or the other/],
    [() => fitVoom(matrix, design, { offsets: unlogged }), /too far apart/],
    [() => testVoom(Promise.resolve(fit), contrast), /Await/],
    [() => testVoom(fit, []), /no contrast/],
    [() => testVoom(fit, { weights: [0, 1] }), /has 2 weights/],
    [() => testVoom(fit, [contrast, contrast], { lfcThreshold: 1 }), /cannot be part of an F-test/],
    [() => api.fitLinearModels(matrix, design, { weights: matrix }), /weight of gene .* is 0/],
  ];
  for (const [call, message] of wrongOptions)
    await assertRefused(t, call(), 'INVALID_OPTION', message);
  const sparse = withCounts((_, at) => Number(at % 7 === 0));
  await assertRefused(
    t,
    fitVoom(sparse, design),
    'INPUT_INVALID',
    /None of the 1,000 genes has enough reads/,
  );
  const copies = withCounts((_, at) => batches.counts[at % 1000]);
  await assertRefused(t, fitVoom(copies, design), 'INPUT_INVALID', /no sample is a copy/);
  await assertRefused(
    t,
    fitVoom(copies, design, { limmaTrend: true }),
    'INPUT_INVALID',
    /no sample is a copy/,
  );
});
