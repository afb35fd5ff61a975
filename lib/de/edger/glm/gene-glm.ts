// The negative binomial log-linear model of one gene (McCarthy, Chen and Smyth 2012). A count has
// the mean size x rate, where the size is the exponential of its offset and the rate is its cell's.
// Its weight multiplies its deviance.
import type { GeneReader } from '../../../model/gene-reader.js';
import type { Layout } from '../../../model/layout.js';
import { unitDeviance } from './unit-deviance.js';

/** Counts and fitted values below this are taken for zeros, as observed in edgeR. */
const ZERO = 1e-4;
/** The default bound on the last step of a log rate. The error that it leaves is about its square. */
const LAST_STEP = 3e-4;
export const MOST_ITERATIONS = 300;

/** A gene's values, in the order of the samples. */
export type GeneValues = Pick<GeneReader, 'counts' | 'sizes' | 'weights'>;

/** One thread's space for fitting genes one after another. Its arrays are in the layout's order. */
export abstract class GeneGlm {
  readonly cells: number;
  readonly counts: Float64Array;
  readonly sizes: Float64Array;
  readonly weights: Float64Array;
  /** For each cell, as are the arrays below. */
  readonly rates: Float64Array;
  readonly dispersions: Float64Array;
  readonly totals: Float64Array;
  /** 1, or 0 for a cell that {@link dropZeroCells} has left out. */
  readonly included: Uint8Array;
  protected readonly totalSizes: Float64Array;

  constructor(readonly layout: Layout) {
    this.cells = layout.cells;
    this.counts = new Float64Array(layout.samples.length);
    this.sizes = new Float64Array(layout.samples.length);
    this.weights = new Float64Array(layout.samples.length);
    this.rates = new Float64Array(this.cells);
    this.dispersions = new Float64Array(this.cells);
    this.totals = new Float64Array(this.cells);
    this.included = new Uint8Array(this.cells);
    this.totalSizes = new Float64Array(this.cells);
  }

  /** Goes on from the present rates to those of greatest likelihood. False if it gave up. */
  abstract converge(lastStep: number): boolean;
  /** The weighted sum of the cells' log rates. */
  abstract contrast(weights: Float64Array): number;
  /** log det X'WX, for a weight in each cell. It is zero in those that are not included. */
  abstract logDeterminant(weights: Float64Array): number;
  /** Replaces each cell's weight by the variance of its log rate. */
  abstract toVariancesOfCells(weights: Float64Array): void;
  /** Finds rates from which to start. */
  protected abstract start(): void;
  /** Restricts the model to the included cells, of which there are `count`. Returns its rank. */
  protected abstract restrict(count: number): number;

  fit(gene: GeneValues, dispersion: number): boolean {
    this.setDispersion(dispersion);
    return this.fitWithCellDispersions(gene);
  }

  /** As {@link fit}, with the {@link dispersions} that the caller has set. */
  fitWithCellDispersions({ counts, sizes, weights }: GeneValues): boolean {
    const { samples, cellStarts } = this.layout;
    for (let cell = 0; cell < this.cells; cell++) {
      let total = 0;
      let totalSize = 0;
      for (let at = cellStarts[cell]; at < cellStarts[cell + 1]; at++) {
        const weight = (this.weights[at] = weights[samples[at]]);
        total += weight * (this.counts[at] = counts[samples[at]]);
        totalSize += weight * (this.sizes[at] = sizes[samples[at]]);
      }
      this.totals[cell] = total;
      this.totalSizes[cell] = totalSize;
      this.included[cell] = 1;
    }
    this.start();
    return this.converge(LAST_STEP);
  }

  setDispersion(dispersion: number): void {
    const { dispersions } = this;
    for (let cell = 0; cell < dispersions.length; cell++) dispersions[cell] = dispersion;
  }

  deviance(): number {
    const { counts, sizes, weights } = this;
    const { cellStarts } = this.layout;
    let sum = 0;
    for (let cell = 0; cell < this.cells; cell++) {
      for (let at = cellStarts[cell]; at < cellStarts[cell + 1]; at++) {
        sum +=
          weights[at] *
          unitDeviance(counts[at], sizes[at] * this.rates[cell], this.dispersions[cell]);
      }
    }
    return Math.max(0, sum);
  }

  smallestMean(): number {
    const { cellStarts } = this.layout;
    let smallest = Infinity;
    for (let cell = 0; cell < this.cells; cell++) {
      for (let at = cellStarts[cell]; at < cellStarts[cell + 1]; at++) {
        smallest = Math.min(smallest, this.sizes[at] * this.rates[cell]);
      }
    }
    return smallest;
  }

  /**
   * Leaves out of further fits the cells whose zeros are fitted exactly, which say nothing about
   * the variance (Lun and Smyth 2017). Returns the residual degrees of freedom that remain.
   */
  dropZeroCells(): number {
    const { cellStarts, samples, columns } = this.layout;
    let cellsLeft = this.cells;
    let samplesLeft = samples.length;
    for (let cell = 0; cell < this.cells; cell++) {
      const end = cellStarts[cell + 1];
      let at = cellStarts[cell];
      while (at < end && this.counts[at] < ZERO && this.sizes[at] * this.rates[cell] < ZERO) at++;
      if (at < end) continue;
      this.included[cell] = 0;
      cellsLeft--;
      samplesLeft -= end - cellStarts[cell];
    }
    return samplesLeft - (cellsLeft === this.cells ? columns : this.restrict(cellsLeft));
  }
}
