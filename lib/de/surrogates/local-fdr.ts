import { HALF_LOG_TWO_PI } from '../../math/gamma.js';
import { kernelDensity, ruleOfThumb } from '../../math/kernel-density.js';
import { ascendingOrder } from '../../math/order-statistics.js';
import { normalQuantileAbove } from '../../math/quantiles.js';

// These four are observed in sva.
/** P-values above this are taken to be of null genes alone. */
const NULL_FROM = 0.8;
const LEAST_P = 1e-8;
const SMOOTHING = 1.5;
const POINTS = 512;

/**
 * Each gene's chance of being null, given its p-value (Efron et al. 2001): the density of null genes
 * over that of all, on the probit scale. It never falls as p rises.
 */
export function localFdr(pvalues: Float64Array): Float64Array {
  const high = pvalues.filter((p) => p >= NULL_FROM).length;
  const nullShare = Math.min(1, high / pvalues.length / (1 - NULL_FROM));
  const probits = pvalues.map(
    (p) => -normalQuantileAbove(Math.log(Math.min(1 - LEAST_P, Math.max(LEAST_P, p)))),
  );
  const { x, y } = kernelDensity(probits, POINTS, SMOOTHING * ruleOfThumb(probits));
  const rates = new Float64Array(pvalues.length);
  let rate = 0;
  for (const gene of ascendingOrder(pvalues)) {
    const z = probits[gene];
    const position = (z - x[0]) / (x[1] - x[0]);
    const below = Math.floor(position);
    const density = y[below] + (position - below) * (y[below + 1] - y[below]);
    const own = (nullShare * Math.exp(-0.5 * z * z - HALF_LOG_TWO_PI)) / density;
    rates[gene] = rate = Math.min(1, Math.max(rate, own));
  }
  return rates;
}
