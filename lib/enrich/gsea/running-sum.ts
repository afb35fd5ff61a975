// The statistic of Subramanian et al. (2005), with weight 1. Walking down the ranking, a member of the
// set adds its share of the members' weights, and any other gene takes away an equal step.

export interface RankedGenes {
  /** From the most up to the most down, as indices into the statistics. */
  readonly order: Int32Array;
  /** In that order. */
  readonly weights: Float64Array;
}

export interface Extremes {
  /** The greatest and the least value of the sum, and the members at which it has them. */
  readonly high: number;
  readonly low: number;
  readonly highAt: number;
  readonly lowAt: number;
}

/** Every weight gets this share of the largest, so that a set of zeros has equal ones. */
const LEAST_WEIGHT = 1e-13;
/** Scores this close are equal but for rounding. */
export const ROUNDING = 1e-10;

/** Ties go by ID, so that the order of a file's rows does not matter. */
export function rankGenes(statistics: Float64Array, idOf: (at: number) => string): RankedGenes {
  const order = Int32Array.from(statistics.keys()).sort(
    (a, b) => statistics[b] - statistics[a] || (idOf(a) < idOf(b) ? -1 : 1),
  );
  const largest = statistics.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  return {
    order,
    weights: Float64Array.from(order, (at) => Math.abs(statistics[at]) / largest + LEAST_WEIGHT),
  };
}

/** Returns a function that gives the ranks of some genes, in ascending order. */
export function ranksIn({ order }: RankedGenes): (genes: Int32Array) => Int32Array {
  const rankOf = new Int32Array(order.length);
  order.forEach((gene, rank) => (rankOf[gene] = rank));
  return (genes) => genes.map((gene) => rankOf[gene]).sort();
}

/** Of the first `size` of `ranks`, which ascend. */
export function extremesOf(
  weights: Float64Array,
  ranks: Int32Array,
  size = ranks.length,
): Extremes {
  let total = 0;
  for (let at = 0; at < size; at++) total += weights[ranks[at]];
  const up = 1 / total;
  const down = 1 / (weights.length - size);
  let [high, low, highAt, lowAt, gained] = [-Infinity, Infinity, 0, 0, 0];
  for (let at = 0; at < size; at++) {
    const before = gained - (ranks[at] - at) * down;
    const step = weights[ranks[at]] * up;
    gained += step;
    if (before < low) {
      low = before;
      lowAt = at;
    }
    if (before + step > high) {
      high = before + step;
      highAt = at;
    }
  }
  return { high, low, highAt, lowAt };
}

/** The enrichment score: the extreme that is further from zero. */
export function scoreOf({ high, low }: Extremes): number {
  return high >= -low - ROUNDING ? high : low;
}

/** The corners of the sum, each after so many genes of the ranking. */
export function runningSum(weights: Float64Array, ranks: Int32Array): { x: number[]; y: number[] } {
  const total = ranks.reduce((sum, rank) => sum + weights[rank], 0);
  const [x, y] = [[0], [0]];
  let gained = 0;
  ranks.forEach((rank, at) => {
    const lost = (rank - at) / (weights.length - ranks.length);
    x.push(rank, rank + 1);
    y.push(gained - lost, (gained += weights[rank] / total) - lost);
  });
  return { x: [...x, weights.length], y: [...y, 0] };
}
