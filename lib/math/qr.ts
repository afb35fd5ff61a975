import { columnOf, type DenseMatrix, denseMatrix } from './dense-matrix.js';

/** A column that shrinks by this much depends on those before it. It is lm's tolerance. */
export const DEPENDENCE = 1e-7;

export function lengthFrom(values: Float64Array, start = 0): number {
  let squares = 0;
  for (let at = start; at < values.length; at++) squares += values[at] ** 2;
  return Math.sqrt(squares);
}

/**
 * Householder's QR decomposition. Columns keep their order, and those that depend on earlier ones
 * are passed over, so the same coefficients are inestimable as in R.
 */
export class QrDecomposition {
  /** The columns that are independent of those before them. Their number is the rank. */
  readonly independent: number[] = [];
  /** Unit vectors, each zero before its own index. */
  private readonly reflections: Float64Array[] = [];
  /** The columns of R. */
  private readonly triangle: Float64Array[] = [];
  private columns = 0;

  constructor(matrix: DenseMatrix) {
    for (let column = 0; column < matrix.columns; column++) this.append(columnOf(matrix, column));
  }

  append(column: Float64Array): void {
    const { rank } = this;
    const position = this.columns++;
    const values = this.rotate(column.slice());
    const remaining = lengthFrom(values, rank);
    if (!(remaining > DEPENDENCE * lengthFrom(column))) return;
    const diagonal = values[rank] < 0 ? remaining : -remaining;
    this.triangle.push(Float64Array.of(...values.subarray(0, rank), diagonal));
    values.fill(0, 0, rank);
    values[rank] -= diagonal;
    const length = lengthFrom(values, rank);
    this.reflections.push(values.map((value) => value / length));
    this.independent.push(position);
  }

  get rank(): number {
    return this.independent.length;
  }

  /** Multiplies by Q' in place. The first `rank` results are effects; the rest are residual. */
  rotate(values: Float64Array): Float64Array {
    for (let step = 0; step < this.rank; step++) this.reflect(step, values);
    return values;
  }

  /** Multiplies by Q in place. */
  rotateBack(values: Float64Array): Float64Array {
    for (let step = this.rank - 1; step >= 0; step--) this.reflect(step, values);
    return values;
  }

  /** Least squares. A dependent column gets NaN. */
  solve(response: ArrayLike<number>): Float64Array {
    const effects = this.rotate(new Float64Array(response));
    const coefficients = new Float64Array(this.columns).fill(NaN);
    for (let step = this.rank - 1; step >= 0; step--) {
      const column = this.triangle[step];
      const coefficient = effects[step] / column[step];
      coefficients[this.independent[step]] = coefficient;
      for (let row = 0; row < step; row++) effects[row] -= column[row] * coefficient;
    }
    return coefficients;
  }

  residuals(response: ArrayLike<number>): Float64Array {
    return this.rotateBack(this.rotate(new Float64Array(response)).fill(0, 0, this.rank));
  }

  /** R, of the independent columns. */
  upperTriangle(): DenseMatrix {
    const { rank, triangle } = this;
    return denseMatrix(rank, rank, (row, column) => (row > column ? 0 : triangle[column][row]));
  }

  private reflect(step: number, values: Float64Array): void {
    const normal = this.reflections[step];
    let product = 0;
    for (let at = step; at < normal.length; at++) product += normal[at] * values[at];
    for (let at = step; at < normal.length; at++) values[at] -= 2 * product * normal[at];
  }
}
