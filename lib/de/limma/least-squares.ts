import type { SparseLayout } from './sparse-layout.js';

/**
 * Weighted least squares for one gene after another, without allocating. Givens rotations are as
 * accurate as R's QR where covariates are nearly collinear, and they skip a design's zeros: groups
 * and pairs cost time in proportion to their number, not to its cube.
 */
export class LeastSquares {
  /** Of the last solution, by column of the layout. */
  readonly coefficients: Float64Array;
  /** Of the last solution, by cell. */
  readonly fitted: Float64Array;
  private readonly triangle: Float64Array;
  /** The cosine and the sine of each rotation, in the order made. */
  private readonly rotations: Float64Array;
  /** The first column of each cell that is not zero, or -1. */
  private readonly firstColumn: Int32Array;
  private readonly rootWeights: Float64Array;
  /** All zero between calls. */
  private readonly row: Float64Array;

  /** It starts with every weight at 1. */
  constructor(private readonly layout: SparseLayout) {
    const { cells, triangle, nextColumn, cellOfSample } = layout;
    this.firstColumn = cells.starts
      .slice(0, -1)
      .map((start, cell) => (start < cells.starts[cell + 1] ? cells.columns[start] : -1));
    let steps = 0;
    for (const first of this.firstColumn) {
      for (let column = first; column >= 0; column = nextColumn[column]) steps++;
    }
    this.rotations = new Float64Array(2 * steps);
    this.triangle = new Float64Array(triangle.columns.length);
    this.coefficients = new Float64Array(nextColumn.length);
    this.row = new Float64Array(nextColumn.length);
    this.fitted = new Float64Array(this.firstColumn.length);
    this.rootWeights = new Float64Array(this.firstColumn.length);
    this.factor(new Float64Array(cellOfSample.length).fill(1));
  }

  /** Weights must be positive. */
  factor(weights: Float64Array): void {
    const { rootWeights, row, triangle } = this;
    const { cellOfSample, cells, nextColumn } = this.layout;
    for (let at = 0; at < triangle.length; at++) triangle[at] = 0;
    for (let cell = 0; cell < rootWeights.length; cell++) rootWeights[cell] = 0;
    for (let at = 0; at < weights.length; at++) rootWeights[cellOfSample[at]] += weights[at];
    for (let cell = 0, step = 0; cell < rootWeights.length; cell++) {
      const root = (rootWeights[cell] = Math.sqrt(rootWeights[cell]));
      for (let at = cells.starts[cell]; at < cells.starts[cell + 1]; at++) {
        row[cells.columns[at]] = root * cells.values[at];
      }
      for (let column = this.firstColumn[cell]; column >= 0; column = nextColumn[column]) {
        this.clearColumn(column, step);
        step += 2;
      }
    }
  }

  /** Takes the weights last factored, and returns the weighted sum of squared residuals. */
  solve(values: Float64Array, weights: Float64Array): number {
    const { fitted, coefficients } = this;
    const { cellOfSample, cells } = this.layout;
    for (let cell = 0; cell < fitted.length; cell++) fitted[cell] = 0;
    for (let at = 0; at < values.length; at++) fitted[cellOfSample[at]] += weights[at] * values[at];
    this.rotateSums(fitted);
    this.substituteBack();
    for (let cell = 0; cell < fitted.length; cell++) {
      let value = 0;
      for (let at = cells.starts[cell]; at < cells.starts[cell + 1]; at++) {
        value += cells.values[at] * coefficients[cells.columns[at]];
      }
      fitted[cell] = value;
    }
    let squares = 0;
    for (let at = 0; at < values.length; at++) {
      const residual = values[at] - fitted[cellOfSample[at]];
      squares += weights[at] * residual * residual;
    }
    return squares;
  }

  /** The variance of a contrast of the coefficients, as a multiple of the residual variance. */
  contrastVariance(weights: Float64Array): number {
    const { row } = this;
    for (let at = 0; at < row.length; at++) row[at] = weights[this.layout.coefficientOfColumn[at]];
    return this.squaresOfRow(0, false);
  }

  /** The same for one column's coefficient. */
  unscaledVariance(first: number): number {
    this.row[first] = 1;
    return this.squaresOfRow(first, true);
  }

  private squaresOfRow(first: number, isSparse: boolean): number {
    const { row, triangle } = this;
    const { starts, columns } = this.layout.triangle;
    const { nextColumn } = this.layout;
    let squares = 0;
    for (
      let column = first;
      column >= 0 && column < row.length;
      column = isSparse ? nextColumn[column] : column + 1
    ) {
      const value = row[column] / triangle[starts[column]];
      row[column] = 0;
      squares += value * value;
      for (let at = starts[column] + 1; at < starts[column + 1]; at++) {
        row[columns[at]] -= triangle[at] * value;
      }
    }
    return squares;
  }

  private clearColumn(column: number, step: number): void {
    const { row, triangle } = this;
    const { starts, columns } = this.layout.triangle;
    const diagonal = triangle[starts[column]];
    const length = Math.sqrt(diagonal * diagonal + row[column] * row[column]);
    const cosine = (this.rotations[step] = length > 0 ? diagonal / length : 1);
    const sine = (this.rotations[step + 1] = length > 0 ? row[column] / length : 0);
    triangle[starts[column]] = length;
    row[column] = 0;
    for (let at = starts[column] + 1; at < starts[column + 1]; at++) {
      const kept = triangle[at];
      triangle[at] = cosine * kept + sine * row[columns[at]];
      row[columns[at]] = cosine * row[columns[at]] - sine * kept;
    }
  }

  /** Repeats the rotations on the cells' weighted sums, which leaves the effects in `coefficients`. */
  private rotateSums(sums: Float64Array): void {
    const { coefficients: effects, rotations } = this;
    const { nextColumn } = this.layout;
    for (let column = 0; column < effects.length; column++) effects[column] = 0;
    for (let cell = 0, step = 0; cell < sums.length; cell++) {
      let rest = sums[cell] / this.rootWeights[cell];
      for (let column = this.firstColumn[cell]; column >= 0; column = nextColumn[column]) {
        const kept = effects[column];
        effects[column] = rotations[step] * kept + rotations[step + 1] * rest;
        rest = rotations[step] * rest - rotations[step + 1] * kept;
        step += 2;
      }
    }
  }

  private substituteBack(): void {
    const { coefficients, triangle } = this;
    const { starts, columns } = this.layout.triangle;
    for (let column = coefficients.length - 1; column >= 0; column--) {
      let value = coefficients[column];
      for (let at = starts[column] + 1; at < starts[column + 1]; at++) {
        value -= triangle[at] * coefficients[columns[at]];
      }
      coefficients[column] = value / triangle[starts[column]];
    }
  }
}
