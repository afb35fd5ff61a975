// One gene's negative binomial GLM with a normal prior, by iteratively reweighted ridge regression
// (Love et al. 2014). The limits on means, steps and convergence are those of ?nbinomWaldTest.
// The starting values, the default ridge and the bound are observed in DESeq2: where a group has no
// reads there is no maximum, and they decide the result.
import { minimiseInBox } from '../../../math/bounded-minimum.js';
import { clear } from '../../../math/dense-matrix.js';
import { HALF_LOG_TWO_PI } from '../../../math/gamma.js';
import { dot, sum } from '../../../math/moments.js';
import type { Layout } from '../../../model/layout.js';
import { LeastSquares } from '../../../model/least-squares.js';
import { NormalEquations } from '../../../model/normal-equations.js';
import { Gene } from './gene.js';
import { countLoss, saturatedLogLikelihood } from './negative-binomial.js';

export const LEAST_MEAN = 0.5;
/** The variance, on the log2 scale, of a prior that is there only to keep estimates finite. */
export const WIDE_PRIOR = 1e6;
const LOG_LEAST_MEAN = Math.log(LEAST_MEAN);
const MOST_ITERATIONS = 100;
const TOLERANCE = 1e-8;
const BOUND = 30;
const PSEUDOCOUNT = 0.1;

export interface GlmModel {
  readonly layout: Layout;
  /** Of each coefficient, on the log2 scale. The default is {@link WIDE_PRIOR}. */
  readonly priorVariances?: Float64Array;
  /** It has an intercept first, and more columns than its rank: only the prior identifies them. */
  readonly isExpanded?: boolean;
}

export class GeneGlm {
  /** On the natural log scale. */
  readonly coefficients: Float64Array;
  /** Each cell's expected normalized count, as of the last pass. */
  readonly cellMeans: Float64Array;
  /** The working weights of the samples, as of the last pass that weighed them. */
  readonly weights: Float64Array;
  readonly equations: NormalEquations;
  logLikelihood = NaN;
  private readonly layout: Layout;
  private readonly priorVariances: Float64Array;
  private readonly leastSquares: LeastSquares | undefined;
  private readonly cellPredictors: Float64Array;
  private readonly cellWeights: Float64Array;
  private readonly cellResponses: Float64Array;
  private readonly logCounts: Float64Array;
  private readonly solution: Float64Array;
  private readonly isMeanOnly: boolean;
  private dispersion = NaN;
  private saturated = NaN;
  private hasRaisedMean = false;

  constructor(
    { layout, priorVariances, isExpanded }: GlmModel,
    private readonly gene: Gene,
  ) {
    const perCell = (): Float64Array => new Float64Array(layout.cells);
    this.layout = layout;
    this.isMeanOnly = layout.cells === 1 && layout.rows.values[0] === 1 && !priorVariances;
    this.coefficients = new Float64Array(layout.columns);
    this.solution = new Float64Array(layout.columns);
    this.priorVariances = priorVariances ?? this.solution.map(() => WIDE_PRIOR);
    const ridge = this.priorVariances.map((variance) => 1 / (variance * Math.LN2 ** 2));
    this.equations = new NormalEquations(layout, ridge);
    this.leastSquares = isExpanded ? undefined : new LeastSquares(layout);
    this.cellMeans = perCell();
    this.cellPredictors = perCell();
    this.cellWeights = perCell();
    this.cellResponses = perCell();
    this.weights = new Float64Array(gene.counts.length);
    this.logCounts = new Float64Array(gene.counts.length);
  }

  /** Fits the loaded gene, by a direct search if the iteration fails. Says whether it converged. */
  fit(dispersion: number): boolean {
    if (this.isMeanOnly) return this.fitMean(dispersion);
    if (!this.iterate(dispersion, TOLERANCE)) return this.search();
    if (this.hasRaisedMean) this.logLikelihood = this.logLikelihoodAbove(0);
    return true;
  }

  /** Until the deviance changes by less than this share. Says whether it got there. */
  iterate(dispersion: number, tolerance: number): boolean {
    this.start();
    this.weigh(dispersion);
    this.saturated = saturatedLogLikelihood(this.gene, 1 / dispersion);
    for (let iteration = 1; iteration < MOST_ITERATIONS; iteration++) {
      if (!this.step()) return false;
      const previous = this.logLikelihood;
      this.logLikelihood = this.logLikelihoodAbove(LEAST_MEAN);
      const change =
        Math.abs(this.logLikelihood - previous) / (Math.abs(this.logLikelihood) + 0.05);
      if (iteration > 1 && change < tolerance) return true;
    }
    // The last step counts as a failure whatever comes of it, but the search starts from there.
    this.step();
    return false;
  }

