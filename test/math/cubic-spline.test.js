const t = require('tap');
const { CubicSpline } = require('../../dist/lib/math/cubic-spline.js');
const { assertClose } = require('../support/closeness.js');

function peakOf(points, curve) {
  const x = Float64Array.from({ length: points }, (_, at) => at);
  return new CubicSpline(x).fit(x.map((each) => curve(each))).peak();
}

t.test('the peak of a cubic is found exactly, in the end pieces too', async (t) => {
  for (const points of [4, 5, 21]) {
    const peaks = [0.3, 1, 1.62, points - 1.2];
    const found = peaks.map((at) => peakOf(points, (x) => 0.01 * (x - at) ** 3 - (x - at) ** 2));
    assertClose(t, found, peaks, { absolute: 1e-10 }, `${points} points`);
  }
});

t.test('a curve without a peak has its maximum at an end', async (t) => {
  t.strictSame(
    [Math.sqrt, (x) => -x, () => 0].map((curve) => peakOf(11, curve)),
    [10, 0, 0],
  );
});
