// The scores of random sets of each size. One shuffle serves every size, whose set is its first genes.
import { Random, scramble } from '../../math/random.js';
import type { Kernel } from '../../parallel/kernel.js';
import { extremesOf, scoreOf } from './running-sum.js';

export const SHUFFLES = 2000;

export interface RandomSets {
  readonly weights: Float64Array;
  /** Distinct, and ascending. */
  readonly sizes: Int32Array;
  readonly seed: number;
}

/** Adds `more` to the `held` ranks at the start of `ranks`. Both ascend. */
function mergeInto(ranks: Int32Array, held: number, more: Int32Array): void {
  for (let next = more.length - 1, from = held - 1; next >= 0; next--) {
    for (; from >= 0 && ranks[from] > more[next]; from--) ranks[from + next + 1] = ranks[from];
    ranks[from + next + 1] = more[next];
  }
}

/** An item is a shuffle. `scores` has those of one size after another. */
export const randomSetKernel: Kernel<RandomSets, { scores: Float64Array }> = {
  location: 'enrich/gsea/random-sets.js#randomSetKernel',
  prepare({ weights, sizes, seed }, { scores }) {
    const unshuffled = Int32Array.from(weights.keys());
    const [deck, ranks] = [unshuffled.slice(), unshuffled.slice()];
    return (shuffle) => {
      const random = new Random(scramble(seed) + shuffle);
      deck.set(unshuffled);
      for (let at = 0, held = 0; at < sizes.length; held = sizes[at++]) {
        for (let card = held; card < sizes[at]; card++) {
          const other = card + random.below(deck.length - card);
          const drawn = deck[other];
          deck[other] = deck[card];
          deck[card] = drawn;
        }
        mergeInto(ranks, held, deck.subarray(held, sizes[at]).sort());
        scores[at * SHUFFLES + shuffle] = scoreOf(extremesOf(weights, ranks, sizes[at]));
      }
    };
  },
};
