const t = require('tap');
const { adjustPValues } = require('../../dist/lib/math/adjust-p-values.js');
const cholesky = require('../../dist/lib/math/cholesky.js');
const dense = require('../../dist/lib/math/dense-matrix.js');
const tails = require('../../dist/lib/math/distributions.js');
const gamma = require('../../dist/lib/math/gamma.js');
const { logGammaTail } = require('../../dist/lib/math/incomplete-integrals.js');
const { ascendingOrder, quantile, ranks } = require('../../dist/lib/math/order-statistics.js');
const { QrDecomposition } = require('../../dist/lib/math/qr.js');
const quantiles = require('../../dist/lib/math/quantiles.js');
const { recorded } = require('../peers/ask-r.js');
const { assertClose } = require('../support/closeness.js');

const { input, answer } = recorded(require.resolve('./functions.peer.js'));

function equalsR(t, name, points, compute, tolerance = { relative: 1e-11, absolute: 1e-300 }) {
  const values = points.map((point) => compute(...[point].flat()));
  assertClose(t, values, answer[name], tolerance, name);
}

t.test('the gamma functions equal R', async (t) => {
  for (const name of ['logGamma', 'digamma', 'trigamma', 'tetragamma']) {
    equalsR(t, name, input.positive, gamma[name]);
  }
  equalsR(t, 'logBeta', input.pairs, gamma.logBeta);
});

t.test('tails equal R, far out too', async (t) => {
  equalsR(t, 'normal', input.z, tails.logNormalAbove);
  equalsR(t, 't', input.t, tails.logTAbove);
  equalsR(t, 'fAbove', input.f, tails.fAbove);
  equalsR(t, 'fBelow', input.f, (...point) => Math.exp(tails.logFBelow(...point)));
  equalsR(t, 'gamma', input.gamma, (ratio, shape) => logGammaTail(ratio * shape, shape, true));
});

t.test('quantiles equal R', async (t) => {
  equalsR(t, 'normalQuantile', input.logP, quantiles.normalQuantileAbove);
  equalsR(t, 'tQuantile', input.logP, (logP) => quantiles.tQuantileAbove(logP, 7.3));
  equalsR(t, 'chiSquaredQuantile', input.chiSquaredQuantiles, (logP, df) =>
    quantiles.chiSquaredQuantile(logP, df, false),
  );
  // R finds a small F as the distance of a beta variable from 1.
  const tolerance = { relative: 1e-11, absolute: 1e-13 };
  equalsR(
    t,
    'fQuantile',
    input.fQuantiles,
    (...point) => quantiles.fQuantile(...point, true),
    tolerance,
  );
});

t.test('order statistics equal R', async (t) => {
  equalsR(t, 'quantiles', [0, 1, 2, 3, 4, 5, 6, 7, 8], (eighths) =>
    quantile(input.sample, eighths / 8),
  );
  t.strictSame([...ascendingOrder(input.sample)], answer.order);
  t.strictSame([...ranks(input.sample)], answer.ranks);
});

t.test('adjusted p-values equal p.adjust', async (t) => {
  const pValues = input.pValues.map((p) => p ?? NaN);
  for (const [method, expected] of Object.entries(answer.adjusted)) {
    assertClose(t, adjustPValues(pValues, method), expected, { relative: 1e-13 }, method);
  }
  t.throws(() => adjustPValues([0.1, 2]), /index 1 is 2/);
  t.throws(() => adjustPValues([0.1, null]), /index 1 is null/);
});

t.test('least squares and Cholesky equal R', async (t) => {
  const x = dense.denseMatrix(6, 5, (row, column) => input.columns[column][row]);
  const qr = new QrDecomposition(x);
  const tolerance = { relative: 1e-11 };
  assertClose(t, qr.solve(input.response), answer.coefficients, tolerance, 'coefficients');
  assertClose(t, qr.residuals(input.response), answer.residuals, tolerance, 'residuals');

  const independent = dense.selectColumns(x, qr.independent);
  const { data } = dense.multiply(dense.transpose(independent), independent);
  t.ok(cholesky.factorCholesky(data, 4));
  const solution = Float64Array.from(input.response.slice(0, 4));
  cholesky.solveCholesky(data, 4, solution);
  assertClose(t, solution, answer.solution, tolerance, 'solution');
  const logDeterminant = 2 * Math.log(data[0] * data[5] * data[10] * data[15]);
  assertClose(t, logDeterminant, answer.logDeterminant, tolerance, 'determinant');
});
