const fc = require('fast-check');
const t = require('tap');
const { factorCholesky, solveCholesky } = require('../../dist/lib/math/cholesky.js');
const { denseMatrix, identity } = require('../../dist/lib/math/dense-matrix.js');
const { createLayout } = require('../../dist/lib/model/layout.js');
const { NormalEquations } = require('../../dist/lib/model/normal-equations.js');

function layoutOf(rows) {
  const matrix = denseMatrix(rows.length, rows[0].length, (at, column) => rows[at][column]);
  return createLayout(matrix, { matrix, transform: identity(matrix.columns) });
}

t.test('the equations of any sparse design are those of the dense matrix', async (t) => {
  const size = 6;
  const row = fc.array(fc.constantFrom(0, 0, 0, 1, 1, -2.5), { minLength: size, maxLength: size });
  const property = fc.property(fc.array(row, { minLength: 1, maxLength: 9 }), (rows) => {
    const layout = layoutOf(rows);
    const equations = new NormalEquations(layout, new Float64Array(size).fill(0.3));
    const { data } = denseMatrix(size, size, (i, j) =>
      rows.reduce((sum, x) => sum + x[i] * x[j], i === j ? 0.3 : 0),
    );
    const [sparse, dense] = [Float64Array.from(rows[0]), Float64Array.from(rows[0])];
    equations.factor(layout.cellSizes);
    equations.solve(sparse);
    factorCholesky(data, size);
    solveCholesky(data, size, dense);
    const gaps = [
      ...sparse.map((value, at) => value - dense[at]),
      dense.reduce(
        (rest, _, at) => rest - 2 * Math.log(data[at * size + at]),
        equations.logDeterminant(),
      ),
      dense.reduce((rest, value, at) => rest - value * rows[0][at], equations.cellVariance(0)),
    ];
    return gaps.every((gap) => Math.abs(gap) < 1e-10);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 200 }));
});

t.test('the leverages add up to the rank, which a cell without weight lowers', async (t) => {
  const layout = layoutOf([
    [1, 0, 0],
    [1, 1, 0],
    [1, 0, 1],
  ]);
  const equations = new NormalEquations(layout);
  for (const [weights, rank] of [
    [[2, 3, 5], 3],
    [[2, 0, 5], 2],
  ]) {
    t.equal(equations.factor(Float64Array.from(weights)), rank);
    const total = weights.reduce(
      (sum, weight, cell) => sum + weight * equations.cellVariance(cell),
      0,
    );
    t.ok(Math.abs(total - rank) < 1e-12);
  }
});
