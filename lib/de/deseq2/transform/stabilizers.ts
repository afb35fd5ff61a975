// The integral of 1 / sqrt(variance) over the mean (Anders and Huber 2010), scaled to approach
// log2 of the normalized count (?varianceStabilizingTransformation).
import { CubicSpline } from '../../../math/cubic-spline.js';
import { mean } from '../../../math/moments.js';
import { quantile } from '../../../math/order-statistics.js';
import { sampleView } from '../../../matrix/storage.js';
import { type Deseq2Curve, dispersionsAt } from '../dispersion/trend.js';
import { forEachNormalizedSample, type GeneTable } from '../model/gene.js';

export type Stabilizer = (normalizedCount: number) => number;

/** The grid, and the quantiles of the means at which it is tied to log2, are observed in DESeq2. */
const GRID_POINTS = 1000;
const ANCHORS = [0.95, 0.999];

/** For the variance (1 + extraPoisson) q + asymptote q². */
function closedForm(asymptote: number, extraPoisson: number): Stabilizer {
  const linear = 1 + extraPoisson;
  const shift = Math.log2(4 * asymptote);
  return (count) => {
    const excess = asymptote * count;
    return 2 * Math.log2(Math.sqrt(excess) + Math.sqrt(linear + excess)) - shift;
  };
}

function shotNoise({ stride, factors, sizes }: GeneTable): number {
  const typical = (size: number, sample: number): number =>
    factors ? Math.exp(mean(sampleView(factors, stride, sample).map(Math.log))) : size;
  return mean(sizes.map((size, sample) => 1 / typical(size, sample)));
}

/**
 * The area under 1 / sqrt(variance), by trapezoids between counts whose asinh is evenly spaced. The
 * area up to the end of each trapezoid is credited to its middle, and a spline joins those points.
 */
function integrate(curve: Deseq2Curve, greatest: number, noise: number): Stabilizer {
  const spacing = Math.asinh(greatest) / (GRID_POINTS - 1);
  const counts = new Float64Array(GRID_POINTS - 1).map((_, at) => Math.sinh((at + 1) * spacing));
  const dispersions = dispersionsAt(curve, counts);
  const height = (at: number): number =>
    (counts[at] * (dispersions[at] * counts[at] + noise)) ** -0.5;
  const [middles, areas] = [0, 1].map(() => new Float64Array(counts.length - 1));
  for (let at = 0, area = 0; at < areas.length; at++) {
    middles[at] = Math.asinh((counts[at] + counts[at + 1]) / 2);
    areas[at] = area += ((counts[at + 1] - counts[at]) * (height(at) + height(at + 1))) / 2;
  }
  const spline = new CubicSpline(middles).fit(areas);
  return (count) => spline.valueAt(Math.asinh(count));
}

export async function stabilizerFor(
  curve: Deseq2Curve,
  table: GeneTable,
  baseMean: Float64Array,
  signal?: AbortSignal,
): Promise<Stabilizer> {
  if (curve.type === 'parametric') return closedForm(curve.asymptote, curve.extraPoisson);
  if (curve.type === 'mean') return closedForm(curve.dispersion, 0);
  let greatest = 0;
  await forEachNormalizedSample(table, signal, (normalized) => {
    greatest = normalized.reduce((most, count) => Math.max(most, count), greatest);
  });
  const integral = integrate(curve, greatest, shotNoise(table));
  // If nearly all genes are silent, the anchors come from the others, where DESeq2 gives NaN.
  const means = quantile(baseMean, ANCHORS[0]) > 0 ? baseMean : baseMean.filter(Boolean);
  const [low, top] = ANCHORS.map((share) => quantile(means, share));
  const high = top > low ? top : 1.01 * low;
  const slope = Math.log2(high / low) / (integral(high) - integral(low));
  const intercept = Math.log2(low) - slope * integral(low);
  return (count) => intercept + slope * integral(count);
}
