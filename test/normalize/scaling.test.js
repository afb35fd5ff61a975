const t = require('tap');
const lib = require('../../dist/lib/index.js');
const { quantile } = require('../../dist/lib/math/order-statistics.js');
const { Random } = require('../../dist/bench/generate/random.js');
const { BucketSelector } = require('../../dist/lib/normalize/bucket-selector.js');
const { roundedLog2 } = require('../../dist/lib/normalize/rounded-log2.js');
const { sizeNormalization } = require('../../dist/lib/normalize/size-factors.js');
const { recorded } = require('../peers/ask-r.js');
const { assertClose } = require('../support/closeness.js');
const { assertRefused } = require('../support/refusal.js');
const { assertCasesAgree, series } = require('./scaling-cases.js');

const { input, answer } = recorded(require.resolve('./scaling.peer.js'));
const EXACT = { relative: 1e-13 };

/** From each sample's counts. */
function matrixOf(columns, parts) {
  const geneIds = columns[0].map((_, at) => `g${at}`);
  const sampleNames = columns.map((_, at) => `s${at}`);
  return new lib.CountMatrix({ geneIds, sampleNames, counts: columns.flat(), ...parts });
}

// prettier-ignore
const [plain, withEmptySample, zeroInEveryGene] = [
  [[10, 20, 0, 70], [30, 30, 0, 140]],
  [[1, 2], [0, 0], [3, 4]],
  [[0, 5, 8], [3, 0, 9], [6, 2, 0]],
];

t.test('agrees with edgeR, DESeq2 and limma', (t) => assertCasesAgree(t, input.cases, answer));

t.test('roundedLog2 is right where Math.log2 need not be', async (t) => {
  // Worked to 40 digits with Python's decimal module.
  const logs = [
    [111 / 97, 0.19450302416297818],
    [137 / 97, 0.49811924077339914],
    [153 / 97, 0.6574750005055241],
    [276 / 97, 1.5086116145910413],
    [1, 0.0],
    [2 ** -20, -20.0],
    [3e-7, -21.66853416349038],
  ];
  for (const [x, expected] of logs) t.equal(roundedLog2(x), expected);
});

t.test('selection by buckets equals sorting, whatever the range', async (t) => {
  const random = new Random(1);
  const values = series(500, () => (random.chance(0.2) ? 0 : random.logNormal(1, 40)));
  const selector = new BucketSelector(600);
  selector.values.set(values);
  selector.index(values.length);
  const selected = values.map((_, rank) => selector.select(rank));
  t.same(
    selected,
    values.toSorted((a, b) => a - b),
  );
  t.equal(selector.quantile(0.75), quantile(values, 0.75));
});

t.test('a constant added to the offsets of a gene changes nothing', async (t) => {
  const matrix = matrixOf(plain);
  const values = [0, 5, -3, 1, Math.log(4), 5, -3 + Math.log(9), 1];
  const offsets = new lib.GeneMatrix({ ...matrix, values });
  const factors = await lib.normalizationFactors(matrix, { offsets });
  assertClose(t, factors.toArray(), [1 / 2, 1, 1 / 3, 1, 2, 1, 3, 1], EXACT, 'factors');
  const normalized = await lib.normalizedCounts(matrix, { offsets });
  assertClose(t, normalized.row('g0'), [20, 15], EXACT, 'counts');
  const perMillion = 1e6 / Math.sqrt(100 * 200);
  assertClose(
    t,
    lib.cpm(matrix, { offsets }).row('g0'),
    [20 * perMillion, 15 * perMillion],
    EXACT,
    'CPM',
  );
});

t.test('TPM and FPKM take the lengths given, or else the average ones', async (t) => {
  const averageLengths = [10, 20, 0, 35, 30, 10, 0, 140];
  const matrix = matrixOf(plain, { averageLengths, lengths: [1, 1, 1, 1] });
  assertClose(t, lib.tpm(matrix).toArray(), [25e4, 25e4, 0, 5e5, 2e5, 6e5, 0, 2e5], EXACT, 'TPM');
  const given = lib.fpkm(matrix, { lengths: [1000, 500, NaN, 2000] });
  assertClose(t, given.column(0), [1e5, 4e5, 0, 35e4], EXACT, 'FPKM');
});

t.test('counts made from abundances are not divided by length again', async (t) => {
  const matrix = matrixOf(plain, { abundances: [1, 1, 0, 2, 5, 0, 0, 5], lengths: [9, 8, 7, 6] });
  assertClose(t, lib.tpm(matrix).column(0), [25e4, 25e4, 0, 5e5], EXACT, 'TPM');
  t.throws(() => lib.fpkm(matrix), /no FPKM/);
});

