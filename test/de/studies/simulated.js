// Seeded studies with donors, a poor sample, a hidden batch or spike-ins, as data sets of
// conformance/de/datasets.js. `truth` has each gene's log2 fold change in the tested contrast.
const { simulateCounts } = require('../../../dist/bench/generate/counts.js');

const range = (length, valueAt) => Array.from({ length }, (_, at) => valueAt(at));
const indicator = (column, level, dose = 1) => column.map((cell) => dose * (cell === level));
const eachLevel = (column, dose) =>
  [...new Set(column)].map((level) => indicator(column, level, dose));
const halves = (length) => range(length, (at) => (2 * at < length ? 'a' : 'b'));

/** Half of the donors have each condition, and a donor's samples are at successive times. */
function donors(sizes, more = []) {
  const rows = sizes.flatMap((size, donor) => range(size, (time) => ({ donor, time })));
  const samples = {
    donor: rows.map(({ donor }) => `d${donor + 10}`),
    condition: rows.map(({ donor }) => halves(sizes.length)[donor]),
    time: rows.map(({ time }) => `t${time}`),
  };
  return {
    samples,
    formula: '~ time + condition',
    reduced: '~ condition',
    block: 'donor',
    effects: [indicator(samples.condition, 'b'), indicator(samples.time, 't1')],
    randomEffects: [...eachLevel(samples.donor, 0.45), ...more.map((make) => make(rows.length))],
  };
}

const poorSample = (length) => range(length, (at) => (at === 1 ? 1 : 0));

function twoGroups(length, rest) {
  const condition = halves(length);
  return { samples: { condition }, effects: [indicator(condition, 'b')], ...rest };
}

/** A third of one group and two thirds of the other are in the batch. */
const lopsided = (length) => range(length, (at) => 0.6 * ((at % 3 === 0) === 2 * at < length));

function nested() {
  const condition = range(14, (at) => (at < 6 ? 'a' : 'b'));
  const samples = {
    condition,
    number: range(14, (at) => `n${1 + (((at < 6 ? at : at - 6) / 2) | 0)}`),
    time: range(14, (at) => `t${at % 2}`),
  };
  return {
    samples,
    formula: '~ condition + condition:number + condition:time',
    reduced: '~ condition + condition:number',
    contrast: 'conditionb:timet1',
    effects: [range(14, (at) => Number(at >= 6 && at % 2 === 1))],
    randomEffects: eachLevel(
      range(14, (at) => at >> 1),
      0.45,
    ),
  };
}

function timeCourse() {
  const hour = range(18, (at) => [0, 2, 6, 12, 24, 48][at % 6]);
  return {
    samples: { hour },
    formula: '~ ns(hour, df = 3)',
    contrast: 'ns(hour, df = 3)3',
    effects: [hour.map((each) => Math.sin((Math.PI * each) / 48))],
  };
}

/** Every gene but the 60 spike-ins has doubled, so these get half of their share of the reads. */
function addSpikeIns({ geneIds, counts, samples, truth }) {
  const genes = geneIds.length;
  const spikeIns = range(genes, (gene) => gene).filter((gene) => truth[gene] === 0);
  truth.forEach((change, gene) => (truth[gene] = change + 1));
  spikeIns.slice(0, 60).forEach((gene, at) => {
    geneIds[gene] = `ERCC-${String(at + 1).padStart(5, '0')}`;
    truth[gene] = 0;
    samples.condition.forEach((level, sample) => {
      if (level === 'a') counts[sample * genes + gene] *= 2;
    });
  });
}

const STUDIES = {
  'two groups': twoGroups(8),
  'large groups': twoGroups(16),
  'donors at three times': donors(range(8, () => 3)),
  'donors with gaps': donors([3, 1, 2, 4, 2, 3, 1, 2]),
  'four pairs': donors([2, 2, 2, 2]),
  'donors and a poor sample': donors(
    range(8, () => 3),
    [poorSample],
  ),
  'forty donors': donors(
    range(40, () => 2),
    [poorSample],
  ),
  'a poor sample': twoGroups(8, { randomEffects: [poorSample(8)] }),
  'a poor sample of six': twoGroups(6, { randomEffects: [poorSample(6)] }),
  'a hidden batch': twoGroups(12, { randomEffects: [lopsided(12)] }),
  'two hidden batches': twoGroups(24, {
    randomEffects: [lopsided(24), range(24, (at) => 0.4 * (at % 2))],
  }),
  'spike-ins': twoGroups(8, { edit: addSpikeIns }),
  'nested patients': nested(),
  'a time course': timeCourse(),
  'donors and a hidden batch': donors(
    range(8, () => 3),
    [(length) => range(length, (at) => 0.6 * (at % 5 === 0 || at > 17))],
  ),
};

/** `settings` are those of simulateCounts. With `isNull`, the tested effect changes no gene. */
function simulateStudy(name, { isNull, ...settings } = {}) {
  const { effects, randomEffects, edit, ...study } = STUDIES[name];
  const seed = Object.keys(STUDIES).indexOf(name) + 1;
  const [tested, ...others] = effects;
  const { log2FoldChanges, ...table } = simulateCounts({
    ...{ genes: 2000, seed, randomEffects, ...settings },
    effects: [isNull ? tested.map(() => 0) : tested, ...others],
  });
  const truth = log2FoldChanges[0].map((change) => (isNull ? 0 : change));
  const defaults = { formula: '~ condition', reduced: '~ 1', contrast: ['condition', 'b', 'a'] };
  const data = { name, ...table, ...defaults, ...study, truth };
  edit?.(data);
  return data;
}

module.exports = { simulateStudy };
