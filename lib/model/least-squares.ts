import { clear } from '../math/dense-matrix.js';
import type { Layout } from './layout.js';
import { NormalEquations } from './normal-equations.js';

/** A linear model of a value for each sample, for gene after gene and without allocating. */
export interface Regression {
  /** For a residual variance of 1. */
  readonly equations: Pick<NormalEquations, 'contrastVariance' | 'coefficientVariance'>;
  /** Of the last fit, for the layout's conditioned columns. */
  readonly coefficients: Float64Array;
  /** Of the last fit, for each cell. */
  readonly fitted: Float64Array;
  /** Takes a weight for each sample, for the fits that follow. Returns the rank that they leave. */
  weigh(weights: Float64Array): number;
  fit(values: Float64Array): void;
  /** Fits the values, and returns their weighted sum of squared residuals. */
  residualSquares(values: Float64Array): number;
}

/** Weighted least squares, for independent samples. */
export class LeastSquares implements Regression {
  readonly equations: NormalEquations;
  readonly coefficients: Float64Array;
  readonly fitted: Float64Array;
  private weights: Float64Array;
  private readonly sums: Float64Array;

  /** It starts with every weight at 1. */
  constructor(private readonly layout: Layout) {
    this.equations = new NormalEquations(layout);
    this.coefficients = new Float64Array(layout.columns);
    this.fitted = new Float64Array(layout.cells);
    this.sums = new Float64Array(layout.cells);
    this.weights = new Float64Array(layout.samples.length).fill(1);
    this.equations.factor(layout.cellSizes);
  }

  weigh(weights: Float64Array): number {
    const { sums } = this;
    const { cellOfSample } = this.layout;
    this.weights = weights;
    clear(sums);
    for (let at = 0; at < weights.length; at++) sums[cellOfSample[at]] += weights[at];
    return this.equations.factor(sums);
  }

  fit(values: Float64Array): void {
    const { sums, weights } = this;
    const { cellOfSample } = this.layout;
    clear(sums);
    for (let at = 0; at < values.length; at++) sums[cellOfSample[at]] += weights[at] * values[at];
    this.equations.regress(sums, this.coefficients);
    this.equations.predict(this.coefficients, this.fitted);
  }

  residualSquares(values: Float64Array): number {
    const { fitted, weights } = this;
    const { cellOfSample } = this.layout;
    this.fit(values);
    let squares = 0;
    for (let at = 0; at < values.length; at++) {
      const residual = values[at] - fitted[cellOfSample[at]];
      squares += weights[at] * residual * residual;
    }
    return squares;
  }
}
