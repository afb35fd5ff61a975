const t = require('tap');
const { simulateCounts } = require('../../dist/bench/generate/counts.js');
const lib = require('../../dist/lib/index.js');
const { mean } = require('../../dist/lib/math/moments.js');
const { Random } = require('../../dist/bench/generate/random.js');
const { recorded } = require('../peers/ask-r.js');
const { assertClose } = require('../support/closeness.js');
const { assertRefused } = require('../support/refusal.js');
const { series } = require('./scaling-cases.js');

const CLOSE = { relative: 1e-10, absolute: 1e-12 };
const PAIRS = ['a', 'a', 'b', 'b'];

function matrixOf(genes, values) {
  const sampleNames = series(values.length / genes, (at) => `s${at}`);
  return new lib.GeneMatrix({ geneIds: series(genes, (at) => `g${at}`), sampleNames, values });
}

const meanSquares = (result) => [
  result.meanSquareBetween,
  result.meanSquareWithin,
  result.statistic,
];

/** Samples of normal values, each with a level and a spread of its own. */
function noisySamples(random, spreads, genes = 40) {
  const columns = spreads.map((spread) => {
    const [level, scale] = [random.normal(), random.logNormal(spread, 0.1)];
    return series(genes, () => level + scale * random.normal());
  });
  return matrixOf(genes, columns.flat());
}

t.test('quantro on a case worked by hand', async (t) => {
  // Less their medians 1, 3, 5 and 7, the samples are (-d, 0, d) with d = 1, 3, 5 and 7. For both
  // the medians and d, the squares between groups are 16 and those within 4, so F = 16 / (4 / 2).
  const matrix = matrixOf(3, [0, 1, 2, 6, 3, 0, 5, 0, 10, 14, 0, 7]);
  const result = await lib.quantro(matrix, { groups: PAIRS });
  assertClose(t, meanSquares(result), [(16 * 2) / 3, (2 * 2) / 3, 8], CLOSE, 'mean squares');
  assertClose(t, Object.values(result.medianTest), [8, 1 - Math.sqrt(0.8)], CLOSE, 'medians');
  t.match(result, { pvalue: 1 / 3, leastPvalue: 1 / 3, isExact: true });
  t.match(result.warnings, [{ code: 'QUANTRO_UNDERPOWERED', message: /cannot be below 0.33/ }]);
});

t.test('qsmooth on a case worked by hand', async (t) => {
  // The groups explain none of the lowest quantile, 16 of the 20 squares of the next, all the last.
  const matrix = matrixOf(3, [0, 11, 20, 20, 13, 2, 15, 0, 30, 2, 30, 17]);
  const { normalized, weights } = await lib.qsmooth(matrix, { groups: PAIRS });
  assertClose(t, weights, [1, 0.2, 0], CLOSE, 'weights');
  const expected = [1, 12.4, 20, 20, 12.4, 1, 15.6, 1, 30, 1, 30, 15.6];
  assertClose(t, normalized.toArray(), expected, CLOSE, 'values');
});

t.test("both equal the papers' formulas as written out in R", async (t) => {
  const { input, answer } = recorded(require.resolve('./distributions.peer.js'));
  const matrix = matrixOf(input.genes, input.values);
  const test = (options) => lib.quantro(matrix, { groups: input.groups, ...options });
  const result = await test();
  assertClose(t, Object.values(result.medianTest), answer.medianTest, CLOSE, 'medians');
  assertClose(t, meanSquares(result), answer.centred, CLOSE, 'centred');
  assertClose(t, result.pvalue, answer.pvalue, CLOSE, 'p-value');
  t.equal(result.leastPvalue, 2 / 210);
  assertClose(
    t,
    meanSquares(await test({ subtractMedians: false })),
    answer.uncentred,
    CLOSE,
    'as given',
  );
  assertClose(t, meanSquares(await test({ quantiles: 11 })), answer.deciles, CLOSE, 'deciles');
  const { normalized, weights } = await lib.qsmooth(matrix, { groups: input.groups, window: 0.2 });
  assertClose(t, weights, answer.weights, CLOSE, 'weights');
  assertClose(t, normalized.toArray(), answer.smoothed, CLOSE, 'qsmooth');
});

