const t = require('tap');
const tallyseq = require('../../../dist/lib/index.js');
const { hasWorkers } = require('../../../dist/lib/parallel/worker-pool.js');
const { matrixOf } = require('../../conformance/de/datasets.js');
const { assertClose } = require('../../support/closeness.js');
const { assertRefused } = require('../../support/refusal.js');
const { firstGenes } = require('./variants.js');

const { createContrast, createDesign, fitDeseq2, GeneFlag, rlog, shrinkFoldChanges, vst } =
  tallyseq;
const { testDeseq2, testDeseq2LikelihoodRatio } = tallyseq;
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

function setUp(dataset) {
  const matrix = matrixOf(dataset);
  const design = createDesign(dataset.formula, matrix);
  return { matrix, design, contrast: createContrast(design, dataset.contrast) };
}

async function analyse(dataset, options) {
  const { matrix, design, contrast } = setUp(dataset);
  const fit = await fitDeseq2(matrix, design, options);
  return { matrix, design, contrast, fit, tests: await testDeseq2(fit, contrast) };
}

const PLAIN = firstGenes('5 against 4', 100);

t.test('the stages, one by one, give the whole fit', async (t) => {
  const { matrix, design, fit } = await analyse(firstGenes('batches', 100));
  const data = await tallyseq.prepareDeseq2(matrix, design);
  const geneWise = await tallyseq.estimateDeseq2Dispersions(data);
  const trend = await tallyseq.fitDeseq2Trend(data, geneWise);
  const dispersions = await tallyseq.shrinkDeseq2Dispersions(data, geneWise, trend);
  t.strictSame(await tallyseq.fitDeseq2Glm(data, dispersions), fit);
  const refuses = (promise, pattern) => assertRefused(t, promise, 'INVALID_OPTION', pattern);
  await refuses(tallyseq.estimateDeseq2Dispersions(matrix), /must come from prepareDeseq2/);
  await refuses(tallyseq.fitDeseq2Trend(data, [0.1]), /each of the 100 genes/);
  const final = geneWise.map((value) => -value);
  await refuses(tallyseq.fitDeseq2Glm(data, { ...dispersions, final }), /must be positive/);
});

t.test('the number of threads changes no bit', async (t) => {
  const small = firstGenes('outliers in large groups', 1000);
  const geneIds = Array.from({ length: 4000 }, (_, gene) => `g${gene}`);
  const counts = Float64Array.from(
    { length: 4000 * 15 },
    (_, at) => small.counts[Math.floor(at / 4)],
  );
  const samples = { ...small.samples, depth: small.sampleNames.map((_, at) => at % 2) };
  const { matrix, design, contrast } = setUp({
    ...small,
    geneIds,
    counts,
    samples,
    formula: '~ depth + condition',
  });
  const everything = async (compute) => {
    const fit = await fitDeseq2(matrix, design, { ...compute, minReplicatesForReplace: 4 });
    const results = [
      await testDeseq2(fit, contrast, compute),
      await testDeseq2LikelihoodRatio(fit, createDesign('~ depth', matrix), compute),
      await shrinkFoldChanges(fit, contrast, compute),
      await shrinkFoldChanges(fit, contrast, { ...compute, prior: 'normal' }),
    ];
    const arrays = [
      fit.dispersions.final,
      fit.replacedCounts.toArray(),
      (await rlog(matrix, compute)).toArray(),
    ];
    arrays.push(...results.flatMap((result) => Object.values(result).filter(ArrayBuffer.isView)));
    return Buffer.concat(arrays.map((array) => new Uint8Array(array.slice().buffer)));
  };
  // A first report that takes its time makes the work look long enough to share on any machine.
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const onProgress = () => hasWorkers() || Atomics.wait(cell, 0, 0, 30);
  const shared = await everything({ threads: 3, onProgress });
  t.ok(hasWorkers(), 'workers were started');
  t.ok(shared.equals(await everything({ threads: 1 })));
});

