// The page holds numbers only as precisely as it uses them, which keeps it small.
import type { Cloud, Figures, Line } from '../shared/data.js';
import { thinCloud } from '../shared/points.js';

/** Of figures that readers filter by and export. */
export const FILTERED_DIGITS = 6;

export function significant(values: ArrayLike<number>, digits = 4): number[] {
  return Array.from(values, (value) => Number(value.toPrecision(digits)));
}

export function decimals(values: ArrayLike<number>, digits = 3): number[] {
  return Array.from(values, (value) => Math.round(value * 10 ** digits) / 10 ** digits);
}

export function orNull(values: readonly number[]): Figures {
  return values.map((value) => (Number.isFinite(value) ? value : null));
}

/** `rows` are the genes' rows in the matrix, if the points are not of all genes. */
export function cloudOf(x: Float64Array, y: Float64Array, rows?: Int32Array): Cloud {
  const cloud = thinCloud(
    [...x.keys()],
    (at) => x[at],
    (at) => y[at],
  );
  return {
    rows: cloud.rows.map((at) => rows?.[at] ?? at),
    x: decimals(cloud.x),
    y: significant(cloud.y, 3),
  };
}

/** Enough of a smooth curve's points, given in any order, to draw it. */
export function lineOf(x: Float64Array, y: Float64Array): Line {
  const order = [...x.keys()]
    .filter((at) => Number.isFinite(x[at] + y[at]))
    .sort((a, b) => x[a] - x[b]);
  const step = (x[order[order.length - 1]] - x[order[0]]) / 150;
  let next = -Infinity;
  const kept = order.filter((at, rank) => {
    if (x[at] <= next && rank < order.length - 1) return false;
    next = x[at] + step;
    return true;
  });
  return { x: decimals(kept.map((at) => x[at])), y: significant(kept.map((at) => y[at])) };
}
