// The Cox-Reid adjusted profile log-likelihood of a dispersion (McCarthy, Chen and Smyth 2012).
import { stirlingError } from '../../../math/gamma.js';
import type { GeneGlm } from './gene-glm.js';

/** The likelihood is flat at its maximum, and the adjustment changes slowly with the rates. */
const LAST_STEP = 0.015;
/** From here on, three terms of Stirling's series are exact to 1e-10. */
const SERIES_FROM = 10;

/** Evaluates the likelihood at one dispersion for gene after gene. */
export class AdjustedLikelihood {
  private readonly shape: number;
  /** Stirling's error at the shape plus each small whole count. */
  private readonly smallErrors: Float64Array;
  private readonly perSample: number;
  private readonly weights: Float64Array;
  /** Whether the last evaluation's fit converged. */
  hasConverged = true;

  constructor(
    private readonly glm: GeneGlm,
    private readonly dispersion: number,
  ) {
    this.shape = 1 / dispersion;
    this.smallErrors = Float64Array.from({ length: SERIES_FROM }, (_, count) =>
      stirlingError(count + this.shape),
    );
    this.perSample = -this.smallErrors[0];
    this.weights = new Float64Array(glm.cells);
  }

  /**
   * Refits the gene that the model holds, starting from its present rates. Terms that do not depend
   * on the dispersion are left out. With Stirling's formula for the gamma functions, a count y of
   * mean m and shape r needs one logarithm, as the square roots are gathered in a product:
   * (y + r) log((y + r) / (m + r)) + y log m - log(1 + y / r) / 2 + error(y + r) - error(r).
   * As observed in edgeR, a count of weight w is the average of w counts, so y, m and r are w times larger.
   */
  evaluate(): number {
    const { glm, shape, dispersion, weights, perSample } = this;
    const { counts, sizes, weights: given, rates, included, cells } = glm;
    const { cellStarts } = glm.layout;
    glm.setDispersion(dispersion);
    this.hasConverged = glm.converge(LAST_STEP);
    let sum = 0;
    let product = 1;
    for (let cell = 0; cell < cells; cell++) {
      const rate = rates[cell];
      const end = included[cell] === 0 ? 0 : cellStarts[cell + 1];
      let weight = 0;
      for (let at = cellStarts[cell]; at < end; at++) {
        const count = counts[at];
        const mean = sizes[at] * rate;
        const inverse = 1 / (mean + shape);
        const times = given[at];
        weight += times * mean * inverse;
        sum += times * (count + shape) * Math.log((count + shape) * inverse);
        sum +=
          times === 1
            ? this.error(count) + perSample
            : stirlingError(times * (count + shape)) - stirlingError(times * shape);
        product *= 1 + count * dispersion;
        if (product < 1e200) continue;
        sum -= 0.5 * Math.log(product);
        product = 1;
      }
      weights[cell] = weight * shape;
    }
    return sum + glm.contrast(glm.totals) - 0.5 * (Math.log(product) + glm.logDeterminant(weights));
  }

  private error(count: number): number {
    if (count + this.shape < SERIES_FROM) {
      const whole = count | 0;
      return whole === count ? this.smallErrors[whole] : stirlingError(count + this.shape);
    }
    const inverse = 1 / (count + this.shape);
    const square = inverse * inverse;
    return inverse * (1 / 12 - square * (1 / 360 - square * (1 / 1260)));
  }
}
