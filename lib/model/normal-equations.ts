import { multiplySparse, type SparseMatrix } from '../math/sparse-matrix.js';
import type { Layout } from './layout.js';
import { unrollEquations, type UnrolledEquations } from './unrolled-equations.js';

/** A pivot that shrinks by this much is rounding error. */
const VANISHED = 1e-14;

/** Of the values that are not zero. One logarithm serves many, while their product stays in range. */
export function logOfProduct(values: Float64Array): number {
  let logarithm = 0;
  let product = 1;
  for (let at = 0; at < values.length; at++) {
    if (values[at] !== 0) product *= values[at];
    if (product > 1e-100 && product < 1e100) continue;
    logarithm += Math.log(product);
    product = 1;
  }
  return logarithm + Math.log(product);
}

/**
 * A = X'WX plus a ridge, for a weight in each cell of a layout. It is factored as LDL', for gene
 * after gene and without allocating. The other methods use the last factor.
 */
export class NormalEquations {
  /** Of X'WX. */
  readonly diagonal: Float64Array;
  /** The reciprocals of D. A column that is left out has zero, and gets a coefficient of zero. */
  readonly inversePivots: Float64Array;
  /** The entry of L for each link of the elimination. */
  readonly lower: Float64Array;
  private readonly unrolled: UnrolledEquations | undefined;
  private readonly solution: Float64Array;
  /** All zero between calls. */
  private readonly scratch: Float64Array;

  /** `ridge` is added to the diagonal, and may change between factors. Infinity leaves a column out. */
  constructor(
    private readonly layout: Layout,
    readonly ridge: Float64Array = new Float64Array(layout.columns),
  ) {
    this.diagonal = new Float64Array(layout.columns);
    this.inversePivots = new Float64Array(layout.columns);
    this.lower = new Float64Array(layout.elimination.links.length);
    this.unrolled = unrollEquations(layout);
    this.solution = new Float64Array(layout.columns);
    this.scratch = new Float64Array(layout.columns);
  }

  /** Leaves out each column whose pivot is below this share of its diagonal, and returns the rank. */
  factor(weights: Float64Array, tolerance = VANISHED): number {
    if (this.unrolled) return this.unrolled.factor(this, weights, tolerance);
    const { lower, diagonal, inversePivots, ridge } = this;
    const { order, starts, links, terms } = this.layout.elimination;
    multiplySparse(terms, weights, lower);
    for (let column = 0; column < order.length; column++) diagonal[column] = lower[starts[column]];
    let rank = 0;
    for (let turn = 0; turn < order.length; turn++) {
      const column = order[turn];
      const pivot = lower[starts[column]] + ridge[column];
      const inverse = pivot > tolerance * diagonal[column] && pivot > 1e-300 ? 1 / pivot : 0;
      inversePivots[column] = inverse;
      if (inverse > 0) rank++;
      for (let at = starts[column] + 1, end = starts[column + 1]; at < end; at++) {
        const multiple = lower[at] * inverse;
        for (let from = at, to = starts[links[at]]; from < end; from++) {
          while (links[to] !== links[from]) to++;
          lower[to] -= multiple * lower[from];
        }
        lower[at] = multiple;
      }
    }
    return rank;
  }

  /** Of the columns in use. */
  logDeterminant(): number {
    return -logOfProduct(this.inversePivots);
  }

  /** Replaces v by A⁻¹v, and returns v'A⁻¹v. */
  solve(vector: Float64Array): number {
    const { lower, inversePivots } = this;
    const { order, starts, links } = this.layout.elimination;
    let quadraticForm = 0;
    for (let turn = 0; turn < order.length; turn++) {
      const column = order[turn];
      const value = vector[column];
      quadraticForm += value * (vector[column] = value * inversePivots[column]);
      for (let at = starts[column] + 1, end = starts[column + 1]; at < end; at++) {
        vector[links[at]] -= lower[at] * value;
      }
    }
    for (let turn = order.length - 2; turn >= 0; turn--) {
      const column = order[turn];
      for (let at = starts[column] + 1, end = starts[column + 1]; at < end; at++) {
        vector[column] -= lower[at] * vector[links[at]];
      }
    }
    return quadraticForm;
  }

  /** Sets `coefficients` to A⁻¹X's, where s has each cell's weighted sum of responses. */
  regress(sums: Float64Array, coefficients: Float64Array): number {
    if (this.unrolled) return this.unrolled.regress(this, sums, coefficients);
    multiplySparse(this.layout.transposed, sums, coefficients);
    return this.solve(coefficients);
  }

  /** Replaces those sums by the cells' predictions. Both methods return s'XA⁻¹X's. */
  project(sums: Float64Array): number {
    const quadraticForm = this.regress(sums, this.solution);
    this.predict(this.solution, sums);
    return quadraticForm;
  }

  /** Sets each cell's prediction, X times the coefficients. It needs no factor. */
  predict(coefficients: Float64Array, predictions: Float64Array): void {
    if (this.unrolled) this.unrolled.predict(coefficients, predictions);
    else multiplySparse(this.layout.rows, coefficients, predictions);
  }

  /** The variance of a contrast of the fitted coefficients. */
  contrastVariance(weights: Float64Array): number {
    this.solution.set(weights);
    return this.solve(this.solution);
  }

  /** Sets the variance of each cell's prediction. Times a sample's weight, it is that sample's leverage. */
  cellVariances(variances: Float64Array): void {
    const { filledCells } = this.layout.elimination;
    if (this.unrolled) this.unrolled.cellVariances(this, variances);
    else
      for (let cell = 0; cell < variances.length; cell++)
        variances[cell] = this.variance(filledCells, cell);
  }

  /** The variance of one of the design's own coefficients. */
  coefficientVariance(coefficient: number): number {
    return this.variance(this.layout.elimination.filledCoefficients, coefficient);
  }

  /** x'A⁻¹x for a row x. It visits only the row's own columns, which is why they include the fill. */
  private variance(filled: SparseMatrix, row: number): number {
    const { lower, inversePivots, scratch } = this;
    const { starts, links } = this.layout.elimination;
    let variance = 0;
    for (let entry = filled.starts[row], last = filled.starts[row + 1]; entry < last; entry++) {
      const column = filled.columns[entry];
      const value = filled.values[entry] + scratch[column];
      scratch[column] = 0;
      variance += value * value * inversePivots[column];
      for (let at = starts[column] + 1, end = starts[column + 1]; at < end; at++) {
        scratch[links[at]] -= lower[at] * value;
      }
    }
    return variance;
  }
}
