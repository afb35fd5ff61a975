const { Random } = require('../../dist/bench/generate/random.js');

const random = new Random(7);
const genes = 36;
const groups = ['a', 'b', 'c', 'a', 'b', 'c', 'a'];
const SPREADS = { a: 1, b: 1.3, c: 0.9 };

// One decimal leaves ties.
const values = groups.flatMap((group) =>
  Array.from({ length: genes }, () => Math.round(50 + 10 * SPREADS[group] * random.normal()) / 10),
);

exports.input = { genes, groups, values };
