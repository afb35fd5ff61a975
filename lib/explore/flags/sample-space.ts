// The samples as points, so that models can be refitted without going back to the genes.
import { denseMatrix } from '../../math/dense-matrix.js';
import { median } from '../../math/order-statistics.js';
import { QrDecomposition } from '../../math/qr.js';
import { spreadOver } from '../../math/subsets.js';
import { type Grouping } from '../groupings.js';
import { subtractEffects } from '../remove-batch.js';
import { squaredDistance } from '../sample-pairs.js';

/** Each sample's coordinates. */
export type Points = readonly Float64Array[];
/** Gives the squared distances of all samples from one. */
export type Squares = (from: number) => Float64Array;
/** One variable's columns of a model matrix that has an intercept. */
export type Effect = readonly (readonly number[])[];

const FEWEST_RESIDUAL_DF = 2;

/** So many stand for a larger group, which keeps the cost in step with the number of samples. */
const MOST_REPRESENTATIVES = 50;

/** `values` are laid out sample after sample. */
export function pointsOf(values: Float64Array, samples: number): Points {
  const size = values.length / samples;
  return Array.from({ length: samples }, (_, at) => values.subarray(at * size, (at + 1) * size));
}

/** They are measured when first asked for. */
export function squaredDistances(points: Points): Squares {
  const known: (Float64Array | undefined)[] = [];
  return (from) =>
    (known[from] ??= Float64Array.from(points, (point) => squaredDistance(points[from], point)));
}

/** The median of a sample's squared distances to the others among these. NaN if there are none. */
export function typicalSquare(
  squares: Squares,
  sample: number,
  members: readonly number[],
): number {
  const others = spreadOver(members, MOST_REPRESENTATIVES).filter((other) => other !== sample);
  return median(others.map((other) => squares(other)[sample]));
}

export function effectOf({ levelOfSample }: Grouping): Effect {
  const present = [...new Set(levelOfSample)];
  return present.slice(1).map((level) => levelOfSample.map((own) => +(own === level)));
}

/**
 * Distances once other effects are removed, so that a batch or a subject does not hide the
 * grouping. Effects that overlap the grouping, or would use up the samples, are left in.
 */
export function adjustedSquares(
  points: Points,
  grouping: Grouping,
  others: readonly Effect[],
): Squares {
  const samples = points.length;
  const kept = [points.map(() => 1), ...effectOf(grouping)];
  const removed: Effect[number][] = [];
  for (const effect of others) {
    const columns = [...kept, ...removed, ...effect];
    if (samples - columns.length < Math.max(FEWEST_RESIDUAL_DF, samples / 4)) continue;
    const model = denseMatrix(samples, columns.length, (row, at) => columns[at][row]);
    if (new QrDecomposition(model).rank === columns.length) removed.push(...effect);
  }
  const values = new Float64Array(samples * points[0].length);
  for (const [at, point] of points.entries()) values.set(point, at * point.length);
  subtractEffects(values, kept, removed);
  return squaredDistances(pointsOf(values, samples));
}
