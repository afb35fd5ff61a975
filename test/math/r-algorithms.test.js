const t = require('tap');
const { minimiseInBox } = require('../../dist/lib/math/bounded-minimum.js');
const { CubicSpline } = require('../../dist/lib/math/cubic-spline.js');
const { loess } = require('../../dist/lib/math/loess.js');
const { MersenneTwister } = require('../../dist/lib/math/mersenne-twister.js');
const { drawExponential, drawNormal, gammaSampler } = require('../../dist/lib/math/variates.js');
const { recorded } = require('../peers/ask-r.js');
const { assertClose } = require('../support/closeness.js');

const { input, answer } = recorded(require.resolve('./r-algorithms.peer.js'));
const EXACT = { absolute: 1e-10, relative: 1e-10 };
const ROUGH = { absolute: 1e-6, relative: 1e-6 };

function seeded(samplerOf) {
  const draws = Array.from({ length: input.draws }, samplerOf(new MersenneTwister(input.seed)));
  return input.positions.map((at) => draws[at]);
}

t.test("repeats R's random streams", async (t) => {
  const streamOf = (draw) => seeded((random) => () => draw(random));
  assertClose(
    t,
    streamOf((random) => random.next()),
    answer.uniform,
    EXACT,
    'uniform',
  );
  assertClose(t, streamOf(drawNormal), answer.normal, ROUGH, 'normal');
  assertClose(t, streamOf(drawExponential), answer.exponential, EXACT, 'exponential');
  const gammas = input.shapes.map((shape) => seeded((random) => gammaSampler(random, shape)));
  assertClose(t, gammas, answer.gamma, ROUGH, 'gamma');
});

t.test('draws the curves of loess and splinefun', async (t) => {
  const [x, y] = [input.x, input.y].map((values) => Float64Array.from(values));
  assertClose(t, input.inside.map(loess(x, y, 0.2)), answer.loess, EXACT, 'loess');
  const fitted = new CubicSpline(x).fit(y);
  const spline = [...input.inside, ...input.outside].map((at) => fitted.valueAt(at));
  assertClose(t, spline, answer.spline, EXACT, 'spline');
});

t.test("stops where optim's L-BFGS-B does", async (t) => {
  const rosenbrock = (p) =>
    p
      .slice(1)
      .reduce((sum, next, at) => sum + 100 * (next - p[at] ** 2) ** 2 + (1 - p[at]) ** 2, 0);
  for (const [at, { start, bound }] of input.boxes.entries()) {
    const point = Float64Array.from(start);
    t.ok(minimiseInBox(rosenbrock, point, bound), 'converges');
    assertClose(t, point, answer.minima[at], ROUGH, `from ${start}`);
  }
});
