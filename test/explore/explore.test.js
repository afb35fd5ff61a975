const t = require('tap');
const tallyseq = require('../../dist/lib/index.js');
const { denseMatrix, multiply } = require('../../dist/lib/math/dense-matrix.js');
const { Random } = require('../../dist/bench/generate/random.js');
const { symmetricEigen } = require('../../dist/lib/math/symmetric-eigen.js');
const { recorded } = require('../peers/ask-r.js');
const { experiment, summaryOf } = require('../report/inputs.js');
const { assertClose } = require('../support/closeness.js');
const { assertRefused } = require('../support/refusal.js');
const { assertAgreement } = require('./agreement.js');
const { simulate } = require('./scenarios.js');

function matrixOf(...samples) {
  return new tallyseq.GeneMatrix({
    geneIds: samples[0].map((_, at) => `g${at}`),
    sampleNames: samples.map((_, at) => `s${at}`),
    values: samples.flat(),
  });
}

function brief(flags) {
  return flags.map(({ code, sample }) => `${code} ${sample}`).sort();
}

t.test('agrees with R', (t) => {
  const { input, answer } = recorded(require.resolve('./peers.peer.js'));
  return assertAgreement(t, input.cases, answer);
});

t.test('eigenvectors hold with repeated, zero and negative eigenvalues', async (t) => {
  const random = new Random(1);
  const noise = Array.from({ length: 900 }, () => random.normal());
  for (const [size, valueAt] of [
    [1, () => 3],
    [4, () => 0],
    [6, () => 1],
    [7, (a, b) => +(Math.abs(a - b) === 1)],
    [8, (a, b) => +(a % 2 === b % 2)],
    [30, (a, b) => noise[30 * a + b] + noise[30 * b + a]],
  ]) {
    const matrix = denseMatrix(size, size, valueAt);
    const { values, vectors } = symmetricEigen(matrix);
    const scaled = denseMatrix(size, size, (row, at) => vectors[at][row] * values[at]);
    const rebuilt = multiply(
      scaled,
      denseMatrix(size, size, (at, row) => vectors[at][row]),
    );
    assertClose(t, rebuilt.data, matrix.data, { absolute: 1e-12 }, `size ${size}`);
  }
});

t.test('signs do not depend on the order of the samples', async (t) => {
  const samples = [
    [1, 5, 2],
    [2, 3, 9],
    [7, 1, 1],
    [0, 0, 4],
  ];
  const scoresOf = async (columns) =>
    (await tallyseq.principalComponents(matrixOf(...columns))).components.map(
      ({ scores }) => scores,
    );
  const backwards = (await scoresOf(samples.toReversed())).map((scores) => scores.toReversed());
  assertClose(t, backwards, await scoresOf(samples), { absolute: 1e-10 }, 'scores');
});

t.test('values that do not vary', async (t) => {
  const flat = matrixOf([0.1, 0.1], [0.1, 0.1], [0.1, 0.1]);
  const { components } = await tallyseq.principalComponents(flat, { scale: true });
  t.same(
    components.map(({ varianceExplained }) => varianceExplained),
    [0, 0],
  );
  t.same([...(await tallyseq.multidimensionalScaling(flat)).dimensions[0].coordinates], [0, 0, 0]);
  t.ok(Number.isNaN((await tallyseq.sampleCorrelations(flat)).data[1]));
  t.ok(tallyseq.sampleDensities(flat)[0].y.every(Number.isFinite));
});

t.test('variable genes and whiskers', async (t) => {
  t.same(tallyseq.mostVariableGenes(matrixOf([0, 0, 0, 0], [1, 3, 0, 3]), { top: 3 }), [1, 3, 0]);
  const [box] = tallyseq.boxSummaries(matrixOf([-20, 1, 2, 3, 4, 5, 6, 11, 13]));
  t.match(box, { lowerWhisker: 1, lowerQuartile: 2, upperQuartile: 6, upperWhisker: 11 });
});

t.test('a batch that is the design is left in, with a warning', async (t) => {
  const counts = experiment({ genes: 5 });
  const design = tallyseq.createDesign('~ condition', counts);
  const { values, warnings } = tallyseq.removeBatchEffect(counts, {
    batch: counts.samples.condition,
    design,
  });
  t.match(warnings, [{ code: 'BATCH_CONFOUNDED' }]);
  t.same(values.toArray(), counts.toArray());
});

t.test('bad input is refused', async (t) => {
  const two = matrixOf([1, 2], [3, 5]);
  const counts = experiment({ genes: 5 });
  for (const [attempt, message] of [
    [
      () => tallyseq.principalComponents(matrixOf([1, NaN], [1, 2])),
      /gene 'g1' in sample 's0' is NaN/,
    ],
    [
      () => tallyseq.principalComponents(matrixOf([1, 2])),
      /PCA needs at least 1 gene and 2 samples/,
    ],
    [() => tallyseq.principalComponents(two, { ntop: 5 }), /no option 'ntop'/],
    [() => tallyseq.multidimensionalScaling(two, { top: 0 }), /top must be a whole number/],
    [() => tallyseq.hierarchicalClustering(denseMatrix(2, 2, () => 1)), /0 on the diagonal/],
    [() => tallyseq.hierarchicalClustering(two), /square matrix of distances/],
    [() => tallyseq.removeBatchEffect(two, {}), /nothing to remove/],
    [() => tallyseq.removeBatchEffect(two, { batch: ['a'] }), /each of 2 samples/],
    [() => tallyseq.removeBatchEffect(two, { covariates: [1, 2] }), /list of lists/],
    [
      () => tallyseq.flagSamples(counts, { summary: summaryOf(counts).toReversed() }),
      /sample 1 is 's8'/,
    ],
  ]) {
    await assertRefused(t, (async () => attempt())(), 'INVALID_OPTION', message);
  }
});

