import { median } from '../../math/order-statistics.js';
import { spreadOver } from '../../math/subsets.js';
import { type Grouping, membersOf } from '../groupings.js';
import { type SampleFlag, sampleFlag } from './flag.js';
import { type Points, squaredDistances } from './sample-space.js';

/** How many times farther from its nearest neighbour than is usual an outlier lies. */
const FARTHER = 2;
/** Short of this, it must also be farther than two samples at random, whatever their groups. */
const FAR_FARTHER = 3;
/** In a larger study, neighbours are sought among so many first. */
const MOST_NEIGHBOURS = 100;

/** Samples that resemble no other. One that is alone in its group is not expected to. */
export function flagOutliers(
  points: Points,
  names: readonly string[],
  groupings: readonly Grouping[],
): SampleFlag[] {
  const squares = squaredDistances(points);
  const some = spreadOver([...points.keys()], MOST_NEIGHBOURS);
  const pairs = some.flatMap((a, at) => some.slice(0, at).map((b) => squares(a)[b]));
  const typical = Math.sqrt(median(pairs));
  const gaps = points.map((_, sample) =>
    Math.sqrt(
      Math.min(...some.map((other) => (other === sample ? Infinity : squares(other)[sample]))),
    ),
  );
  return gaps.flatMap((gap, sample) => {
    const groups = groupings.map((grouping) => membersOf(grouping, grouping.levelOfSample[sample]));
    if (groups.some(({ length }) => length === 1)) return [];
    // Some groups, such as tumours, are more varied than the rest by nature.
    const standards = [[...gaps.keys()], ...groups.filter(({ length }) => length > 2)].map(
      (members) => median(members.filter((other) => other !== sample).map((other) => gaps[other])),
    );
    const expected = Math.max(...standards);
    const limit = Math.max(FARTHER * expected, Math.min(typical, FAR_FARTHER * expected));
    if (expected === 0 || gap <= limit) return [];
    const value = Math.sqrt(
      squares(sample)
        .with(sample, Infinity)
        .reduce((a, b) => Math.min(a, b)),
    );
    if (value <= limit) return [];
    const finding =
      `is an outlier: it is ${(value / expected).toFixed(1)} times as far from the most similar ` +
      'sample as is usual here. Check its RNA quality and its origin before relying on it.';
    return sampleFlag('OUTLIER_SAMPLE', names[sample], finding, { value, expected });
  });
}
