import { logOfProduct } from '../../../model/normal-equations.js';
import { GeneGlm, MOST_ITERATIONS } from './gene-glm.js';

/** Stands in for minus infinity, so that two cells of zeros have a difference of 0. */
const LOG_OF_ZERO = -1e4;

/** A model with a free rate for each cell, which needs no linear algebra. */
export class OneWayGlm extends GeneGlm {
  converge(lastStep: number): boolean {
    let hasConverged = true;
    for (let cell = 0; cell < this.cells; cell++) {
      if (this.totals[cell] > 0 && !this.convergeCell(cell, lastStep)) hasConverged = false;
    }
    return hasConverged;
  }

  contrast(weights: Float64Array): number {
    const { rates } = this;
    let sum = 0;
    for (let cell = 0; cell < rates.length; cell++) {
      sum += weights[cell] * (rates[cell] > 0 ? Math.log(rates[cell]) : LOG_OF_ZERO);
    }
    return sum;
  }

  logDeterminant(weights: Float64Array): number {
    return logOfProduct(weights);
  }

  toVariancesOfCells(weights: Float64Array): void {
    for (let cell = 0; cell < this.cells; cell++) weights[cell] = 1 / weights[cell];
  }

  protected start(): void {
    for (let cell = 0; cell < this.cells; cell++) {
      this.rates[cell] = this.totals[cell] / this.totalSizes[cell];
    }
  }

  protected restrict(count: number): number {
    return count;
  }

  /** Newton's method on the rate. The score is convex in it, so from below it never overshoots. */
  private convergeCell(cell: number, lastStep: number): boolean {
    const { counts, sizes, weights, rates } = this;
    const first = this.layout.cellStarts[cell];
    const end = this.layout.cellStarts[cell + 1];
    const dispersion = this.dispersions[cell];
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const rate = rates[cell];
      let score = 0;
      let curvature = 0;
      for (let at = first; at < end; at++) {
        const mean = sizes[at] * rate;
        const damping = 1 / (1 + dispersion * mean);
        score += weights[at] * (counts[at] - mean) * damping;
        curvature += weights[at] * mean * (1 + dispersion * counts[at]) * damping * damping;
      }
      const step = score / curvature;
      rates[cell] = rate * (step > -0.75 ? 1 + step : 0.25);
      if (Math.abs(step) < lastStep) return true;
    }
    return false;
  }
}