t.test('quantro holds its error rate, and finds a change of spread', async (t) => {
  const random = new Random(1);
  const groups = series(14, (at) => (at < 6 ? 'a' : 'b'));
  const simulate = async (runs, spread) => {
    const results = [];
    for (let seed = 0; seed < runs; seed++) {
      const matrix = noisySamples(
        random,
        groups.map((group) => (group === 'a' ? 1 : spread)),
      );
      results.push(await lib.quantro(matrix, { groups, seed, permutations: 199 }));
    }
    return results;
  };
  const rate = (pvalues) => mean(pvalues.map((pvalue) => +(pvalue <= 0.05)));
  const nulls = await simulate(1000, 1);
  const rates = [
    nulls.map(({ pvalue }) => pvalue),
    nulls.map(({ medianTest }) => medianTest.pvalue),
  ].map(rate);
  // Three standard errors.
  assertClose(t, rates, [0.05, 0.05], { absolute: 0.021 }, `error rates ${rates.join(' and ')}`);
  t.ok(rate((await simulate(50, 1.6)).map(({ pvalue }) => pvalue)) > 0.9, 'power');
});

t.test('shuffles follow the seed, and approach the exact p-value', async (t) => {
  const matrix = noisySamples(new Random(2), Array(16).fill(1));
  const groups = series(16, (at) => at % 2);
  const pvalue = async (options) => (await lib.quantro(matrix, { groups, ...options })).pvalue;
  t.equal(await pvalue({ seed: 3 }), await pvalue({ seed: 3, threads: 1 }));
  t.not(await pvalue({ seed: 3 }), await pvalue({ seed: 4 }));
  assertClose(t, await pvalue(), await pvalue({ permutations: 12870 }), { absolute: 0.015 }, 'p');
});

t.test('samples of one shape give no statistic, rather than one of rounding errors', async (t) => {
  const shifted = matrixOf(
    5,
    series(20, (at) => (at % 5) / 7 + Math.floor(at / 5) / 3),
  );
  const { statistic, pvalue } = await lib.quantro(shifted, { groups: PAIRS });
  t.ok(Number.isNaN(statistic));
  t.equal(pvalue, 1);
});

t.test('qsmooth keeps a global difference that quantile normalization removes', async (t) => {
  const groups = series(20, (at) => at % 2);
  const random = new Random(4);
  const shiftLeft = async (shift, normalize) => {
    const values = series(20 * 500, (at) => random.normal() + shift * groups[Math.floor(at / 500)]);
    const normalized = await normalize(matrixOf(500, values));
    return mean(normalized.column(1)) - mean(normalized.column(0));
  };
  const smooth = async (matrix) => (await lib.qsmooth(matrix, { groups })).normalized;
  assertClose(t, await shiftLeft(2, smooth), 2, { absolute: 0.05 }, 'kept');
  assertClose(t, await shiftLeft(0, smooth), 0, { absolute: 0.01 }, 'none made');
  assertClose(t, await shiftLeft(2, lib.quantileNormalize), 0, { absolute: 1e-12 }, 'removed');
});

t.test('offsets take out what the normalization does', async (t) => {
  const groups = [0, 0, 0, 1, 1, 1];
  const simulated = simulateCounts({ genes: 300, effects: [groups], seed: 1 });
  const matrix = new lib.CountMatrix({
    ...simulated,
    counts: simulated.counts.map((count) => count + 1),
  });
  const logs = lib.logCpm(matrix, { priorCount: 0 });
  const implied = (offsets) =>
    offsets
      .toArray()
      .map((offset, at) => Math.log2((1e6 * (simulated.counts[at] + 1)) / Math.exp(offset)));
  const quantile = await lib.quantileOffsets(matrix, { priorCount: 0 });
  assertClose(
    t,
    implied(quantile),
    (await lib.quantileNormalize(logs)).toArray(),
    CLOSE,
    'quantile',
  );
  const smooth = await lib.qsmoothOffsets(matrix, { groups, priorCount: 0 });
  const { normalized } = await lib.qsmooth(logs, { groups });
  assertClose(t, implied(smooth), normalized.toArray(), CLOSE, 'qsmooth');
});

t.test('refuses groups without a comparison, and values that are not numbers', async (t) => {
  const matrix = matrixOf(1, [1, 2, 3, 4]);
  const refuses = (promise, pattern) => assertRefused(t, promise, 'INVALID_OPTION', pattern);
  for (const method of [lib.quantro, lib.qsmooth]) {
    await refuses(method(matrix, {}), /a label for each of 4 samples/);
    await refuses(method(matrix, { groups: [1, 1, 1, 1] }), /every sample is in '1'/);
    await refuses(method(matrix, { groups: [1, 2, 3, 4] }), /needs replicates/);
    await refuses(method(matrixOf(1, [1, NaN, 3, 4]), { groups: PAIRS }), /sample 's1' is NaN/);
  }
  const withZero = new lib.CountMatrix({ geneIds: ['g', 'h'], sampleNames: ['s'], counts: [0, 1] });
  await refuses(lib.quantileOffsets(withZero, { priorCount: 0 }), /finite/);
});
