// Generalized least squares for samples that have one correlation within each block (Smyth, Michaud
// and Scott 2005). The values are correlated after each is multiplied by the root of its weight.
//
// For a block of m samples, the inverse of the correlation matrix is (I - c 11') / (1 - ρ), with
// c = ρ / (1 + (m - 1) ρ). So one pass over the samples serves every ρ: it gathers the plain cross
// products, and those of the blocks' totals for each size of block.
import { positionsByKey } from '../lists-by-key.js';
import { factorCholesky, solveCholesky, solveLower } from '../math/cholesky.js';
import { clear } from '../math/dense-matrix.js';
import { multiplySparse } from '../math/sparse-matrix.js';
import { fittedContrast } from './contrasts.js';
import type { Layout } from './layout.js';
import { LeastSquares, type Regression } from './least-squares.js';

export interface Blocks {
  /** For each sample, the number of its block. */
  readonly ofSample: readonly number[];
  readonly correlation: number;
}

/** The blocks that have `size` samples. */
interface SizeClass {
  readonly size: number;
  readonly blocks: readonly (readonly number[])[];
  /** Each block's total of the weighted rows of X, one block after another. */
  readonly totals: Float64Array;
  /** The cross products of those totals: with each other, and with the values' totals. */
  readonly products: Float64Array;
  readonly responses: Float64Array;
  squares: number;
}

export class BlockedLeastSquares implements Regression {
  readonly equations = this;
  readonly coefficients: Float64Array;
  readonly fitted: Float64Array;
  private readonly roots: Float64Array;
  private readonly classes: readonly SizeClass[];
  /** X'WX and X'Wy. Square matrices have only their lower triangle, row after row. */
  private readonly products: Float64Array;
  private readonly responses: Float64Array;
  private squares = 0;
  /** The Cholesky factor of (1 - ρ) times the information. */
  private readonly factor: Float64Array;
  private readonly scratch: Float64Array;
  private readonly designCoefficients: readonly Float64Array[];
  private correlation: number;

  /** It starts with every weight at 1. */
  constructor(
    private readonly layout: Layout,
    { ofSample, correlation }: Blocks,
  ) {
    const { columns } = layout;
    const blocks = [...positionsByKey(ofSample).values()];
    this.classes = [...positionsByKey(blocks.map(({ length }) => length))].map(([size, own]) => ({
      size,
      blocks: own.map((at) => blocks[at]),
      totals: new Float64Array(own.length * columns),
      products: new Float64Array(columns * columns),
      responses: new Float64Array(columns),
      squares: 0,
    }));
    this.correlation = correlation;
    this.coefficients = new Float64Array(columns);
    this.fitted = new Float64Array(layout.cells);
    this.roots = new Float64Array(ofSample.length);
    this.products = new Float64Array(columns * columns);
    this.responses = new Float64Array(columns);
    this.factor = new Float64Array(columns * columns);
    this.scratch = new Float64Array(columns);
    this.designCoefficients = Array.from({ length: columns }, (_, at) =>
      fittedContrast(layout, new Float64Array(columns).fill(1, at, at + 1)),
    );
    this.weigh(new Float64Array(ofSample.length).fill(1));
  }

  weigh(weights: Float64Array): number {
    const { roots, products, fitted: cellWeights } = this;
    const { columns: width, cellOfSample } = this.layout;
    const { starts, columns, values } = this.layout.rows;
    clear(cellWeights);
    for (let at = 0; at < weights.length; at++) {
      roots[at] = Math.sqrt(weights[at]);
      cellWeights[cellOfSample[at]] += weights[at];
    }
    clear(products);
    for (let cell = 0; cell < cellWeights.length; cell++) {
      for (let at = starts[cell]; at < starts[cell + 1]; at++) {
        for (let other = starts[cell]; other <= at; other++) {
          products[columns[at] * width + columns[other]] +=
            cellWeights[cell] * values[at] * values[other];
        }
      }
    }
    for (const sizeClass of this.classes) this.totalBlocks(sizeClass);
    return this.correlate(this.correlation) ? width : 0;
  }

  fit(values: Float64Array): void {
    this.load(values);
    this.gatherResponses(this.coefficients);
    solveCholesky(this.factor, this.layout.columns, this.coefficients);
    multiplySparse(this.layout.rows, this.coefficients, this.fitted);
  }

  residualSquares(values: Float64Array): number {
    const { roots, fitted } = this;
    const { cellOfSample } = this.layout;
    this.fit(values);
    let squares = 0;
    for (const { size, blocks } of this.classes) {
      for (const samples of blocks) {
        let total = 0;
        for (const at of samples) {
          const residual = roots[at] * (values[at] - fitted[cellOfSample[at]]);
          squares += residual * residual;
          total += residual;
        }
        squares -= this.shareOfTotal(size) * total * total;
      }
    }
    return Math.max(0, squares) / (1 - this.correlation);
  }

