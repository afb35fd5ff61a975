// Comparing every two samples costs the square of their number, and a heatmap has no room for a
// cohort. So in a cohort, those parts of the report are of some of the samples.
import { membersOf } from '../../explore/groupings.js';
import { scramble } from '../../math/random.js';
import type { SampleData } from '../shared/data.js';

const MOST_COMPARED = 200;

/** In ascending order. The first variable's groups take turns, and flagged samples go first in each. */
export function comparedSamples({ variables: [variable], flags }: SampleData): number[] {
  const queues = variable.levels.map((_, level) =>
    membersOf(variable, level).sort((a, b) => +!flags[a] - +!flags[b] || scramble(a) - scramble(b)),
  );
  return queues
    .flatMap((queue) => queue.map((sample, turn) => ({ sample, turn })))
    .sort((a, b) => a.turn - b.turn)
    .slice(0, MOST_COMPARED)
    .map(({ sample }) => sample)
    .sort((a, b) => a - b);
}
