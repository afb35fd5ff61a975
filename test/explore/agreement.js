// Compares exploration with the answers of peers.R, whether recorded or live.
const tallyseq = require('../../dist/lib/index.js');
const { assertClose } = require('../support/closeness.js');

const EXACT = { absolute: 1e-9, relative: 1e-9 };

/** The question for R about a GeneMatrix. */
function caseOf(name, matrix, { top, batch, group }) {
  const covariate = batch.map((_, at) => Math.sin(at * at) + 2);
  return { name, top, batch, group, covariate, values: matrix.toArray() };
}

function matrixOf({ values, batch, group }) {
  return new tallyseq.GeneMatrix({
    geneIds: Array.from({ length: values.length / batch.length }, (_, at) => `g${at}`),
    sampleNames: batch.map((_, at) => `s${at + 1}`),
    samples: { group },
    values,
  });
}

/** R leaves the sign of a component to chance. */
function signsFor(ours, theirs) {
  return ours.map((own, at) =>
    Math.sign(own.reduce((sum, value, k) => sum + value * theirs[at][k], 0)),
  );
}

function signed(vectors, signs) {
  return signs.map((sign, at) => vectors[at].map((value) => sign * value));
}

async function assertOrdinations(t, matrix, { top }, answer) {
  for (const [name, scale] of Object.entries({ pca: false, scaledPca: true })) {
    const { components } = await tallyseq.principalComponents(matrix, { top, scale });
    const { scores, loadings, deviations } = answer[name];
    const ours = (key) => components.map((component) => component[key]);
    const signs = signsFor(ours('scores'), scores);
    t.equal(components.length, matrix.sampleNames.length - 1);
    assertClose(t, ours('scores'), signed(scores, signs), EXACT, `${name} scores`);
    const leading = ours('loadings').map((each) => each.slice(0, 10));
    assertClose(t, leading, signed(loadings, signs), EXACT, `${name} loadings`);
    assertClose(t, ours('standardDeviation'), deviations.slice(0, -1), EXACT, `${name} SDs`);
    if (scale) continue;
    const plotted = signed(answer.plotPca.scores, signs.slice(0, 2));
    assertClose(t, ours('scores').slice(0, 2), plotted, EXACT, 'plotPCA');
    assertClose(
      t,
      ours('varianceExplained').slice(0, 2),
      answer.plotPca.explained,
      EXACT,
      'shares',
    );
  }
  for (const geneSelection of ['pairwise', 'common']) {
    const { dimensions } = await tallyseq.multidimensionalScaling(matrix, { top, geneSelection });
    const { coordinates, explained } = answer[geneSelection];
    const ours = dimensions.slice(0, 2).map((dimension) => dimension.coordinates);
    assertClose(t, ours, signed(coordinates, signsFor(ours, coordinates)), EXACT, geneSelection);
    const shares = dimensions.map(({ varianceExplained }) => varianceExplained);
    assertClose(t, shares, explained.slice(0, -1), EXACT, `${geneSelection} shares`);
  }
}

function assertTrees(t, distances, trees) {
  const items = distances.rows;
  const asInR = (branch) => (branch < items ? -branch - 1 : branch - items + 1);
  for (const [linkage, expected] of Object.entries(trees)) {
    const { merges, order } = tallyseq.hierarchicalClustering(distances, { linkage });
    t.strictSame(
      merges.map(({ left, right }) => [left, right].map(asInR)),
      expected.merge,
      linkage,
    );
    t.strictSame(
      order.map((item) => item + 1),
      expected.order,
      `${linkage} order`,
    );
    assertClose(
      t,
      merges.map(({ height }) => height),
      expected.height,
      EXACT,
      `${linkage} heights`,
    );
  }
}

async function assertDistances(t, matrix, answer) {
  const distances = await tallyseq.sampleDistances(matrix);
  assertClose(t, distances.data, answer.distances, EXACT, 'dist');
  for (const method of ['pearson', 'spearman']) {
    const { data } = await tallyseq.sampleCorrelations(matrix, { method });
    assertClose(t, data, answer[method], EXACT, method);
  }
  assertTrees(t, distances, answer.trees);
  const greatest = Math.max(...distances.data);
  const data = distances.data.map((distance) => Math.round((3 * distance) / greatest));
  assertTrees(t, { ...distances, data }, answer.tiedTrees);
}

function assertDistributions(t, matrix, { density, quartiles }) {
  const [{ x, y, bandwidth }] = tallyseq.sampleDensities(matrix);
  const thinned = (values) => values.filter((_, at) => at % 8 === 0);
  const peak = Math.max(...density.exact);
  assertClose(t, [bandwidth, thinned(x)], [density.bandwidth, density.x], EXACT, 'density grid');
  assertClose(t, thinned(y), density.exact, { absolute: 1e-4 * peak }, 'the sum of kernels');
  // R's own binning is coarser, and is itself this far from the sum of the kernels.
  assertClose(t, thinned(y), density.y, { absolute: 5e-3 * peak }, 'density');
  const boxes = tallyseq.boxSummaries(matrix);
  const ours = boxes.map((box) => [box.lowerQuartile, box.median, box.upperQuartile]);
  assertClose(t, ours, quartiles, EXACT, 'quartiles');
}

function assertAdjustments(t, matrix, { batch, group, covariate }, answer) {
  const remove = (options) => tallyseq.removeBatchEffect(matrix, options).values;
  const design = tallyseq.createDesign('~ group', matrix);
  const results = {
    rle: tallyseq.relativeLogExpression(matrix),
    batch: remove({ batch }),
    batchKeeping: remove({ batch, covariates: [covariate], design, uncentred: true }),
    twoBatches: remove({ batch, batch2: group }),
  };
  for (const [name, values] of Object.entries(results)) {
    assertClose(
      t,
      answer.shown.map((row) => values.row(row)),
      answer[name],
      EXACT,
      name,
    );
  }
}

async function assertAgreement(t, cases, answers) {
  t.ok(cases.length > 0 && answers.length === cases.length, 'every case is answered');
  for (const [at, question] of cases.entries()) {
    await t.test(question.name, async (t) => {
      const matrix = matrixOf(question);
      await assertOrdinations(t, matrix, question, answers[at]);
      await assertDistances(t, matrix, answers[at]);
      assertDistributions(t, matrix, answers[at]);
      assertAdjustments(t, matrix, question, answers[at]);
    });
  }
}

module.exports = { assertAgreement, caseOf };
