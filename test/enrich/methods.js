// Our side of each test in methods.R, and how near the two must be.
const {
  fitVoom,
  testGeneSets,
  testGeneSetsOnCounts,
  testVoom,
} = require('../../dist/lib/index.js');
const { Random } = require('../../dist/bench/generate/random.js');
const { inputForR } = require('../conformance/de/datasets.js');
const { modelOf } = require('../de/limma/variants.js');
const { assertClose } = require('../support/closeness.js');

/** limma compares a set with all other genes, however well they are expressed. */
const bias = 'none';
const ON_RESULTS = {
  ora: { bias },
  'ora up': { direction: 'up', bias },
  'ora down': { direction: 'down', bias },
  'camera-pr': { method: 'camera-pr', bias },
};
const ON_COUNTS = {
  camera: { bias },
  'camera estimate': { correlation: 'estimate', bias },
  fry: { method: 'fry' },
  roast: { method: 'roast' },
  romer: { method: 'romer', shrunk: true, bias },
  'romer unshrunk': { method: 'romer', bias },
};
const ROTATED = ['roast', 'romer', 'romer unshrunk'];
const EXACT = Object.keys({ ...ON_RESULTS, ...ON_COUNTS }).filter(
  (name) => !ROTATED.includes(name),
);

/** Sets of 1 to `largest` genes. Two in three lean towards a sample, so that some are significant. */
function drawSets({ geneIds, sampleNames, counts }, count, largest) {
  const random = new Random(count);
  const genes = geneIds.length;
  const ratio = (gene, sample) => (counts[sample * genes + gene] + 5) / (counts[gene] + 5);
  const draw = (_, set) => {
    const sample = 1 + random.below(sampleNames.length - 1);
    const member = () => {
      const [a, b] = [random.below(genes), random.below(genes)];
      return geneIds[set % 3 && ratio(a, sample) > ratio(b, sample) === (set % 3 === 1) ? a : b];
    };
    const size = Math.round(largest ** random.next());
    return [`set${set + 1}`, [...new Set(Array.from({ length: size }, member))]];
  };
  return Object.fromEntries(Array.from({ length: count }, draw));
}

/** Each data set has `sets` and `methods`. */
function enrichInput(datasets, rotations = 0) {
  return { ...inputForR(datasets), rotations };
}

async function runMethod(data, name, more) {
  const { matrix, design, contrast } = modelOf(data);
  const sets = Object.entries(data.sets).map(([name, genes]) => ({ name, genes }));
  if (name in ON_COUNTS) {
    return testGeneSetsOnCounts(matrix, design, contrast, sets, { ...ON_COUNTS[name], ...more });
  }
  const results = await testVoom(await fitVoom(matrix, design), contrast);
  return testGeneSets(results, sets, { ...ON_RESULTS[name], ...more });
}

/** The differences between two estimates of p-values, in standard errors. */
function samplingErrors(ours, theirs, rotations, isDoubled) {
  return ours.map(({ pvalue }, at) => {
    const p = Math.min((pvalue + theirs[at]) / 2, 1 - 1 / rotations);
    // Twice a one-sided p-value is less precise, and its least value is twice as large.
    const variance = (p * (1 - p) + p * (isDoubled ? 2 - p : 1 - p)) / rotations;
    return (pvalue - theirs[at]) / Math.sqrt(variance);
  });
}

function assertWithinSamplingError(t, label, ours, theirs, rotations) {
  const { up, down } = theirs;
  const pvalues = theirs.pvalue ?? up.map((p, at) => Math.min(1, 2 * Math.min(p, down[at])));
  const errors = samplingErrors(ours, pvalues, rotations, Boolean(up));
  const worst = Math.max(...errors.map(Math.abs));
  const typical = Math.hypot(...errors) / Math.sqrt(errors.length);
  t.ok(worst < 4.5 && typical < 1.4, `${label}: within sampling error`);
  t.comment(`${label}: ${ours.length} sets, ${typical.toFixed(2)} SE (worst ${worst.toFixed(2)})`);
  const directions = theirs.direction ?? up.map((p, at) => (p < down[at] ? 'up' : 'down'));
  const clear = (_, at) => pvalues[at] < 0.5;
  t.same(
    ours.map((set) => set.direction).filter(clear),
    directions.filter(clear),
    `${label}: directions`,
  );
}

function assertEqual(t, label, ours, theirs) {
  const column = (name) => ours.map((set) => set[name]);
  for (const name of ['pvalue', 'padj']) {
    assertClose(t, column(name), theirs[name], { relative: 1e-6 }, `${label}: ${name}`);
  }
  if (theirs.hits)
    t.same(
      column('drivers').map(({ length }) => length),
      theirs.hits,
      `${label}: hits`,
    );
  else t.same(column('direction'), theirs.direction, `${label}: directions`);
  const worst = Math.max(...column('pvalue').map((p, at) => Math.abs(p / theirs.pvalue[at] - 1)));
  t.comment(
    `${label}: ${ours.length} sets, least p ${Math.min(...theirs.pvalue).toExponential(0)}, worst ${worst.toExponential(1)}`,
  );
}

async function compareWithLimma(t, { datasets, rotations }, answers) {
  for (const [at, data] of datasets.entries()) {
    for (const name of data.methods) {
      const [label, theirs, isRotated] = [
        `${data.name}, ${name}`,
        answers[at][name],
        ROTATED.includes(name),
      ];
      const { sets } = await runMethod(data, name, isRotated && { rotations });
      const ours = theirs.name.map((own) => sets.find((set) => set.name === own));
      t.equal(sets.length, ours.length, `${label}: the same sets`);
      t.same(
        ours.map(({ size }) => size),
        theirs.size,
        `${label}: sizes`,
      );
      if (isRotated) assertWithinSamplingError(t, label, ours, theirs, rotations);
      else assertEqual(t, label, ours, theirs);
    }
  }
}

module.exports = { compareWithLimma, drawSets, enrichInput, EXACT, ROTATED, runMethod };