  /** Sets the weights for the present coefficients, and factors the equations. */
  weigh(dispersion: number): void {
    const { cellMeans, cellPredictors, cellWeights, cellResponses, weights } = this;
    const { counts, sizes, logSizes, shares } = this.gene;
    const { cellOfSample } = this.layout;
    this.dispersion = dispersion;
    this.predictCells();
    clear(cellWeights);
    clear(cellResponses);
    let hasRaisedMean = false;
    for (let sample = 0; sample < counts.length; sample++) {
      const cell = cellOfSample[sample];
      let mean = sizes[sample] * cellMeans[cell];
      let predictor = cellPredictors[cell];
      if (mean < LEAST_MEAN) {
        mean = LEAST_MEAN;
        predictor = LOG_LEAST_MEAN - logSizes[sample];
        hasRaisedMean = true;
      }
      const damping = shares[sample] / (1 + dispersion * mean);
      cellWeights[cell] += weights[sample] = mean * damping;
      cellResponses[cell] += (mean * predictor + counts[sample] - mean) * damping;
    }
    this.hasRaisedMean = hasRaisedMean;
    this.equations.factor(cellWeights);
  }

  /** After {@link weigh}: the sandwich variance of a contrast, on the natural log scale. */
  contrastVariance(contrast: Float64Array): number {
    const { solution, cellWeights, cellResponses: influences } = this;
    solution.set(contrast);
    this.equations.solve(solution);
    this.equations.predict(solution, influences);
    let variance = 0;
    for (let cell = 0; cell < cellWeights.length; cell++)
      variance += cellWeights[cell] * influences[cell] * influences[cell];
    return variance;
  }

  /** Sets {@link cellMeans} for the present coefficients. */
  predictCells(): void {
    const { cellMeans, cellPredictors } = this;
    this.equations.predict(this.coefficients, cellPredictors);
    for (let cell = 0; cell < cellMeans.length; cell++)
      cellMeans[cell] = Math.exp(cellPredictors[cell]);
  }

  /** Observed: for `~ 1` DESeq2 takes the mean normalized count, which is not quite the maximum. */
  private fitMean(dispersion: number): boolean {
    const { normalized, shares } = this.gene;
    this.coefficients[0] = Math.log(dot(normalized, shares) / sum(shares));
    this.weigh(dispersion);
    this.saturated = saturatedLogLikelihood(this.gene, 1 / dispersion);
    this.logLikelihood = this.logLikelihoodAbove(0);
    return true;
  }

  private start(): void {
    const { coefficients, logCounts, gene } = this;
    if (!this.leastSquares) {
      clear(coefficients);
      coefficients[0] = Math.log(gene.mean);
      return;
    }
    for (let at = 0; at < logCounts.length; at++)
      logCounts[at] = Math.log(gene.normalized[at] + PSEUDOCOUNT);
    this.leastSquares.fit(logCounts);
    coefficients.set(this.leastSquares.coefficients);
  }

  /** False if it leaves the bounds. The weights then stay as they were. */
  private step(): boolean {
    this.equations.regress(this.cellResponses, this.coefficients);
    if (!this.isWithin(BOUND)) return false;
    this.weigh(this.dispersion);
    return true;
  }

  private isWithin(bound: number): boolean {
    const { coefficients } = this;
    for (let at = 0; at < coefficients.length; at++)
      if (!(Math.abs(coefficients[at]) <= bound)) return false;
    return true;
  }

  private logLikelihoodAbove(leastMean: number): number {
    const { counts, sizes, shares } = this.gene;
    const { cellOfSample } = this.layout;
    const size = 1 / this.dispersion;
    let total = this.saturated;
    for (let sample = 0; sample < counts.length; sample++) {
      const mean = sizes[sample] * this.cellMeans[cellOfSample[sample]];
      total -=
        shares[sample] * countLoss(counts[sample], mean < leastMean ? leastMean : mean, size);
    }
    return total;
  }

  /**
   * Maximises the posterior on the log2 scale. The weights stay those of the failed iteration,
   * since DESeq2's Cook's distances are observed to rest on them.
   */
  private search(): boolean {
    const { coefficients, priorVariances } = this;
    const isUsable = this.isWithin(BOUND * Math.LN2);
    if (!isUsable) this.start();
    // Observed: on starting afresh, DESeq2 takes the natural logarithms for log2 ones.
    const point = coefficients.map((value) => (isUsable ? value / Math.LN2 : value));
    const moveTo = (log2s: Float64Array): void => {
      for (let at = 0; at < log2s.length; at++) coefficients[at] = log2s[at] * Math.LN2;
      this.predictCells();
    };
    const constant = sum(priorVariances.map((each) => HALF_LOG_TWO_PI + Math.log(each) / 2));
    const loss = (log2s: Float64Array): number => {
      moveTo(log2s);
      const penalty = sum(log2s.map((value, at) => (value * value) / priorVariances[at]));
      const value = constant + penalty / 2 - this.logLikelihoodAbove(0);
      return Number.isFinite(value) ? value : 1e300;
    };
    const hasConverged = minimiseInBox(loss, point, BOUND);
    moveTo(point);
    this.logLikelihood = this.logLikelihoodAbove(LEAST_MEAN);
    // A point on the bound is no maximum, though the search can go no further.
    return hasConverged && point.every((value) => Math.abs(value) < BOUND);
  }
}