t.test('thresholds: a total is reached, a CPM exceeded', async (t) => {
  t.same(lib.filterByTotal(matrixOf(plain), { minTotal: 50 }), [false, true, false, true]);
  t.same(lib.filterByCpm(matrixOf(plain), { minCpm: 15e4 }), [false, true, false, true]);
});

t.test('says what it decided', async (t) => {
  const sparse = matrixOf(zeroInEveryGene);
  const fallen = await sizeNormalization(sparse, {}, { mayFallBack: true });
  t.same(fallen.sizeFactors, await lib.sizeFactors(sparse, { method: 'poscounts' }));
  t.match(fallen.warnings, [{ code: 'POSCOUNTS_USED' }]);
  // prettier-ignore
  const apart = await lib.libraryFactors(matrixOf([[5, 0], [0, 7]]), { referenceSample: 's0' });
  t.match(apart.warnings, [
    { code: 'TMM_WITHOUT_GENES', message: /sample 's1' and the reference 's0'/ },
  ]);
});

t.test('refuses data that cannot be normalized', async (t) => {
  const refuses = (call, pattern) =>
    assertRefused(t, (async () => call())(), 'INPUT_INVALID', pattern);
  const empty = matrixOf(withEmptySample, { lengths: [1, 1] });
  const names = 'sizeFactors libraryFactors cpm logCpm tpm fpkm filterByExpression quantileOffsets';
  for (const name of names.split(' ')) {
    await refuses(() => lib[name](empty), /Every count is zero in sample 's1'/);
  }
  const sparse = matrixOf(zeroInEveryGene);
  await refuses(() => lib.sizeFactors(sparse), /Every gene has a zero.*poscounts/);
  await refuses(() => lib.libraryFactors(sparse, { method: 'rle' }), /Every gene has a zero/);
  await refuses(
    () => lib.libraryFactors(sparse, { controlGenes: ['g1'] }),
    /No control gene.*'s1'/,
  );
  await refuses(() => lib.tpm(sparse), /need gene lengths/);
  await refuses(() => lib.tpm(sparse, { lengths: [1, 0, 1] }), /gene 'g1' in sample 's0'.*is 0/);
  await refuses(() => lib.fpkm(sparse, { lengths: [NaN, 1, 1] }), /gene 'g0'.*is missing/);
  const imported = matrixOf(plain, { averageLengths: [1, 1, 1, 1, 1, 1, 0, 1] });
  await refuses(() => lib.lengthOffsets(imported), /length of gene 'g2' in sample 's1' is 0/);
  await refuses(() => lib.cpm(matrixOf([[]])), /no genes/);
});

t.test('refuses arguments that do not belong together', async (t) => {
  const refuses = (call, pattern) =>
    assertRefused(t, (async () => call())(), 'INVALID_OPTION', pattern);
  const matrix = matrixOf(plain);
  const offsetsWith = (parts) => ({
    offsets: new lib.GeneMatrix({ ...matrix, values: plain.flat(), ...parts }),
  });
  await refuses(() => lib.cpm(lib.cpm(matrix)), /Expected a CountMatrix/);
  await refuses(() => lib.cpm(matrix, { log: true }), /no option 'log'/);
  await refuses(() => lib.cpm(matrix, { librarySizes: [1] }), /each of 2 samples/);
  await refuses(() => lib.cpm(matrix, { librarySizes: [1, 0] }), /is 0 for sample 's1'/);
  await refuses(() => lib.cpm(matrix, offsetsWith({ sampleNames: ['s1', 's0'] })), /same order/);
  await refuses(() => lib.cpm(matrix, offsetsWith({ values: Array(8).fill(NaN) })), /finite/);
  await refuses(
    () => lib.normalizedCounts(matrix, { ...offsetsWith(), method: 'ratio' }),
    /replace/,
  );
  await refuses(() => lib.libraryFactors(matrix, { method: 'TMM' }), /must be tmm, tmmwsp/);
  await refuses(() => lib.libraryFactors(matrix, { logRatioTrim: 0.5 }), /less than 0.5/);
  await refuses(() => lib.sizeFactors(matrix, { controlGenes: ['x'] }), /no gene named 'x'/);
  await refuses(() => lib.lengthOffsets(matrix), /no averageLengths/);
  await refuses(() => lib.filterByExpression(matrix, { groups: ['a', null] }), /'s1' has no group/);
  await refuses(() => lib.filterByCpm(matrix, {}), /minCpm is required/);
  await assertRefused(
    t,
    lib.libraryFactors(matrix, { signal: AbortSignal.abort() }),
    'ABORTED',
    /aborted/,
  );
});
