const { Random } = require('../../dist/bench/generate/random.js');

/** Log values with a group effect and a batch effect, in groups and batches of unequal sizes. */
function generatedCase({ genes, samples, top, seed }) {
  const random = new Random(seed);
  const indices = Array.from({ length: samples }, (_, at) => at);
  const group = indices.map((at) => (at < 0.4 * samples ? 'a' : 'b'));
  const batch = indices.map((at) => 'xyzx'[at % 4]);
  const values = new Float64Array(genes * samples);
  for (let gene = 0; gene < genes; gene++) {
    const [level, change, shift] = [3, 1, 0.5].map((size) => size * random.normal());
    for (const at of indices) {
      const effects = change * (group[at] === 'b') + shift * (batch[at] === 'x');
      values[at * genes + gene] = 6 + level + effects + 0.4 * random.normal() ** 3;
    }
  }
  const covariate = indices.map(() => 2 + random.normal());
  return { name: `${genes} x ${samples}`, top, batch, group, covariate, values };
}

const cases = [
  generatedCase({ genes: 301, samples: 9, top: 30, seed: 1 }),
  generatedCase({ genes: 40, samples: 12, top: 40, seed: 2 }),
];

module.exports = { generatedCase, input: { cases } };
