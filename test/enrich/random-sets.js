// Sets for which the null hypothesis of a competitive test holds by construction.
const { Random } = require('../../dist/bench/generate/random.js');

function randomSets(pool, size, count, prefix = 'set') {
  const random = new Random(pool.length + size);
  return Array.from({ length: count }, (_, at) => {
    const genes = new Set();
    while (genes.size < size) genes.add(pool[random.below(pool.length)]);
    return { name: `${prefix} ${at}`, genes: [...genes] };
  });
}

function rateOf({ sets }) {
  return sets.filter(({ pvalue }) => pvalue <= 0.05).length / sets.length;
}

module.exports = { randomSets, rateOf };
