// Our side of each analysis in voom.R.
const {
  createContrast,
  createDesign,
  droppedContrasts,
  fitVoom,
  GeneMatrix,
  testVoom,
} = require('../../../dist/lib/index.js');
const { inputForR, matrixOf } = require('../../conformance/de/datasets.js');

function offsetsFor({ geneIds, sampleNames }) {
  const values = sampleNames.flatMap((_, sample) =>
    geneIds.map(
      (_, gene) => ((gene + 1) % 7) + Math.sin((gene + 1) * (sample + 1)) / 4 + (sample + 1) / 9,
    ),
  );
  return new GeneMatrix({ geneIds, sampleNames, values });
}

const allButFirst = (names) =>
  names.slice(1).map((own) => names.map((name) => Number(name === own)));

const VARIANTS = {
  default: {},
  robust: { test: { robust: true } },
  trend: { test: { trend: true } },
  'robust trend': { test: { robust: true, trend: true } },
  treat: { test: { lfcThreshold: 0.5 } },
  F: { weights: allButFirst },
  'redundant F': {
    weights: (names) => [...allButFirst(names), names.map((_, at) => Number(at > 0))],
  },
  unfiltered: { fit: () => ({ filter: false, scaling: 'none', span: 0.3 }) },
  offsets: { fit: (matrix) => ({ offsets: offsetsFor(matrix) }) },
  'limma-trend': { fit: () => ({ limmaTrend: true }) },
  'robust limma-trend': { fit: () => ({ limmaTrend: true }), test: { robust: true } },
};

/** A smaller data set, for recordings. */
function firstGenes(data, genes) {
  const cut = (values) => values?.filter((_, at) => at % data.geneIds.length < genes);
  const { geneIds, counts, averageLengths } = data;
  return {
    ...data,
    geneIds: cut(geneIds),
    counts: cut(counts),
    averageLengths: cut(averageLengths),
  };
}

/** The matrix, design and contrast of a data set, with levels in the order that R is given. */
function modelOf(data) {
  const matrix = matrixOf(data);
  const design = createDesign(data.formula, matrix);
  return { matrix, design, contrast: createContrast(design, data.contrast) };
}

async function runVariant(data, name) {
  const { matrix, design, contrast } = modelOf(data);
  const { fit, test, weights } = VARIANTS[name];
  const contrasts = weights?.(design.coefficients).map((each) => createContrast(design, each));
  return testVoom(await fitVoom(matrix, design, fit?.(matrix)), contrasts ?? contrast, {
    approximateContrasts: true,
    ...test,
  });
}

/** Each data set gets the variants that `choose` names, less F-tests where they would be t-tests. */
function voomInput(datasets, choose = () => Object.keys(VARIANTS)) {
  const withVariants = datasets.map((data) => {
    const hasSeveral = modelOf(data).design.coefficients.length > 2;
    return {
      ...data,
      variants: choose(data).filter((name) => hasSeveral || !VARIANTS[name].weights),
    };
  });
  return inputForR(withVariants);
}

/** The largest difference in each of R's columns: relative for p-values, and beyond 1 for others. */
function worstDifferences(ours, theirs) {
  const columns = Object.keys(theirs).filter((name) => name !== 'geneIds');
  const worst = (name, floor) =>
    theirs[name].reduce(
      (most, value, gene) =>
        Math.max(most, Math.abs(ours[name][gene] - value) / Math.max(floor, Math.abs(value))),
      0,
    );
  return Object.fromEntries(
    columns.map((name) => [name, worst(name, name.startsWith('p') ? 1e-305 : 1)]),
  );
}

function assertEqualsLimma(t, name, ours, theirs) {
  t.ok(
    theirs.geneIds.length > 1 && ours.geneIds.join() === theirs.geneIds.join(),
    `${name}: the same genes`,
  );
  const worst = worstDifferences(ours, theirs);
  t.ok(
    Object.values(worst).every((each) => each <= 1e-6),
    `${name}: ${JSON.stringify(worst)}`,
  );
  return worst;
}

/** With our default, against exact-contrasts.R. */
async function assertExactContrasts(t, data, theirs) {
  const { matrix, design, contrast } = modelOf(data);
  const fit = await fitVoom(matrix, design);
  const dropped = droppedContrasts(design, createDesign(data.reduced, matrix));
  const tests = await testVoom(fit, contrast);
  assertEqualsLimma(t, `${data.name}, exact t`, tests, theirs.t);
  if (dropped.length > 1)
    assertEqualsLimma(t, `${data.name}, exact F`, await testVoom(fit, dropped), theirs.F);
  return tests;
}

module.exports = {
  assertExactContrasts,
  assertEqualsLimma,
  firstGenes,
  modelOf,
  offsetsFor,
  runVariant,
  VARIANTS,
  voomInput,
};