t.test('reports progress, and can be aborted', async (t) => {
  const { matrix, design } = setUp(PLAIN);
  const controller = new AbortController();
  const stages = [];
  const onProgress = ({ stage }) => {
    stages.push(stage);
    if (stage === 'Shrinking dispersions') controller.abort();
  };
  await assertRefused(
    t,
    fitDeseq2(matrix, design, { onProgress, signal: controller.signal }),
    'ABORTED',
    /aborted/,
  );
  t.ok(stages.includes('Estimating dispersions'));
  t.notOk(stages.includes('Fitting genes'));
});

t.test('rounds halves to even, with a notice', async (t) => {
  const { fit } = await analyse({
    ...PLAIN,
    counts: PLAIN.counts.map((count, at) => (at < 4 ? at + 0.5 : count)),
  });
  t.same([...fit.counts.column(0).subarray(0, 4)], [0, 2, 2, 4]);
  t.same(codesOf(fit), ['COUNTS_ROUNDED']);
});

t.test('counts far beyond 2^31 give the fold changes of their ratios', async (t) => {
  const isHuge = (at) => at % 100 === 0;
  const counts = PLAIN.counts.map((count, at) =>
    isHuge(at) ? 2 ** 40 * (at < 500 ? 1 : 8) : count,
  );
  const { fit, contrast, tests, matrix } = await analyse(
    { ...PLAIN, counts },
    { sizeFactors: Array(9).fill(1) },
  );
  const shrunken = await shrinkFoldChanges(fit, contrast);
  assertClose(t, tests.log2FoldChange[0], 3, { absolute: 1e-4 }, 'the estimate');
  assertClose(t, shrunken.log2FoldChange[0], 3, { absolute: 0.05 }, 'the shrunken one');
  t.equal(tests.flags[0], 0);
  t.ok((await vst(matrix)).row(0).every((value) => value > 39 && value < 45));
});

t.test('flags what became of each gene', async (t) => {
  const flagged = ({ flags }, flag) => [...flags.keys()].filter((gene) => flags[gene] & flag);
  const missing = (values) => [...values.keys()].filter((gene) => Number.isNaN(values[gene]));
  const { tests, fit } = await analyse(firstGenes('outliers in unequal groups', 400));
  t.same(
    flagged(tests, GeneFlag.AllZero),
    [...fit.baseMean.keys()].filter((gene) => fit.baseMean[gene] === 0),
  );
  t.same(
    flagged(tests, GeneFlag.Replaced).map((gene) => fit.geneIds[gene]),
    fit.replacedCounts.geneIds,
  );
  t.same(
    flagged(tests, GeneFlag.Outlier),
    missing(tests.pvalue).filter((gene) => fit.baseMean[gene] > 0),
  );
  t.same(
    flagged(tests, GeneFlag.Filtered),
    missing(tests.padj).filter((gene) => tests.pvalue[gene] >= 0),
  );
  for (const name of ['AllZero', 'Replaced', 'Outlier', 'Filtered'])
    t.ok(flagged(tests, GeneFlag[name]).length, name);
  t.same(codesOf(fit), ['OUTLIERS_REPLACED']);
});

t.test('a replaced outlier is no part of the shrunken fold change', async (t) => {
  const dataset = firstGenes('outliers in large groups', 200);
  const { fit, contrast, tests } = await analyse(dataset);
  const overshoots = async (options) => {
    const { log2FoldChange } = await shrinkFoldChanges(fit, contrast, options);
    const isLarger = (gene) =>
      Math.abs(log2FoldChange[gene]) > Math.abs(tests.log2FoldChange[gene]) + 0.05;
    return fit.replacedCounts.geneIds.filter((id) => isLarger(fit.geneIds.indexOf(id))).length;
  };
  for (const prior of ['apeglm', 'normal']) {
    t.equal(await overshoots({ prior }), 0, prior);
    t.ok((await overshoots({ prior, shrinkOutliers: true })) > 0, `${prior}, as in DESeq2`);
  }
});

t.test('weights that involve the reference level see its reads', async (t) => {
  const dataset = firstGenes('three groups', 100);
  const counts = dataset.counts.map((count, at) => (at % 100 > 0 ? count : 500 * (at < 300)));
  const { tests } = await analyse({ ...dataset, counts, contrast: [0, 1, -0.25] });
  t.ok(tests.log2FoldChange[0] < -5 && tests.pvalue[0] < 1e-3);
});

