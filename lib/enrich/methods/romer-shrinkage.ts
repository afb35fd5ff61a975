// True changes would survive rotation and widen romer's null distribution, so each contrast effect
// is first shrunk to the size expected without one. The model is the mixture of Smyth 2004.
import { tAbove } from '../../math/distributions.js';
import { ascendingOrder } from '../../math/order-statistics.js';
import { tQuantileAbove } from '../../math/quantiles.js';
import { takeTurns } from '../../take-turns.js';
import type { ModeratedEffects } from './moderated.js';

/** The limits of the standard deviation of true log2 fold changes: eBayes's `stdev.coef.lim`. */
const CHANGE_LIMITS = [0.1, 4];

/** One less the mean local false discovery rate (Phipson 2013), from p-values in ascending order. */
function changedShare(pvalues: Float64Array): number {
  const { length } = pvalues;
  const total = pvalues.reduce((sum, p, at) => sum + Math.min(at + 1, length * p), 0);
  return 1 - (2 * total) / (length * (length + 1));
}

/**
 * The share of genes that change, and how much a change adds to an effect's variance, as a multiple
 * of it. The largest t-statistics are matched to their order statistics (Smyth 2004, section 6.3).
 */
async function fitMixture(
  { t, totalDf, priorVariance }: ModeratedEffects,
  unscaledVariance: number,
  signal: AbortSignal | undefined,
): Promise<{ share: number; excess: number }> {
  const order = ascendingOrder(t.map((value) => -Math.abs(value)));
  const pvalues = Float64Array.from(order, (gene) => 2 * tAbove(Math.abs(t[gene]), totalDf));
  const share = changedShare(pvalues);
  const [least, most] = CHANGE_LIMITS.map((limit) => limit ** 2 / priorVariance / unscaledVariance);
  const top = Math.ceil((share * t.length) / 2);
  const changed = Math.max(share, top / t.length);
  const pause = takeTurns(signal);
  let excess = 0;
  for (let rank = 0; rank < top; rank++) {
    const tail = ((rank + 0.5) / t.length - (1 - changed) * pvalues[rank]) / changed;
    const ratio =
      tail > pvalues[rank] ? t[order[rank]] / tQuantileAbove(Math.log(tail / 2), totalDf) : 1;
    excess += Math.min(most, Math.max(least, ratio * ratio - 1)) / top;
    await pause();
  }
  return { share, excess };
}

/** What each gene's contrast effect is multiplied by. */
export async function shrinkageFactors(
  effects: ModeratedEffects,
  unscaledVariance: number,
  signal: AbortSignal | undefined,
): Promise<Float64Array> {
  const { t, totalDf: df } = effects;
  const { share, excess } = await fitMixture(effects, unscaledVariance, signal);
  if (!(share > 0)) return t.map(() => 1);
  const priorLogOdds = Math.log(share / (1 - share)) - Math.log1p(excess) / 2;
  return t.map((value) => {
    const square = value * value;
    const evidence = ((1 + df) / 2) * Math.log((square + df) / (square / (1 + excess) + df));
    const chanceOfChange = 1 / (1 + Math.exp(-priorLogOdds - evidence));
    return 1 / Math.sqrt(1 + excess * chanceOfChange);
  });
}
