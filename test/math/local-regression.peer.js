const { Random } = require('../../dist/bench/generate/random.js');

const random = new Random(3);

function cloud(length, drawX) {
  const x = Array.from({ length }, drawX);
  const y = x.map((value) => Math.sin(value) + 0.1 * value ** 2 + 0.3 * random.normal());
  const [least, greatest] = [Math.min(...x), Math.max(...x)];
  const at = Array.from(
    { length: 25 },
    (_, step) => least + ((step - 3) / 18.1) * (greatest - least),
  );
  return { x, y, at, weights: x.map(() => random.logNormal(1, 1.5)) };
}

const clouds = [
  cloud(500, () => random.logNormal(1, 0.7)),
  cloud(90, () => 3 * random.normal()),
  cloud(20, () => 5 * random.next()),
  cloud(300, () => Math.round(8 * random.normal()) / 4),
];

exports.input = {
  cases: clouds.flatMap(({ weights, ...points }) =>
    [0, 1, 2].flatMap((degree) => [
      { ...points, degree, span: 0.7, weights },
      ...[0.29, 1, 1.4].map((span) => ({ ...points, degree, span })),
    ]),
  ),
};
