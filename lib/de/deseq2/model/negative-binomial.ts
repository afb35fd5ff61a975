// The log-likelihood of a count, split into that of a perfect fit and the loss from it. Neither
// part cancels, so both keep their digits at counts of billions. `size` is 1 / dispersion.
import { HALF_LOG_TWO_PI, stirlingError } from '../../../math/gamma.js';

/** Half the unit deviance. */
export function countLoss(count: number, mean: number, size: number): number {
  if (count === 0) return size * Math.log1p(mean / size);
  const gap = count - mean;
  const relative = gap / (mean + size);
  const logRatio =
    relative > -0.5 ? Math.log1p(relative) : Math.log((count + size) / (mean + size));
  return count * Math.log1p((size * gap) / (mean * (count + size))) - size * logRatio;
}

const TABULATED = 10;
const SMALL_ERRORS = new Float64Array(TABULATED).map((_, count) => stirlingError(count));

/** The weighted log-likelihood if every mean were its count. */
export function saturatedLogLikelihood(
  { counts, shares }: Readonly<Record<'counts' | 'shares', Float64Array>>,
  size: number,
): number {
  const constant = HALF_LOG_TWO_PI + stirlingError(size);
  let sum = 0;
  for (let at = 0; at < counts.length; at++) {
    const count = counts[at];
    if (count === 0) continue;
    const errors =
      stirlingError(count + size) -
      (count < TABULATED ? SMALL_ERRORS[count | 0] : stirlingError(count));
    sum += shares[at] * (errors - constant - 0.5 * Math.log(count * (1 + count / size)));
  }
  return sum;
}
