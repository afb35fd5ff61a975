import { invalidOption } from '../errors.js';
import { ascendingOrder } from './order-statistics.js';

export const ADJUSTMENTS = ['BH', 'BY', 'bonferroni', 'holm', 'hochberg', 'none'] as const;

/** Named as in R's p.adjust: BH is Benjamini-Hochberg, and BY is Benjamini-Yekutieli. */
export type Adjustment = (typeof ADJUSTMENTS)[number];

/** What the p-value of a rank, from 1, is multiplied by. */
function multiplier(method: Adjustment, tests: number): (rank: number) => number {
  let harmonic = 0;
  switch (method) {
    case 'BH':
      return (rank) => tests / rank;
    case 'BY':
      for (let rank = 1; rank <= tests; rank++) harmonic += 1 / rank;
      return (rank) => (harmonic * tests) / rank;
    case 'holm':
    case 'hochberg':
      return (rank) => tests + 1 - rank;
    case 'bonferroni':
      return () => tests;
    case 'none':
      return () => 1;
  }
}

/** Adjusts for multiple testing. NaN stays NaN, and does not count as a test. */
export function adjustPValues(pValues: ArrayLike<number>, method: Adjustment = 'BH'): Float64Array {
  if (!ADJUSTMENTS.includes(method)) {
    throw invalidOption(
      `The adjustment must be one of ${ADJUSTMENTS.join(', ')}, not '${method}'.`,
    );
  }
  const keys = new Float64Array(pValues);
  let tests = 0;
  for (let at = 0; at < keys.length; at++) {
    if (Number.isNaN(keys[at])) keys[at] = Infinity;
    else if (keys[at] >= 0 && keys[at] <= 1 && typeof pValues[at] === 'number') tests++;
    else throw invalidOption(`The p-value at index ${at} is ${pValues[at]}. Give 0 to 1, or NaN.`);
  }
  const order = ascendingOrder(keys);
  const factorOf = multiplier(method, tests);
  const adjusted = new Float64Array(keys.length).fill(NaN);
  const stepsDown = method === 'holm';
  let bound = stepsDown ? 0 : 1;
  for (let step = 0; step < tests; step++) {
    const rank = stepsDown ? step + 1 : tests - step;
    const scaled = Math.min(1, factorOf(rank) * keys[order[rank - 1]]);
    bound = stepsDown ? Math.max(bound, scaled) : Math.min(bound, scaled);
    adjusted[order[rank - 1]] = bound;
  }
  return adjusted;
}
