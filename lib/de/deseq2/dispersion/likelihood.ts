import { clear } from '../../../math/dense-matrix.js';
import { digamma, stirlingError } from '../../../math/gamma.js';
import { dot } from '../../../math/moments.js';
import type { Layout } from '../../../model/layout.js';
import { NormalEquations } from '../../../model/normal-equations.js';

/** Below this, Γ(count + size) / Γ(size) is a product. From it on, Stirling's series serves. */
const SERIES_FROM = 10;

/** DESeq2's weightThreshold. A sample with no more than this has no part in the Cox-Reid adjustment. */
const LEAST_SHARE = 0.01;

/** digamma(x) - log(x), from 1 / x. It is exact to 12 digits from {@link SERIES_FROM} on. */
function digammaExcess(inverse: number): number {
  const s = inverse * inverse;
  return -0.5 * inverse - s * (1 / 12 - s * (1 / 120 - s * (1 / 252 - s * (1 / 240 - s / 132))));
}

/**
 * A gene's Cox-Reid adjusted log-likelihood of its log dispersion, for fixed means (Love et al.
 * 2014, equation 7), plus the log of a normal prior if one is set. The terms that do not depend on
 * the dispersion, count × log(mean) - log(count!), are left out. A sample costs one logarithm.
 */
export class DispersionLikelihood {
  /** To be filled for each gene. */
  readonly means: Float64Array;
  priorMean = NaN;
  priorVariance = Infinity;
  private readonly equations: NormalEquations;
  private readonly weights: Float64Array;
  private readonly squaredWeights: Float64Array;
  private readonly variances: Float64Array;
  /** For a small count y, the square of the product of 1 + i × dispersion over i < y. */
  private readonly squaredProducts = new Float64Array(SERIES_FROM).fill(1);
  /** For a small count y, digamma(y + size) - digamma(size). */
  private readonly digammaRises = new Float64Array(SERIES_FROM);
  private dispersion = NaN;
  private unadjustedSlope = NaN;

  constructor(
    private readonly layout: Layout,
    private readonly gene: Readonly<Record<'counts' | 'shares', Float64Array>>,
  ) {
    this.means = new Float64Array(gene.counts.length);
    this.equations = new NormalEquations(layout);
    this.weights = new Float64Array(layout.cells);
    this.squaredWeights = new Float64Array(layout.cells);
    this.variances = new Float64Array(layout.cells);
  }

  valueAt(logDispersion: number): number {
    this.dispersion = Math.exp(logDispersion);
    this.tabulate();
    let value = this.sumOverSamples();
    if (this.priorVariance < Infinity) {
      const distance = logDispersion - this.priorMean;
      value -= (0.5 * distance * distance) / this.priorVariance;
      this.unadjustedSlope -= distance / this.priorVariance;
    }
    return this.equations.factor(this.weights) === this.layout.columns
      ? value - 0.5 * this.equations.logDeterminant()
      : -Infinity;
  }

  /** The derivative at the point last given to {@link valueAt}. */
  slope(): number {
    this.equations.cellVariances(this.variances);
    return this.unadjustedSlope + 0.5 * this.dispersion * dot(this.squaredWeights, this.variances);
  }

  private tabulate(): void {
    const { squaredProducts, digammaRises, dispersion } = this;
    for (let count = 1; count < SERIES_FROM; count++) {
      const factor = 1 + (count - 1) * dispersion;
      squaredProducts[count] = squaredProducts[count - 1] * factor * factor;
      digammaRises[count] = digammaRises[count - 1] + dispersion / factor;
    }
  }

  private sumOverSamples(): number {
    const { means, weights, squaredWeights, dispersion } = this;
    const { counts, shares } = this.gene;
    const { cellOfSample } = this.layout;
    const size = 1 / dispersion;
    let value = 0;
    let sizeSlope = 0;
    let largeCounts = 0;
    // Half its logarithm belongs to the value. One logarithm serves many samples.
    let product = 1;
    clear(weights);
    clear(squaredWeights);
    for (let sample = 0; sample < counts.length; sample++) {
      const count = counts[sample];
      const mean = means[sample];
      const damping = 1 / (1 + dispersion * mean);
      const gap = (count - mean) * dispersion * damping;
      const share = shares[sample];
      const weight = share > LEAST_SHARE ? mean * damping : 0;
      weights[cellOfSample[sample]] += weight;
      squaredWeights[cellOfSample[sample]] += weight * weight;
      let factor: number;
      if (count < SERIES_FROM) {
        const logInflation = Math.log1p(dispersion * mean);
        value -= share * (count + size) * logInflation;
        sizeSlope += share * (this.digammaRises[count | 0] - logInflation - gap);
        factor = this.squaredProducts[count | 0];
      } else {
        const logRatio = Math.log1p(gap);
        const inverse = 1 / (count + size);
        value += share * ((count + size) * logRatio - count + stirlingError(count + size));
        sizeSlope += share * (logRatio - gap + digammaExcess(inverse));
        factor = size * inverse;
        largeCounts += share;
      }
      product *= share === 1 ? factor : factor ** share;
      if (product > 1e150 || product < 1e-150) {
        value += 0.5 * Math.log(product);
        product = 1;
      }
    }
    if (largeCounts > 0) {
      const excess =
        size < SERIES_FROM ? digamma(size) - Math.log(size) : digammaExcess(dispersion);
      value -= largeCounts * stirlingError(size);
      sizeSlope -= largeCounts * excess;
    }
    this.unadjustedSlope = -size * sizeSlope;
    return value + 0.5 * Math.log(product);
  }
}
