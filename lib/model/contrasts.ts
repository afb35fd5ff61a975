// A contrast is given as weights of the design's coefficients. These are its other forms.
import { multiplySparse } from '../math/sparse-matrix.js';
import type { Layout } from './layout.js';
import { LeastSquares } from './least-squares.js';

/** As weights of the coefficients that are fitted, which are those of the conditioned columns. */
export function fittedContrast(layout: Layout, weights: ArrayLike<number>): Float64Array {
  const { starts, columns, values } = layout.elimination.filledCoefficients;
  const fitted = new Float64Array(layout.columns);
  for (let given = 0; given < weights.length; given++) {
    for (let at = starts[given]; at < starts[given + 1]; at++) {
      fitted[columns[at]] += weights[given] * values[at];
    }
  }
  return fitted;
}

/** As weights of the cells' predictions. */
export function contrastOfCells(layout: Layout, weights: ArrayLike<number>): Float64Array {
  const solution = fittedContrast(layout, weights);
  const influences = new Float64Array(layout.cells);
  new LeastSquares(layout).equations.solve(solution);
  multiplySparse(layout.rows, solution, influences);
  return influences.map((influence, cell) => influence * layout.cellSizes[cell]);
}

/** As weights of the samples' values, which then add up to its estimate by ordinary least squares. */
export function contrastOfSamples(layout: Layout, weights: ArrayLike<number>): Float64Array {
  const ofCells = contrastOfCells(layout, weights);
  return Float64Array.from(layout.cellOfSample, (cell) => ofCells[cell] / layout.cellSizes[cell]);
}
