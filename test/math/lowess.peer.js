const { Random } = require('../../dist/bench/generate/random.js');

const random = new Random(3);
const rounded = (value) => Math.round(value * 1e4) / 1e4;

function scatter(length, drawX, options, noise = () => random.normal() / (random.next() + 0.1)) {
  const x = Array.from({ length }, (_, at) => rounded(drawX(at)));
  return { x, y: x.map((value, at) => rounded(Math.sin(value) + noise(at, value))), options };
}

const normal = () => random.normal();

exports.input = {
  defaults: scatter(400, normal, {}),
  'no iterations': scatter(100, normal, { span: 0.3, iterations: 0 }),
  'every point fitted': scatter(100, normal, { span: 0.29, delta: 0 }),
  'a wide delta': scatter(100, normal, { span: 0.5, delta: 0.7 }),
  'ties wider than the window': scatter(120, () => random.below(4), { span: 0.1 }),
  'some ties': scatter(120, () => random.below(40), { span: 0.2, delta: 2 }),
  'a tight cluster': scatter(90, (at) => (at < 60 ? random.next() / 50 : at), { span: 0.3 }),
  'most residuals zero': scatter(60, normal, { span: 0.2 }, (at, x) => (at ? 1 : 9) - Math.sin(x)),
  'a window of two': scatter(9, normal, { span: 0.01, iterations: 0 }),
  'one x': scatter(7, () => 2, {}),
  'twenty points': scatter(20, normal, { span: 0.5 }),
  'two points': scatter(2, normal, {}),
  'one point': scatter(1, normal, {}),
};
