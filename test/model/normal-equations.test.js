const assert = require('node:assert/strict');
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

function cellVariances(equations, { cells }) {
  const variances = new Float64Array(cells);
  equations.cellVariances(variances);
  return variances;
}

t.test('a small layout gives the same numbers, written out or not', async (t) => {
  const row = fc.array(fc.constantFrom(0, 0, 1, 1, -2.5, 1e-7 / 3), { minLength: 5, maxLength: 5 });
  const property = fc.property(fc.array(row, { minLength: 1, maxLength: 9 }), (rows) => {
    const layout = layoutOf(rows);
    const [unrolled, planned] = [new NormalEquations(layout), new NormalEquations(layout)];
    assert.ok(unrolled.unrolled);
    planned.unrolled = undefined;
    const [first, second] = [unrolled, planned].map((equations) => {
      const sums = layout.cellSizes.map((_, cell) => Math.sin(cell));
      const rank = equations.factor(layout.cellSizes.map((_, cell) => (cell % 4) / 7));
      const numbers = [rank, equations.project(sums), ...sums, ...equations.diagonal];
      // Adding zero makes -0 into 0.
      return [...numbers, ...cellVariances(equations, layout)].map((value) => value + 0);
    });
    assert.deepEqual(first, second);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 200 }));
});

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
      dense.reduce(
        (rest, value, at) => rest - value * rows[0][at],
        cellVariances(equations, layout)[0],
      ),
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
      (sum, weight, cell) => sum + weight * cellVariances(equations, layout)[cell],
      0,
    );
    t.ok(Math.abs(total - rank) < 1e-12);
  }
});
