const t = require('tap');
const api = require('../../dist/lib/index.js');
const { Random } = require('../../dist/bench/generate/random.js');
const { matrixOf } = require('../conformance/de/datasets.js');
const { assertRefused } = require('../support/refusal.js');
const { firstGenes } = require('./deseq2/variants.js');

const MESSAGE = /did not converge for \d+ of the \d+ genes with reads.*Check that these are raw/;
const stops = (t, promise) => assertRefused(t, promise, 'INPUT_INVALID', MESSAGE);
const warns = (t, { warnings }) => t.ok(warnings.some(({ code }) => code === 'NOT_CONVERGED'));

/** Three pairs of 100 genes, in the first `genes` of which `draw` gives the counts. */
function spoilt(genes, draw) {
  const data = firstGenes('three pairs', 100);
  const counts = data.counts.map((count, at) => (at % 100 < genes ? draw() : count));
  const matrix = matrixOf({ ...data, counts });
  const design = api.createDesign(data.formula, matrix);
  return { matrix, design, contrast: api.createContrast(design, data.contrast) };
}

function hugeAmongZeros(genes) {
  const random = new Random(9);
  return spoilt(genes, () => (random.chance(0.5) ? 0 : Math.round(random.logNormal(3000, 5))));
}

t.test('deseq2 warns of a few failures, and it and rlog stop at many', async (t) => {
  const [few, many] = [36, 100].map(hugeAmongZeros);
  const options = { sizeFactors: [1, 1, 1, 1, 1, 1] };
  warns(
    t,
    await api.testDeseq2(await api.fitDeseq2(few.matrix, few.design, options), few.contrast),
  );
  await stops(t, api.fitDeseq2(many.matrix, many.design, options));
  await stops(t, api.rlog(many.matrix, options));
});

t.test('edger stops when more than a tenth fail', async (t) => {
  const { matrix, design, contrast } = spoilt(
    100,
    (
      (random) => () =>
        50 + random.below(99)
    )(new Random(1)),
  );
  const fit = await api.fitEdger(matrix, design);
  const failing = (genes) => {
    // The products in a fit overflow at this dispersion.
    const tagwise = fit.dispersions.tagwise.slice().fill(1e308, 0, genes);
    const dispersions = { ...fit.dispersions, tagwise };
    return api.testEdger({ ...fit, dispersions }, contrast, { test: 'lrt' });
  };
  warns(t, await failing(10));
  await stops(t, failing(11));
});

t.test('ComBat-seq warns of a few failures, and stops at many', async (t) => {
  const random = new Random(2);
  const adjust = (genes) =>
    api.combatSeq(spoilt(genes, () => random.logNormal(1e17, 0.5)).matrix, { batch: 'condition' });
  warns(t, await adjust(5));
  await stops(t, adjust(40));
});
