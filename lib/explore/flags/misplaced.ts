// Finds the samples that one grouping seems to have put in the wrong group. The thresholds were
// chosen by simulation, to keep false alarms rare where effects are weak or batches strong.
import { mean, variance } from '../../math/moments.js';
import { type Grouping, membersOf } from '../groupings.js';
import {
  adjustedSquares,
  type Effect,
  type Points,
  squaredDistances,
  type Squares,
  typicalSquare,
} from './sample-space.js';

export interface Misplacement {
  readonly sample: number;
  /** The level that it resembles. */
  readonly level: number;
  /** Its typical squared distances from its own group and from that one. */
  readonly own: number;
  readonly other: number;
}

/** How many times nearer, in squared distance, the other group must be. */
const NEARER = 1.25;
/** How far the sample must lie along the way from its own group to the other. */
const SHARE_OF_THE_WAY = 0.7;
/** How many standard deviations apart the groups must be. Few samples have to show more. */
const SEPARATION = 5;
const SEPARATION_PER_INVERSE_DF = 20;
/** How much looser than the loosest of the two groups' members it may sit in its new group. */
const LOOSENESS = 1.3;
const FEWEST_TRUSTED = 2;

function nearerGroup(
  squares: Squares,
  groups: readonly number[][],
  given: number,
  sample: number,
): Misplacement | undefined {
  const typical = groups.map((members) =>
    members.length < FEWEST_TRUSTED ? NaN : typicalSquare(squares, sample, members),
  );
  const other = Math.min(...typical.filter((square) => !Number.isNaN(square)));
  const own = typical[given];
  return own > NEARER * other ? { sample, level: typical.indexOf(other), own, other } : undefined;
}

/** A sample's two groups, as they would be once all suspects had moved. */
interface Move {
  readonly sample: number;
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly isTrusted: (sample: number) => boolean;
}

/** Whether the two groups lie cleanly apart, with the sample well on the other side. */
function crossesClearGap(squares: Squares, { sample, from, to, isTrusted }: Move): boolean {
  const lean = (at: number): number =>
    typicalSquare(squares, at, from) - typicalSquare(squares, at, to);
  const [start, end] = [from, to].map((members) => mean(members.filter(isTrusted).map(lean)));
  const df = from.length + to.length - 2;
  const pooled = [from, to].map((members) => variance(members.map(lean)) * (members.length - 1));
  const deviation = Math.sqrt((pooled[0] + pooled[1]) / df);
  return (
    end - start > (SEPARATION + SEPARATION_PER_INVERSE_DF / df) * deviation &&
    lean(sample) - start > SHARE_OF_THE_WAY * (end - start) &&
    typicalSquare(squares, sample, from) > NEARER * typicalSquare(squares, sample, to)
  );
}

/** A sample that only shares a batch with the other group still stands apart from it. */
function blendsIn(squares: Squares, { sample, from, to, isTrusted }: Move): boolean {
  const groups = [from, to].map((members) => members.filter(isTrusted));
  const usual = groups.flatMap((members) =>
    members.map((at) => typicalSquare(squares, at, members)),
  );
  return typicalSquare(squares, sample, groups[1]) <= LOOSENESS * Math.max(...usual);
}

export function findMisplaced(
  points: Points,
  grouping: Grouping,
  others: readonly Effect[],
): Misplacement[] {
  const { levels, levelOfSample } = grouping;
  const groups = levels.map((_, level) => membersOf(grouping, level));
  if (groups.every((members) => members.length <= FEWEST_TRUSTED)) return [];
  const before = adjustedSquares(points, grouping, others);
  const suspects = levelOfSample.map((given, sample) => nearerGroup(before, groups, given, sample));
  if (!suspects.some(Boolean)) return [];
  const corrected = {
    ...grouping,
    levelOfSample: levelOfSample.map((given, sample) => suspects[sample]?.level ?? given),
  };
  const after = adjustedSquares(points, corrected, others);
  // If a whole row of the sheet is wrong, adjusting by its other labels moves the sample astray.
  const unadjusted = squaredDistances(points);
  const isTrusted = (sample: number): boolean => !suspects[sample];
  return suspects
    .filter((suspect) => suspect !== undefined)
    .filter(({ sample, level }) => {
      const pair = [levelOfSample[sample], level];
      const isSound = (members: number[]): boolean =>
        members.filter(isTrusted).length >= Math.max(FEWEST_TRUSTED, (2 * members.length) / 3);
      if (!pair.every((each) => isSound(groups[each]))) return false;
      const [from, to] = pair.map((each) => membersOf(corrected, each));
      const move = { sample, from, to, isTrusted };
      return [after, unadjusted].some(
        (squares) => crossesClearGap(squares, move) && blendsIn(squares, move),
      );
    });
}

/** How many times farther, in squared distance, crossed replicates must be than sound ones. */
const CROSSED = 2;

/**
 * Two groups of two, in which each sample's partner is in the other group, while other groups hold
 * together. Either of two swaps would explain it, so all four samples are returned.
 */
export function findCrossed(points: Points, grouping: Grouping): Misplacement[] {
  const groups = grouping.levels.map((_, level) => membersOf(grouping, level));
  const replicated = groups.filter((members) => members.length > 1);
  if (replicated.length < 3) return [];
  const squares = squaredDistances(points);
  const spread = (members: number[]): number => typicalSquare(squares, members[0], members);
  const [a, b, next] = replicated.sort((x, y) => spread(y) - spread(x));
  if (a.length > 2 || b.length > 2) return [];
  const partners = squares(a[0])[b[0]] < squares(a[0])[b[1]] ? b : b.toReversed();
  const apart = a.map((sample, at) => squares(sample)[partners[at]]);
  if (!(spread(b) > CROSSED * Math.max(spread(next), ...apart))) return [];
  return [a, partners].flatMap((members, side) => {
    const level = grouping.levelOfSample[(side ? a : b)[0]];
    return members.map((sample, at) => ({ sample, level, own: spread(members), other: apart[at] }));
  });
}
