// The width of a normal prior on log fold changes: its upper quantile is matched to that of the
// estimates, with less weight on the noisy ones (?nbinomWaldTest).
import { ascendingOrder } from '../../../math/order-statistics.js';
import { WIDE_PRIOR } from '../model/gene-glm.js';

const SHARE = 0.95;
/** The standard normal's absolute value has this quantile at {@link SHARE}. */
const NORMAL_QUANTILE = 1.959963984540054;
const BINS = 4096;

/** The inverse of the expected variance of each gene's log counts. */
export function precisions(baseMean: Float64Array, trend: Float64Array): Float64Array {
  return baseMean.map((mean, gene) => 1 / (1 / mean + trend[gene]));
}

/** Sizes of up to 64 fall into bins of equal width. */
function binOf(size: number): number {
  return Math.min(BINS - 1, Math.floor(size * (BINS / 64)));
}

/** Adds each weight to the bin of its size, and returns the number of sizes. */
function addToBins(sizes: Float64Array, weights: Float64Array, bins: Float64Array): number {
  let count = 0;
  for (let gene = 0; gene < sizes.length; gene++) {
    if (Number.isNaN(sizes[gene])) continue;
    bins[binOf(sizes[gene])] += weights[gene];
    count++;
  }
  return count;
}

/** Where along `order` the weights reach `target`, or else its end, and how much was left to go. */
function reach(
  order: Iterable<number>,
  weights: ArrayLike<number>,
  target: number,
): { found: number; left: number } {
  let [found, left, remaining] = [-1, target, target];
  for (const at of order) {
    if (!(weights[at] > 0)) continue;
    [found, left] = [at, remaining];
    if ((remaining -= weights[at]) <= 0) break;
  }
  return { found, left };
}

/**
 * `columns` hold absolute log2 fold changes, with NaN for those to pass over, and a gene has the
 * same weight in each. The quantile is R's default one, with the weights scaled to a mean of 1 and
 * taken as frequencies. Only the bins that hold it are sorted, since there may be millions of sizes.
 */
export async function matchedVariance(
  columns: readonly Float64Array[],
  weights: Float64Array,
  pause: () => Promise<void>,
): Promise<number> {
  const bins = new Float64Array(BINS);
  let count = 0;
  for (const sizes of columns) {
    count += addToBins(sizes, weights, bins);
    await pause();
  }
  if (count === 0) return WIDE_PRIOR;
  const unit = bins.reduce((sum, weight) => sum + weight) / count;
  const sizeOfRank = async (rank: number): Promise<number> => {
    const { found: bin, left } = reach(bins.keys(), bins, rank * unit);
    const [members, theirWeights]: number[][] = [[], []];
    const collect = (size: number, gene: number): void => {
      if (binOf(size) !== bin) return;
      members.push(size);
      theirWeights.push(weights[gene]);
    };
    for (const sizes of columns) {
      for (let gene = 0; gene < sizes.length; gene++) collect(sizes[gene], gene);
      await pause();
    }
    return members[reach(ascendingOrder(members), theirWeights, left).found];
  };
  const position = 1 + (count - 1) * SHARE;
  const below = await sizeOfRank(Math.floor(position));
  const above = await sizeOfRank(Math.floor(position) + 1);
  // A prior of no width would make the equations singular.
  return Math.max(
    1 / WIDE_PRIOR ** 2,
    ((below + (position % 1) * (above - below)) / NORMAL_QUANTILE) ** 2,
  );
}
