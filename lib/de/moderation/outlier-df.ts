// Fewer prior degrees of freedom for genes that vary more than the prior allows, so that their
// variances are squeezed less (Phipson et al. 2016).
import { logFAbove } from '../../math/distributions.js';
import { ascendingOrder } from '../../math/order-statistics.js';
import { placeAt, valuesAt } from '../../math/subsets.js';

/**
 * For ratios in descending order, the chance that each is no outlier: its tail probability as a
 * share of the one that its rank suggests.
 */
function chancesOfBelonging(ratios: Float64Array, df: number, priorDf: number): Float64Array {
  const { length } = ratios;
  const chances = new Float64Array(length);
  for (let start = 0, end = 1; start < length; start = end++) {
    while (end < length && ratios[end] === ratios[start]) end++;
    const observedTail = (start + end) / 2 / length;
    const chance = Math.exp(logFAbove(ratios[start], df, priorDf)) / observedTail;
    chances.fill(Math.min(1, chance), start, end);
  }
  return chances;
}

/**
 * The degrees of freedom that would make the largest ratio a median. The log of its tail is nearly
 * proportional to them, and limma is observed to stop after two steps of that proportion.
 */
function dfOfOutliers(largestRatio: number, df: number, priorDf: number): number {
  const refine = (guess: number): number =>
    (guess * -Math.LN2) / logFAbove(largestRatio, df, guess);
  return refine(refine(priorDf));
}

/**
 * The most extreme genes must not get more df than those after them. Of all runs of genes from the
 * first on, this takes the run with the lowest mean, and gives each of its genes that mean.
 */
function poolStart(values: Float64Array): void {
  let [total, least, pooled] = [0, Infinity, 0];
  for (let count = 1; count <= values.length; count++) {
    total += values[count - 1];
    if (total / count < least) [least, pooled] = [total / count, count];
  }
  values.fill(least, 0, pooled);
}

function dfInOrder(ratios: Float64Array, df: number, priorDf: number): Float64Array {
  const chances = chancesOfBelonging(ratios, df, priorDf);
  if (priorDf === Infinity) {
    // No share of infinity is finite. limma is observed to take a share of all genes' df instead.
    return chances.map((chance) => (chance < 1 ? chance * df * ratios.length : Infinity));
  }
  const fewest = dfOfOutliers(ratios[0], df, priorDf);
  const mixed = chances.map(
    (chance) => chance * priorDf + (chance < 1 ? (1 - chance) * fewest : 0),
  );
  poolStart(mixed);
  return mixed;
}

/** `ratios` are of the sample variances to the prior's. A larger one never gets more df. */
export function priorDfOfGenes(ratios: Float64Array, df: number, priorDf: number): Float64Array {
  const order = ascendingOrder(ratios.map((ratio) => -ratio));
  const inOrder = dfInOrder(valuesAt(ratios, order), df, priorDf);
  for (let at = 1; at < order.length; at++) inOrder[at] = Math.max(inOrder[at], inOrder[at - 1]);
  return placeAt(inOrder, order, new Float64Array(order.length));
}
