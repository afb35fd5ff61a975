import type { Warning } from '../errors.js';
import { adjustPValues } from '../math/adjust-p-values.js';
import { ascendingOrder } from '../math/order-statistics.js';
import type { Cell } from '../matrix/metadata.js';
import type { GeneNames } from '../tables/find-genes.js';
import { takeTurns } from '../take-turns.js';
import type { GeneSetMatching } from './matched-sets.js';
import type { GeneSetBias, GeneSetMethod } from './options.js';
import type { Universe } from './universe.js';

/** Only ora gives `mixed`, for as many hits up as down or without fold changes, and `none`. */
export type GeneSetDirection = 'up' | 'down' | 'mixed' | 'none';

export interface GeneSetTest {
  readonly name: string;
  readonly description: string;
  /** The number of `members`. */
  readonly size: number;
  readonly direction: GeneSetDirection;
  readonly pvalue: number;
  /** By Benjamini and Hochberg's method, over the sets that were tested. */
  readonly padj: number;
  /** For ora, the hits over the number expected. Otherwise the mean of the members' `statistics`. */
  readonly effect: number;
  /** gsea: the enrichment score. */
  readonly es?: number;
  /** gsea: that over the mean size of the scores of random sets that have its sign. */
  readonly nes?: number;
  /** The tested genes of the set, as indices into `geneIds`. */
  readonly members: Int32Array;
  /** The members behind the result, the strongest first. For gsea they are the leading edge. */
  readonly drivers: Int32Array;
}

export interface GeneSetTests {
  readonly method: GeneSetMethod;
  /** The name of the result or the contrast that the sets were tested on, if it had one. */
  readonly comparison?: string;
  /** That of the collection. */
  readonly source?: string;
  /** From the least p-value to the greatest. */
  readonly sets: readonly GeneSetTest[];
  /** All those of the results or the matrix. */
  readonly geneIds: readonly string[];
  readonly symbols?: readonly Cell[];
  /** For each gene, a t or z statistic that is positive if it is up, or NaN if it has none. */
  readonly statistics: Float64Array;
  /** The number of genes that the sets were tested among. */
  readonly universe: number;
  /** What each gene had in common with those that it was compared with. fry, roast and gsea have none. */
  readonly bias?: GeneSetBias;
  /** ora: how many of those are hits. */
  readonly hits?: number;
  /** ora: what made a gene a hit. */
  readonly hitRule?: { readonly alpha: number; readonly direction: 'both' | 'up' | 'down' };
  /** The number of sets whose size was outside the limits. */
  readonly setsLeftOut: number;
  readonly matching: GeneSetMatching;
  /** @internal Lines that say which columns of the sets and of the mapping were taken as what. */
  readonly columns: readonly string[];
  readonly warnings: readonly Warning[];
}

/** What a method finds for one set. */
export interface Verdict {
  readonly direction: GeneSetDirection;
  readonly pvalue: number;
  readonly scores?: Pick<GeneSetTest, 'es' | 'nes'>;
}

/** Takes a set's positions in the universe, and gives its drivers as rows. */
export type Explainer = (
  positions: Int32Array,
  direction: GeneSetDirection,
) => Pick<GeneSetTest, 'effect' | 'drivers'>;

/** Beyond this z-score a gene is taken to contribute (Wu et al. 2010). */
const ACTIVE = Math.SQRT2;
const SETS_PER_TURN = 64;

/** Gives the event loop a turn between sets. */
export async function judgeEach(
  sets: readonly Int32Array[],
  signal: AbortSignal | undefined,
  judge: (positions: Int32Array) => Verdict,
): Promise<Verdict[]> {
  const pause = takeTurns(signal);
  const verdicts: Verdict[] = [];
  for (const positions of sets) {
    if (verdicts.push(judge(positions)) % SETS_PER_TURN === 0) await pause();
  }
  return verdicts;
}

export function signedVerdict(statistic: number, pvalue: number): Verdict {
  return { direction: statistic < 0 ? 'down' : 'up', pvalue };
}

/**
 * Returns a function that lists the rows of the positions whose key is below `limit`, least first.
 * If there are none, it lists as many as `fewest`.
 */
export function leastFirst(
  keys: Float64Array,
  rows: Int32Array,
  { limit, fewest }: { readonly limit: number; readonly fewest: 0 | 1 },
): (positions: Int32Array) => Int32Array {
  const order = ascendingOrder(keys);
  const rankOf = new Int32Array(keys.length);
  order.forEach((position, rank) => (rankOf[position] = rank));
  const below = keys.reduce((count, key) => count + Number(key < limit), 0);
  const ranks = new Int32Array(keys.length);
  return (positions) => {
    let count = 0;
    let least = keys.length;
    for (let at = 0; at < positions.length; at++) {
      const rank = rankOf[positions[at]];
      if (rank < below) ranks[count++] = rank;
      if (rank < least) least = rank;
    }
    if (count < fewest) ranks[count++] = least;
    const listed = ranks.slice(0, count).sort();
    for (let at = 0; at < count; at++) listed[at] = rows[order[listed[at]]];
    return listed;
  };
}

export function meanOver(values: Float64Array, positions: Int32Array): number {
  let total = 0;
  for (let at = 0; at < positions.length; at++) total += values[positions[at]];
  return total / positions.length;
}

/** The drivers are the active members in the set's direction, or else the one furthest that way. */
export function explainByStatistics(statistics: Float64Array, rows: Int32Array): Explainer {
  const rule = { limit: -ACTIVE, fewest: 1 } as const;
  const down = leastFirst(statistics, rows, rule);
  const up = leastFirst(
    statistics.map((value) => -value),
    rows,
    rule,
  );
  return (positions, direction) => ({
    effect: meanOver(statistics, positions),
    drivers: (direction === 'down' ? down : up)(positions),
  });
}

export interface Findings
  extends
    GeneNames,
    Pick<
      GeneSetTests,
      'method' | 'comparison' | 'statistics' | 'bias' | 'hits' | 'hitRule' | 'warnings'
    > {
  readonly verdicts: readonly Verdict[];
  readonly explain: Explainer;
}

export async function assembleTests(
  universe: Universe,
  { verdicts, explain, warnings, ...findings }: Findings,
  signal: AbortSignal | undefined,
): Promise<GeneSetTests> {
  const pvalues = Float64Array.from(verdicts, ({ pvalue }) => pvalue);
  const adjusted = adjustPValues(pvalues);
  const pause = takeTurns(signal);
  const sets: GeneSetTest[] = [];
  for (const at of ascendingOrder(pvalues.map((p) => (Number.isNaN(p) ? Infinity : p)))) {
    const { name, description, members } = universe.sets[at];
    const { direction, pvalue, scores } = verdicts[at];
    const { effect, drivers } = explain(universe.positions[at], direction);
    const [size, padj] = [members.length, adjusted[at]];
    sets.push({
      name,
      description,
      size,
      direction,
      pvalue,
      padj,
      effect,
      ...scores,
      members,
      drivers,
    });
    if (sets.length % SETS_PER_TURN === 0) await pause();
  }
  return {
    ...findings,
    sets,
    source: universe.source,
    universe: universe.rows.length,
    setsLeftOut: universe.setsLeftOut,
    matching: universe.matching,
    columns: universe.columns,
    warnings: [...warnings, ...universe.warnings],
  };
}
