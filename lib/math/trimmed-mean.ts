import { selectInPlace } from './order-statistics.js';

/** R's mean(trim = share) of the first `length` values, which it reorders. */
export function trimmedMeanInPlace(
  values: Float64Array,
  share: number,
  length = values.length,
): number {
  const dropped = Math.floor(length * share);
  if (dropped > 0) {
    selectInPlace(values, length - dropped, length);
    selectInPlace(values, dropped, length - dropped);
  }
  let sum = 0;
  for (let at = dropped; at < length - dropped; at++) sum += values[at];
  return sum / (length - 2 * dropped);
}