t.test('falls back where the defaults cannot work', async (t) => {
  t.ok(
    codesOf((await analyse(firstGenes('a zero in every gene', 100))).fit).includes(
      'POSCOUNTS_USED',
    ),
  );
  const { fit, tests } = await analyse(firstGenes('5 against 4', 3), { fitType: 'local' });
  t.equal(fit.dispersions.curve.type, 'mean');
  t.same(codesOf(fit), ['TREND_SUBSTITUTED']);
  t.ok(tests.pvalue.some((p) => p > 0));
});

t.test('the normal prior does not depend on how the groups are coded', async (t) => {
  const shrunken = [];
  for (const formula of ['~ condition', '~ 0 + condition']) {
    const { fit, contrast } = await analyse({ ...firstGenes('three groups', 100), formula });
    shrunken.push((await shrinkFoldChanges(fit, contrast, { prior: 'normal' })).log2FoldChange);
  }
  assertClose(t, ...shrunken, { absolute: 1e-4 }, 'with and without an intercept');
});

t.test('the transforms keep the labels', async (t) => {
  const matrix = matrixOf(PLAIN);
  for (const transformed of [await vst(matrix), await rlog(matrix)]) {
    t.ok(transformed instanceof tallyseq.GeneMatrix && Object.isFrozen(transformed));
    t.same([transformed.geneIds, transformed.samples], [matrix.geneIds, matrix.samples]);
  }
});

t.test('refuses what cannot be analysed', async (t) => {
  const { matrix, design, contrast, fit } = await analyse(PLAIN);
  const crossed = await analyse(firstGenes('interaction', 50));
  const other = new tallyseq.CountMatrix({ ...PLAIN, samples: { id: PLAIN.sampleNames } });
  const single = new tallyseq.CountMatrix({ geneIds: ['g'], sampleNames: ['s'], counts: [5] });
  for (const [attempt, pattern] of [
    [() => fitDeseq2(other, createDesign('~ id', other)), /no replicates/],
    [() => fitDeseq2(matrix, crossed.design), /other samples/],
    [() => fitDeseq2(design, matrix), /Expected a CountMatrix/],
    [() => fitDeseq2(matrix, design, { fit: 'local' }), /no option 'fit'/],
    [() => fitDeseq2(matrix, design, { minReplicatesForReplace: 2 }), /from 3/],
    [() => fitDeseq2(matrix, design, { sizeFactors: [1, 2] }), /each of 9 samples/],
    [
      () => fitDeseq2(matrix, design, { sizeFactors: fit.sizeFactors, controlGenes: [0] }),
      /do not apply/,
    ],
    [() => testDeseq2(Promise.resolve(fit), contrast), /awaited/],
    [() => testDeseq2(fit, crossed.contrast), /4 weights/],
    [() => testDeseq2(fit, contrast, { alpha: 1 }), /between 0 and 1/],
    [() => testDeseq2(fit, contrast, { alternative: 'lessAbs' }), /positive lfcThreshold/],
    [() => testDeseq2LikelihoodRatio(fit, design), /leaves nothing out/],
    [
      () =>
        testDeseq2LikelihoodRatio(
          fit,
          createDesign('~ 0 + x', { ...PLAIN, samples: { x: [1, 2, 3, 4, 5, 6, 7, 8, 9] } }),
        ),
      /'x', which is not in/,
    ],
    [() => shrinkFoldChanges(fit, createContrast(design, [1, 0])), /level of expression/],
    [() => shrinkFoldChanges(crossed.fit, crossed.contrast, { prior: 'normal' }), /an interaction/],
    [() => rlog(single), /two or more samples/],
  ]) {
    await assertRefused(t, attempt(), 'INVALID_OPTION', pattern);
  }
  const copies = matrixOf({
    ...PLAIN,
    counts: PLAIN.counts.map((_, at) => PLAIN.counts[at % 100]),
  });
  await assertRefused(t, fitDeseq2(copies, design), 'INPUT_INVALID', /copies of each other/);
  const absurd = matrixOf({ ...PLAIN, counts: PLAIN.counts.map((count) => count * 1e20) });
  await assertRefused(
    t,
    fitDeseq2(absurd, design),
    'LIMIT_EXCEEDED',
    /cannot be a number of reads/,
  );
});