t.test('a swap is flagged beside a batch and within pairs, and true labels are not', async (t) => {
  for (const name of [
    '3 + 3, clear effect',
    '4 + 4, clear effect, strong batch',
    '4 pairs, clear effect',
  ]) {
    for (const swap of [false, true]) {
      const { matrix, formula, swapped } = simulate(name, 1, { swap });
      const flags = await tallyseq.flagSamples(matrix, {
        design: tallyseq.createDesign(formula, matrix),
      });
      t.strictSame(
        brief(flags),
        swapped.map((sample) => `LABEL_SWAP ${sample}`),
        name,
      );
      if (!swap) continue;
      t.strictSame(flags[0].labels, { variable: 'condition', given: 'b', resembles: 'a' });
      t.match(flags[0].message, "Sample 's1' is labelled 'b' in condition, but sits with the 'a'");
    }
  }
});

t.test('with two in a group, all four samples that a swap may involve are named', async (t) => {
  const levels = [0, 0, 1, 1, 2, 2, 3, 3];
  const effects = [0, 1, 2, 3].map((group) => levels.map((level) => 1.5 * (level === group)));
  const change = () => ({ samples: { group: [...'abbaccdd'] } });
  const flags = await tallyseq.flagSamples(experiment({ effects, change }));
  t.strictSame(
    brief(flags),
    [1, 2, 3, 4].map((at) => `REPLICATES_CROSSED s${at}`),
  );
});

t.test('an outlier is flagged, unless it is alone in its group', async (t) => {
  const effects = [
    [0, 0, 0, 0, 1, 1, 1, 1],
    [0, 0, 3, 0, 0, 0, 0, 0],
  ];
  t.strictSame(brief(await tallyseq.flagSamples(experiment({ effects }))), ['OUTLIER_SAMPLE s3']);
  const change = () => ({ samples: { group: [...'aacabbbb'] } });
  t.strictSame(await tallyseq.flagSamples(experiment({ effects, change })), []);
});

t.test('a copied sample is pointed out wherever it would pass for a replicate', async (t) => {
  const copyFirst = (genes, slip = 0) =>
    experiment({
      genes,
      change: ({ counts }) => ({
        counts: counts.map((count, at) =>
          at >= genes && at < 2 * genes ? counts[at - genes] + (at === genes ? slip : 0) : count,
        ),
      }),
    });
  const counts = copyFirst(40);
  const flags = await tallyseq.flagSamples(counts);
  t.strictSame(brief(flags), ['COPIED_SAMPLE s2']);
  t.match(flags[0].message, "exactly the counts of 's1'");
  t.strictSame(await tallyseq.flagSamples(copyFirst(40, 1)), [], 'one read apart');
  t.strictSame(await tallyseq.flagSamples(copyFirst(9)), [], 'too few genes to tell');

  const design = tallyseq.createDesign('~ condition', counts);
  const contrast = tallyseq.createContrast(design, design.coefficients[1]);
  const sets = [{ name: 'half', genes: counts.geneIds.slice(20) }];
  const refusal = { code: 'INPUT_INVALID', message: flags[0].message };
  await t.rejects(
    tallyseq.differentialExpression(counts, { design, contrasts: [contrast] }),
    refusal,
  );
  await t.rejects(tallyseq.testGeneSetsOnCounts(counts, design, contrast, sets), refusal);
});

t.test('small libraries, low assignment and odd strandedness', async (t) => {
  const change = ({ counts }) => ({
    counts: counts.map((count, at) => (at < 40 ? count >> 4 : count)),
  });
  const counts = experiment({ genes: 40, change });
  const summary = summaryOf(counts, {
    rate: (at) => (at === 1 ? 0.5 : 0.8),
    forward: (at) => (at === 2 ? 0.5 : 0.03),
  });
  const flags = await tallyseq.flagSamples(counts, { summary });
  t.strictSame(brief(flags), ['LOW_ASSIGNMENT_RATE s2', 'ODD_STRANDEDNESS s3', 'SMALL_LIBRARY s1']);
  t.match(flags[1].message, /only 50\.0% of its fragments .* typically have 80\.0%/);
  t.match(flags[2], { value: 0.5, expected: 0.03 });
  const halves = summaryOf(counts, { forward: (at) => (at < 4 ? 0.02 : 0.5) });
  const odd = await tallyseq.flagSamples(counts, { summary: halves });
  t.equal(odd.filter(({ code }) => code === 'ODD_STRANDEDNESS').length, 4, 'one of two kinds');
});
