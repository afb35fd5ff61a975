// Local lines through points of unequal weight, as the help page of limma's weightedLowess
// describes them. Unlike in lowess, a window holds a share of the weight and not of the points.
import type { Curve } from './lowess.js';
import { sum } from './moments.js';
import { ascendingOrder, firstThat } from './order-statistics.js';
import { valuesAt } from './subsets.js';
import { TricubeSums, valueOfLine } from './tricube-sums.js';

const ANCHORS = 200;

/** The spacing that gives about that many anchors, if each of the widest gaps takes only one. */
function anchorSpacing(x: Float64Array): number {
  if (x.length <= ANCHORS) return 0;
  const gaps = x.subarray(1).map((right, at) => right - x[at]);
  gaps.sort().reverse();
  let [range, spacing] = [sum(gaps), Infinity];
  for (let skipped = 0; skipped < ANCHORS; range -= gaps[skipped++]) {
    spacing = Math.min(spacing, range / (ANCHORS - skipped));
  }
  return Math.max(0, spacing);
}

function chooseAnchors(x: Float64Array): Int32Array {
  const spacing = anchorSpacing(x);
  const last = x.length - 1;
  const anchors = [0];
  for (let at = 1, previous = x[0]; at <= last; at++) {
    if (x[at] - previous <= (at === last ? 0 : spacing)) continue;
    anchors.push(at);
    previous = x[at];
  }
  return Int32Array.from(anchors);
}

/**
 * The first and the last of the fewest nearest points that reach this weight, with their ties.
 * `weightBefore` has the total weight before each point, and after the last.
 */
function windowAround(
  x: Float64Array,
  weightBefore: Float64Array,
  anchor: number,
  wanted: number,
): [number, number] {
  const end = x.length - 1;
  // Of two points that are equally near, the right one is taken first.
  const startOf = (size: number): number =>
    firstThat(
      (start) => x[anchor] - x[start] < x[start + size] - x[anchor],
      Math.max(0, anchor - size + 1),
      Math.min(anchor, x.length - size),
    );
  const weightOf = (start: number, size: number): number =>
    weightBefore[start + size] - weightBefore[start];
  const size = firstThat((each) => weightOf(startOf(each), each) >= wanted, 1, x.length);
  let [first, last] = [startOf(size), startOf(size) + size - 1];
  while (first > 0 && x[first - 1] === x[first]) first--;
  while (last < end && x[last + 1] === x[last]) last++;
  return [first, last];
}

/** One fit, without rounds against outliers. The points may come in any order. */
export function weightedLowess(
  points: Curve & { readonly weights: Float64Array },
  span: number,
): Curve {
  const order = ascendingOrder(points.x);
  const [x, y, weights] = [points.x, points.y, points.weights].map((each) => valuesAt(each, order));
  const sums = new TricubeSums(x, y, weights);
  sums.update();
  const weightBefore = new Float64Array(x.length + 1);
  for (let at = 0; at < x.length; at++) weightBefore[at + 1] = weightBefore[at] + weights[at];
  const wanted = span * weightBefore[x.length];
  // As observed in limma, a span of so few points gives way to one line through all of them.
  const isOneLine = x.length < 4 + 1 / span;
  const anchors = chooseAnchors(x);
  const fitted = Float64Array.from(anchors, (anchor) => {
    const [first, last] = windowAround(x, weightBefore, anchor, isOneLine ? Infinity : wanted);
    const radius = isOneLine ? Infinity : Math.max(x[anchor] - x[first], x[last] - x[anchor]);
    const window = sums.over(first, last + 1, x[anchor], radius);
    return window.w > 0 ? valueOfLine(window, 1e-7 * (x[last] - x[first])) : y[anchor];
  });
  return { x: valuesAt(x, anchors), y: fitted };
}

/** The span for this many points, as limma's chooseLowessSpan. Up to `few` of them it is 1. */
export function spanFor(points: number, few: number, least: number, power = 1 / 3): number {
  return Math.min(1, least + (1 - least) * (few / points) ** power);
}
