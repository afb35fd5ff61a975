// Robust locally weighted regression (Cleveland 1979), with the conventions of R's lowess.
import { mean } from './moments.js';
import { ascendingOrder, firstThat, intervalOf, median } from './order-statistics.js';
import { placeAt, valuesAt } from './subsets.js';
import { MARGIN, TricubeSums, valueOfLine } from './tricube-sums.js';

export interface LowessOptions {
  /** The share of the points in each neighbourhood: R's `f`. The default is 2/3. */
  readonly span?: number;
  /** How often to fit again with outliers weighted down: R's `iter`. The default is 3. */
  readonly iterations?: number;
  /** Fits are up to this far apart, and joined by lines. The default is 1% of the range of x. */
  readonly delta?: number;
}

/** Points in ascending order of x, to be joined by lines. */
export interface Curve {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface LowessFit {
  /** The smooth at each point, in the order given. */
  readonly fitted: Float64Array;
  /** The corners of the smooth, which have distinct x. */
  readonly curve: Curve;
}

// These two rules are observed in R.
/** A neighbourhood gets no slope if its spread is below this share of the range of x. */
const LEAST_SPREAD = 0.001;
/** Iteration stops when the cutoff for residuals is below this share of their mean. */
const LEAST_CUTOFF = 1e-7;

/** The curve's value at x. Beyond its ends it is level, as with R's approx(rule = 2). */
export function curveAt({ x: corners, y }: Curve, x: number): number {
  const last = corners.length - 1;
  if (x <= corners[0]) return y[0];
  if (x >= corners[last]) return y[last];
  const at = intervalOf(corners, x);
  return y[at] + (y[at + 1] - y[at]) * ((x - corners[at]) / (corners[at + 1] - corners[at]));
}

/** Where to fit: each time the furthest point within delta, or else the next distinct one. */
function chooseAnchors(x: Float64Array, delta: number): number[] {
  const anchors = [0];
  for (let at = 1, previous = x[0]; at < x.length; at++) {
    if (x[at] === previous || (at + 1 < x.length && x[at + 1] <= previous + delta)) continue;
    anchors.push(at);
    previous = x[at];
  }
  return anchors;
}

/** The first of the `size` consecutive points that are nearest to `centre`. */
function windowStart(x: Float64Array, centre: number, size: number): number {
  return firstThat((start) => centre - x[start] <= x[start + size] - centre, 0, x.length - size);
}

/** The value at an anchor of the line through its neighbours, under tricube weights. */
function fitLocally({ x, y }: Curve, sums: TricubeSums, anchor: number, size: number): number {
  const centre = x[anchor];
  const start = windowStart(x, centre, size);
  const radius = Math.max(centre - x[start], x[start + size - 1] - centre);
  let end = start + size;
  while (end < x.length && x[end] === centre) end++;
  const window = sums.over(start, end, centre, radius);
  return window.w > 0 ? valueOfLine(window, LEAST_SPREAD * (x[x.length - 1] - x[0])) : y[anchor];
}

/** Fills in the smooth from one anchor to before `end`, along a line of this slope. */
function drawLine(
  x: Float64Array,
  smooth: Float64Array,
  anchor: number,
  end: number,
  slope: number,
): void {
  for (let at = anchor + 1; at < end; at++)
    smooth[at] = smooth[anchor] + slope * (x[at] - x[anchor]);
}

function joinAnchors(x: Float64Array, smooth: Float64Array, anchors: readonly number[]): void {
  anchors.forEach((anchor, at) => {
    const next = anchors.at(at + 1);
    const slope = next ? (smooth[next] - smooth[anchor]) / (x[next] - x[anchor]) : 0;
    drawLine(x, smooth, anchor, next ?? x.length, slope);
  });
}

function residualSizes(y: Float64Array, smooth: Float64Array): Float64Array {
  const sizes = new Float64Array(y.length);
  for (let at = 0; at < y.length; at++) sizes[at] = Math.abs(y[at] - smooth[at]);
  return sizes;
}

/** Sets Tukey's biweights of the residuals. False if most are as good as zero. */
function weighResiduals(sizes: Float64Array, weights: Float64Array): boolean {
  const cutoff = 6 * median(sizes);
  if (!(cutoff > LEAST_CUTOFF * mean(sizes))) return false;
  for (let at = 0; at < sizes.length; at++) {
    const share = sizes[at] / cutoff;
    const root = share > MARGIN ? 1 - share * share : 1;
    weights[at] = share > 1 - MARGIN ? 0 : root * root;
  }
  return true;
}

/** Smooths at least one point. All must be finite, and may come in any order. */
export function lowess(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  { span = 2 / 3, iterations = 3, delta }: LowessOptions = {},
): LowessFit {
  const { length } = x;
  const order = ascendingOrder(x);
  const points = { x: valuesAt(x, order), y: valuesAt(y, order) };
  const size = Math.min(length, Math.max(2, Math.floor(span * length + 1e-7)));
  const anchors = chooseAnchors(points.x, delta ?? 0.01 * (points.x[length - 1] - points.x[0]));
  const weights = new Float64Array(length).fill(1);
  const sums = new TricubeSums(points.x, points.y, weights);
  const smooth = new Float64Array(length);
  for (let round = 0; round <= iterations; round++) {
    if (round > 0 && !weighResiduals(residualSizes(points.y, smooth), weights)) break;
    sums.update();
    for (const anchor of anchors) smooth[anchor] = fitLocally(points, sums, anchor, size);
    joinAnchors(points.x, smooth, anchors);
  }
  const corners = Int32Array.from(anchors);
  const curve = { x: valuesAt(points.x, corners), y: valuesAt(smooth, corners) };
  return { fitted: placeAt(smooth, order, new Float64Array(length)), curve };
}
