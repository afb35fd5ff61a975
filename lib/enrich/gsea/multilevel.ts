// The chance of a high score, by adaptive multilevel splitting (Korotkevich et al. 2021). Of a
// population of random sets, the better half is kept, doubled and stirred, again and again. Each round
// halves the chance that the population stands for.
import { mean } from '../../math/moments.js';
import { median } from '../../math/order-statistics.js';
import { Random, scramble } from '../../math/random.js';
import type { Kernel } from '../../parallel/kernel.js';
import { extremesOf, ROUNDING, scoreOf } from './running-sum.js';
import { SetWalk } from './set-walk.js';

const POPULATION = 101;
/** A set is stirred by this many swaps, and a further one for every five members. */
const FEWEST_SWAPS = 20;
/** Swaps succeed less often as the level rises. Below this rate, fewer are made. */
const LEAST_RATE = 0.02;
export const LEAST_CHANCE = 1e-100;

/** The sets of one size and direction share their rounds. */
export interface Climb {
  readonly size: number;
  readonly isDown: boolean;
  /** Each set's place in the output, and the size of its score. */
  readonly targets: readonly { readonly set: number; readonly score: number }[];
}

export interface Climbs {
  readonly weights: Float64Array;
  readonly climbs: readonly Climb[];
  readonly seed: number;
}

function randomSet(genes: number, size: number, random: Random): Int32Array {
  const chosen = new Set<number>();
  // Floyd's algorithm.
  for (let last = genes - size; last < genes; last++) {
    const rank = random.below(last + 1);
    chosen.add(chosen.has(rank) ? last : rank);
  }
  return Int32Array.from(chosen).sort();
}

function climb(
  weights: Float64Array,
  { size, targets }: Climb,
  random: Random,
  chances: Float64Array,
): void {
  const walk = new SetWalk(weights, size);
  let population = Array.from({ length: POPULATION }, () =>
    randomSet(weights.length, size, random),
  );
  // A set scores as high as itself, so no chance is below that of drawing one given set.
  let chanceOfOne = 1;
  for (let at = 0; at < size; at++) chanceOfOne *= (at + 1) / (weights.length - at);
  let waiting = targets;
  for (let chance = 1, rate = 0.8; waiting.length > 0;) {
    const extremes = population.map((ranks) => extremesOf(weights, ranks));
    const level = median(extremes.map(({ high }) => high)) + ROUNDING;
    const survivors = population.filter((_, at) => extremes[at].high > level);
    const isLast = survivors.length === 0 || chance < LEAST_CHANCE;
    const isReached = (score: number): boolean => isLast || score - ROUNDING <= level;
    for (const { set, score } of waiting.filter((target) => isReached(target.score))) {
      // A set that rises far enough may still fall further, and then has the other sign.
      const asHigh = extremes.filter((each) => scoreOf(each) >= score - ROUNDING).length;
      chances[set] = Math.max(chanceOfOne, (chance * Math.max(1, asHigh)) / POPULATION);
    }
    waiting = waiting.filter(({ score }) => !isReached(score));
    if (waiting.length === 0) return;
    chance *= survivors.length / POPULATION;
    population = population.map((_, at) => survivors[at % survivors.length].slice());
    const attempts = Math.ceil((FEWEST_SWAPS + size / 5) / Math.max(LEAST_RATE, rate));
    rate = mean(population.map((ranks) => walk.wander(ranks, level, attempts, random))) / attempts;
  }
}

/** An item is a climb. It gives each target the chance that a random set scores as high. */
export const multilevelKernel: Kernel<Climbs, { chances: Float64Array }> = {
  location: 'enrich/gsea/multilevel.js#multilevelKernel',
  prepare({ weights, climbs, seed }, { chances }) {
    const [upwards, downwards] = [weights.slice(), weights.toReversed()];
    return (item) => {
      const { size, isDown } = climbs[item];
      const random = new Random(scramble(~seed) + 2 * size + Number(isDown));
      climb(isDown ? downwards : upwards, climbs[item], random, chances);
    };
  },
};