  contrastVariance(weights: Float64Array): number {
    this.scratch.set(weights);
    return (1 - this.correlation) * solveLower(this.factor, weights.length, this.scratch);
  }

  coefficientVariance(coefficient: number): number {
    return this.contrastVariance(this.designCoefficients[coefficient]);
  }

  /** Takes a gene's values, after its weights, for {@link restrictedDeviance}. */
  load(values: Float64Array): void {
    const { roots, fitted: sums } = this;
    const { columns, cellOfSample } = this.layout;
    clear(sums);
    this.squares = 0;
    for (const sizeClass of this.classes) {
      const { blocks, totals, responses } = sizeClass;
      clear(responses);
      sizeClass.squares = 0;
      for (let block = 0; block < blocks.length; block++) {
        let total = 0;
        for (const at of blocks[block]) {
          const value = roots[at] * values[at];
          total += value;
          this.squares += value * value;
          sums[cellOfSample[at]] += roots[at] * value;
        }
        sizeClass.squares += total * total;
        for (let at = 0; at < columns; at++) responses[at] += total * totals[block * columns + at];
      }
    }
    multiplySparse(this.layout.transposed, sums, this.responses);
  }

  /** Minus twice the REML log-likelihood of a correlation, less a constant. It becomes the model's. */
  restrictedDeviance(correlation: number): number {
    const { scratch, factor } = this;
    const { columns, samples } = this.layout;
    if (!this.correlate(correlation)) return NaN;
    this.gatherResponses(scratch);
    let squares = this.squares - solveLower(factor, columns, scratch);
    let deviance = 0;
    for (const { size, blocks, squares: ofTotals } of this.classes) {
      squares -= this.shareOfTotal(size) * ofTotals;
      deviance += blocks.length * Math.log1p((size * correlation) / (1 - correlation));
    }
    for (let at = 0; at < columns; at++) deviance += 2 * Math.log(factor[at * columns + at]);
    return deviance + (samples.length - columns) * Math.log(squares);
  }

  /** The c above. */
  private shareOfTotal(size: number): number {
    return this.correlation / (1 + (size - 1) * this.correlation);
  }

  private totalBlocks({ blocks, totals, products }: SizeClass): void {
    const { columns: width, cellOfSample } = this.layout;
    const { starts, columns, values } = this.layout.rows;
    totals.fill(0);
    clear(products);
    for (let block = 0, first = 0; block < blocks.length; block++, first += width) {
      for (const sample of blocks[block]) {
        const cell = cellOfSample[sample];
        for (let at = starts[cell]; at < starts[cell + 1]; at++) {
          totals[first + columns[at]] += this.roots[sample] * values[at];
        }
      }
      for (let row = 0; row < width; row++) {
        const total = totals[first + row];
        for (let column = 0; total !== 0 && column <= row; column++) {
          products[row * width + column] += total * totals[first + column];
        }
      }
    }
  }

  private correlate(correlation: number): boolean {
    const { factor } = this;
    this.correlation = correlation;
    factor.set(this.products);
    for (const { size, products } of this.classes) {
      const share = this.shareOfTotal(size);
      for (let at = 0; at < factor.length; at++) factor[at] -= share * products[at];
    }
    return factorCholesky(factor, this.layout.columns);
  }

  private gatherResponses(target: Float64Array): void {
    target.set(this.responses);
    for (const { size, responses } of this.classes) {
      const share = this.shareOfTotal(size);
      for (let at = 0; at < target.length; at++) target[at] -= share * responses[at];
    }
  }
}

export function createRegression(layout: Layout, blocks: Blocks | undefined): Regression {
  return blocks ? new BlockedLeastSquares(layout, blocks) : new LeastSquares(layout);
}

/**
 * Returns a function that makes weighted values uncorrelated, in place. Each loses what the earlier
 * samples of its block predict of it, which is to divide by the correlations' Cholesky factor.
 */
export function decorrelator({
  ofSample,
  correlation,
}: Blocks): (values: Float64Array, start: number) => void {
  const seen = new Int32Array(ofSample.length);
  const earlier = Float64Array.from(ofSample, (block) => seen[block]++);
  const shares = earlier.map((count) => correlation / (1 + (count - 1) * correlation));
  const scales = earlier.map((count, at) => (1 - count * correlation * shares[at]) ** -0.5);
  const totals = new Float64Array(ofSample.length);
  return (values, start) => {
    clear(totals);
    for (let at = 0; at < ofSample.length; at++) {
      const value = values[start + at];
      values[start + at] = (value - shares[at] * totals[ofSample[at]]) * scales[at];
      totals[ofSample[at]] += value;
    }
  };
}
