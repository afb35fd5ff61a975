// Gaussian kernel density estimates from linearly binned values (Silverman 1986, section 3.5).
import { variance } from './moments.js';
import { quantileInPlace } from './order-statistics.js';

export interface Density {
  /** Evenly spaced, from three bandwidths below the least value to three above the greatest. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The standard deviation of the kernel. */
  readonly bandwidth: number;
}

const MARGIN_BANDWIDTHS = 3;
const KERNEL_BANDWIDTHS = 7;
const BINS_PER_BANDWIDTH = 32;
const MOST_BINS_PER_POINT = 256;

/** Silverman's rule of thumb, as R's bw.nrd0, which is positive even if nothing varies. */
export function ruleOfThumb(values: Float64Array): number {
  const deviation = Math.sqrt(variance(values));
  const copy = values.slice();
  const quartileRange = quantileInPlace(copy, 0.75) - quantileInPlace(copy, 0.25);
  const isConstant = values.every((value) => value === values[0]);
  const spread = isConstant
    ? Math.abs(values[0]) || 1
    : Math.min(deviation, quartileRange / 1.34) || deviation;
  return 0.9 * spread * values.length ** -0.2;
}

/** The density of at least one finite value, at two or more points. */
export function kernelDensity(
  values: Float64Array,
  points: number,
  bandwidth = ruleOfThumb(values),
): Density {
  let [from, to] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    if (values[at] < from) from = values[at];
    if (values[at] > to) to = values[at];
  }
  from -= MARGIN_BANDWIDTHS * bandwidth;
  const step = (to + MARGIN_BANDWIDTHS * bandwidth - from) / (points - 1);
  const perPoint = Math.min(
    MOST_BINS_PER_POINT,
    Math.ceil((BINS_PER_BANDWIDTH * step) / bandwidth),
  );
  const width = step / perPoint;
  const bins = new Float64Array((points - 1) * perPoint + 2);
  for (let at = 0; at < values.length; at++) {
    const position = (values[at] - from) / width;
    const bin = Math.floor(position);
    bins[bin] += bin + 1 - position;
    bins[bin + 1] += position - bin;
  }
  const reach = Math.ceil((KERNEL_BANDWIDTHS * bandwidth) / width);
  const scale = values.length * bandwidth * Math.sqrt(2 * Math.PI);
  const kernel = new Float64Array(reach + 1).map(
    (_, at) => Math.exp(-0.5 * ((at * width) / bandwidth) ** 2) / scale,
  );
  const x = new Float64Array(points).map((_, at) => from + at * step);
  const y = x.map((_, at) => {
    const centre = at * perPoint;
    const end = Math.min(bins.length, centre + reach + 1);
    let total = 0;
    for (let bin = Math.max(0, centre - reach); bin < end; bin++) {
      total += bins[bin] * kernel[Math.abs(bin - centre)];
    }
    return total;
  });
  return { x, y, bandwidth };
}
