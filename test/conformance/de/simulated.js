// Seeded designs that cover the hard cases. Levels sort in their order of appearance.
const { simulateCounts } = require('../../../dist/bench/generate/counts.js');
const { Random } = require('../../../dist/bench/generate/random.js');

const range = (length, valueAt) => Array.from({ length }, (_, at) => valueAt(at));
const groups = (...sizes) => sizes.flatMap((size, at) => range(size, () => 'abcdef'[at]));
const cycle = (length, period, prefix) =>
  range(length, (at) => prefix + String((at % period) + 1).padStart(2, '0'));

/** A factor has an effect for each level but the first, and a covariate has one. */
function effectsOf(column) {
  if (typeof column[0] === 'number') {
    const [least, most] = [Math.min(...column), Math.max(...column)];
    return [column.map((value) => (value - least) / (most - least))];
  }
  return [...new Set(column)].slice(1).map((level) => column.map((cell) => Number(cell === level)));
}

/** Applies `change(count, gene, sample)` to every count. */
function editCounts({ counts, geneIds }, change) {
  const genes = geneIds.length;
  counts.forEach((count, at) => (counts[at] = change(count, at % genes, Math.floor(at / genes))));
}

const silence = (levels, everyNth) => (data) =>
  editCounts(data, (count, gene, sample) =>
    gene % everyNth === 0 && levels.includes(data.samples.condition[sample]) ? 0 : count,
  );

function addOutliers(data) {
  const samples = data.sampleNames.length;
  editCounts(data, (count, gene, sample) => {
    if (gene % 17 !== 0) return count;
    if (gene % samples === sample) return 40 * count + 300;
    return gene % 5 === 0 ? 0 : count;
  });
}

function zeroInEveryGene(data) {
  editCounts(data, (count, gene, sample) =>
    gene % data.sampleNames.length === sample ? 0 : count,
  );
}

/** Scales some genes until their largest count is R's largest integer. */
function addHugeCounts(data) {
  const genes = data.geneIds.length;
  const largest = range(genes, (gene) =>
    Math.max(...data.sampleNames.map((_, sample) => data.counts[sample * genes + gene])),
  );
  editCounts(data, (count, gene) =>
    gene % 25 === 0 && count > 0 ? Math.floor((count / largest[gene]) * (2 ** 31 - 1)) : count,
  );
}

function varyDepths(data) {
  editCounts(data, (count, _, sample) => Math.round(count * [0.03, 1, 6, 0.3][sample % 4]));
}

/** As from imported transcripts: lengths that differ among samples, and fractional counts. */
function addLengths(data) {
  const random = new Random(7);
  const genes = data.geneIds.length;
  const typical = range(genes, () => random.logNormal(1800, 0.6));
  const stretch = data.counts.map(() => random.logNormal(1, 0.2));
  data.averageLengths = stretch.map((factor, at) => Math.round(factor * typical[at % genes]));
  data.counts = data.counts.map((count, at) => Math.round(4 * count * stretch[at]) / 4);
}

const twoGroups = (first, second, rest) => ({
  samples: { condition: groups(first, second) },
  ...rest,
});
const blocked = (name, size, blocks, rest) => ({
  samples: { [name]: cycle(2 * size, blocks, name[0]), condition: groups(size, size) },
  formula: `~ ${name} + condition`,
  reduced: `~ ${name}`,
  ...rest,
});
const AGES = [23, 61, 35, 48, 70, 29, 55, 41, 66, 32];

const DESIGNS = {
  '2 against 2': twoGroups(2, 2),
  '3 against 2': twoGroups(3, 2),
  '2 against 1': twoGroups(2, 1),
  '3 against 3': twoGroups(3, 3, { genes: 2000 }),
  '5 against 4': twoGroups(5, 4),
  'three groups': { samples: { condition: groups(3, 3, 3) }, contrast: ['condition', 'c', 'b'] },
  'no intercept': {
    samples: { condition: groups(3, 3, 3) },
    formula: '~ 0 + condition',
    contrast: ['condition', 'c', 'a'],
  },
  batches: blocked('batch', 6, 3),
  'three pairs': blocked('patient', 3, 3),
  'six pairs': blocked('patient', 6, 6),
  interaction: {
    samples: { genotype: cycle(12, 2, 'g'), condition: groups(6, 6) },
    formula: '~ genotype + condition + genotype:condition',
    reduced: '~ genotype + condition',
    contrast: 'genotypeg02:conditionb',
    moreEffects: [range(12, (at) => Number(at >= 6 && at % 2 === 1))],
  },
  'adjusted for a covariate': {
    samples: { age: AGES, condition: groups(5, 5) },
    formula: '~ age + condition',
    reduced: '~ age',
  },
  'slope of a covariate': {
    samples: { dose: [0, 0.25, 0.5, 1, 1.5, 2, 3, 4] },
    formula: '~ dose',
    contrast: 'dose',
  },
  '70 levels': {
    samples: { line: cycle(140, 70, 'l') },
    formula: '~ line',
    contrast: ['line', 'l70', 'l02'],
    genes: 150,
  },
  'a group all zero': twoGroups(4, 4, { edit: silence(['b'], 9) }),
  'both contrasted groups all zero': {
    samples: { condition: groups(3, 3, 3) },
    edit: silence(['a', 'b'], 11),
  },
  'a zero in every gene': twoGroups(4, 4, { edit: zeroInEveryGene }),
  'counts near 2^31': twoGroups(3, 3, { edit: addHugeCounts }),
  'twenty genes': twoGroups(3, 3, { genes: 20, changedShare: 0.4, effectSize: 2.5 }),
  'tiny p-values': twoGroups(6, 6, { medianCount: 3000, dispersion: 0.004, effectSize: 2.5 }),
  'outliers in small groups': twoGroups(4, 3, { edit: addOutliers }),
  'outliers in large groups': twoGroups(8, 7, { edit: addOutliers }),
  'outliers in unequal groups': twoGroups(9, 4, { edit: addOutliers }),
  'low counts': twoGroups(4, 4, { genes: 2000, medianCount: 2 }),
  'high dispersion': twoGroups(5, 5, { dispersion: 0.8 }),
  'unequal depths': twoGroups(4, 4, { edit: varyDepths }),
  'length offsets': twoGroups(4, 4, { edit: addLengths }),
  'nothing changed': twoGroups(3, 3, { changedShare: 0 }),
};

function simulate(name, seed) {
  const {
    samples,
    formula = '~ condition',
    reduced = '~ 1',
    contrast = ['condition', 'b', 'a'],
    moreEffects = [],
    edit,
    ...settings
  } = DESIGNS[name];
  const effects = [...Object.values(samples).flatMap(effectsOf), ...moreEffects];
  const simulation = { genes: 1000, effects, seed, ...settings };
  const { geneIds, sampleNames, counts } = simulateCounts(simulation);
  const data = { name, geneIds, sampleNames, counts, samples, formula, reduced, contrast };
  edit?.(data);
  return data;
}

/** All of them, or those named. */
function simulatedDatasets(...names) {
  const all = Object.keys(DESIGNS);
  return (names.length > 0 ? names : all).map((name) => simulate(name, all.indexOf(name) + 1));
}

module.exports = { simulatedDatasets };
