// Simulated experiments for measuring how often samples are flagged, rightly and wrongly.
const { simulateCounts } = require('../../dist/bench/generate/counts.js');
const { CountMatrix } = require('../../dist/lib/index.js');
const { Random } = require('../../dist/bench/generate/random.js');

const labels = (text) => [...text];
const doses = (text, size = 1) => labels(text).map((label) => size * (label === 'b'));
const noise = (random, length, size) => Array.from({ length }, () => size * random.normal());
/** One effect for each level. */
const own = (text, size) =>
  [...new Set(text)].map((level) => labels(text).map((label) => size * (label === level)));

/** `effect` is the condition's size: 1 changes 15% of the genes, with an SD of 1.2 in log2. */
function twoGroups(size, effect, { drift = 0 } = {}) {
  const condition = 'a'.repeat(size) + 'b'.repeat(size);
  return (random) => ({
    formula: '~ condition',
    columns: { condition },
    effects: [doses(condition, effect), noise(random, 2 * size, drift)],
  });
}

function withBatch(batch, effect, { isRecorded = true } = {}) {
  const condition = 'a'.repeat(batch.length / 2) + 'b'.repeat(batch.length / 2);
  return () => ({
    formula: isRecorded ? '~ batch + condition' : '~ condition',
    columns: isRecorded ? { condition, batch } : { condition },
    effects: [doses(condition, effect), doses(batch, 2)],
  });
}

function paired(subjects, effect) {
  const condition = 'a'.repeat(subjects) + 'b'.repeat(subjects);
  const subject = 'pqrstuvw'.slice(0, subjects).repeat(2);
  return () => ({
    formula: '~ subject + condition',
    columns: { condition, subject },
    effects: [doses(condition, effect), ...own(subject, 1.2)],
  });
}

function manyGroups(condition, effect) {
  return () => ({
    formula: '~ condition',
    columns: { condition },
    effects: own(condition, effect),
  });
}

const SCENARIOS = {
  '3 + 3, no effect': twoGroups(3, 0),
  '3 + 3, weak effect': twoGroups(3, 0.3),
  '3 + 3, clear effect': twoGroups(3, 1),
  '6 + 6, weak effect': twoGroups(6, 0.3),
  '6 + 6, clear effect': twoGroups(6, 1),
  '20 + 20, weak effect': twoGroups(20, 0.3),
  '3 + 3, weak effect, strong hidden gradient': twoGroups(3, 0.3, { drift: 1 }),
  '6 + 6, clear effect, hidden gradient': twoGroups(6, 1, { drift: 0.5 }),
  '4 + 4, weak effect, strong batch': withBatch('aaababbb', 0.3),
  '4 + 4, clear effect, strong batch': withBatch('abababab', 1),
  '4 + 4, clear effect, strong hidden batch': withBatch('aaababbb', 1, { isRecorded: false }),
  '4 + 4, no effect, strong hidden batch': withBatch('aaababbb', 0, { isRecorded: false }),
  '3 pairs, no effect': paired(3, 0),
  '4 pairs, weak effect': paired(4, 0.3),
  '4 pairs, clear effect': paired(4, 1),
  '4 groups of 3, clear effects': manyGroups('aaabbbcccddd', 1),
  '5 groups of 2, weak effects': manyGroups('aabbccddee', 0.3),
};

/** With `swap`, the first samples of conditions a and b have each other's condition. */
function simulate(name, seed, { swap = false, genes = 2000 } = {}) {
  const { formula, columns, effects } = SCENARIOS[name](new Random(seed));
  const { geneIds, sampleNames, counts } = simulateCounts({ genes, effects, seed });
  const samples = Object.fromEntries(
    Object.entries(columns).map(([key, text]) => [key, labels(text)]),
  );
  const swapped = swap ? [0, samples.condition.indexOf('b')] : [];
  swapped.forEach((sample, at) => (samples.condition[sample] = 'ba'[at]));
  const matrix = new CountMatrix({ geneIds, sampleNames, counts, samples });
  return { matrix, formula, swapped: swapped.map((at) => sampleNames[at]) };
}

module.exports = { SCENARIOS, simulate };
