import { rankGenes, ranksIn, runningSum } from '../../enrich/gsea/running-sum.js';
import type { GeneSetTest, GeneSetTests } from '../../enrich/set-tests.js';
import { positionsByKey } from '../../lists-by-key.js';
import { valuesAt } from '../../math/subsets.js';
import { BARCODE_POSITIONS, type EnrichmentData, type Line } from '../shared/data.js';
import { decimals, FILTERED_DIGITS, orNull, significant } from './rounding.js';

export const SET_ALPHA = 0.05;
const LISTED_SETS = 120;
const PLOTTED_SETS = 20;
const PROFILE_POINTS = 100;
const SUM_STEPS = 200;
/** Sets are joined on the map if they share this much of their union, or half of the smaller. */
const LEAST_JACCARD = 0.2;

function overlapsOf(sets: readonly GeneSetTest[]): EnrichmentData['overlaps'] {
  return sets.flatMap(({ members }, a) => {
    const own = new Set(members);
    return sets.slice(0, a).flatMap((other, b) => {
      const shared = other.members.filter((row) => own.has(row)).length;
      const jaccard = shared / (own.size + other.size - shared);
      const isJoined = jaccard >= LEAST_JACCARD || 2 * shared >= Math.min(own.size, other.size);
      return isJoined ? [[a, b, decimals([jaccard])[0]] as const] : [];
    });
  });
}

/** Returns a function that gives a set's running sum, with the extremes of each step across. */
function runningSums(
  { statistics, geneIds }: GeneSetTests,
  rows: readonly number[],
): (set: GeneSetTest) => Line {
  const ranked = rankGenes(valuesAt(statistics, rows), (at) => geneIds[rows[at]]);
  const ranksOf = ranksIn(ranked);
  const places = new Map(rows.map((row, at) => [row, at]));
  return ({ members }) => {
    const { x, y } = runningSum(
      ranked.weights,
      ranksOf(members.map((row) => places.get(row) ?? 0)),
    );
    const steps = positionsByKey(x.map((genes) => Math.floor((genes / rows.length) * SUM_STEPS)));
    const kept = [...steps.values()].flatMap((corners) => {
      const byHeight = corners.toSorted((a, b) => y[a] - y[b]);
      return [...new Set([byHeight[0], byHeight[byHeight.length - 1]])].sort((a, b) => a - b);
    });
    return {
      x: decimals(
        kept.map((at) => (x[at] / rows.length) * BARCODE_POSITIONS),
        1,
      ),
      y: decimals(kept.map((at) => y[at])),
    };
  };
}

/** `changes` gives the direction of a gene that has no statistic. */
export function enrichmentData(
  tests: GeneSetTests,
  changes: Float64Array | undefined,
): EnrichmentData {
  const { sets, statistics, method } = tests;
  const ranked = [...statistics.keys()]
    .filter((row) => Number.isFinite(statistics[row]))
    .sort((a, b) => statistics[a] - statistics[b]);
  const positions = new Int32Array(statistics.length).fill(-1);
  ranked.forEach(
    (row, rank) => (positions[row] = ((rank + 0.5) * BARCODE_POSITIONS) / ranked.length),
  );
  const profile = Array.from(
    { length: ranked.length && PROFILE_POINTS },
    (_, at) => statistics[ranked[Math.floor(((at + 0.5) * ranked.length) / PROFILE_POINTS)]],
  );
  const plotted = sets.slice(0, PLOTTED_SETS).filter(({ pvalue }) => !Number.isNaN(pvalue));
  const sumOf = method === 'gsea' ? runningSums(tests, ranked) : undefined;
  return {
    basis: `Sets by ${method}, BH-adjusted p < ${SET_ALPHA}`,
    tested: sets.length,
    plotted: plotted.length,
    overlaps: overlapsOf(plotted),
    profile: decimals(profile),
    sets: sets.slice(0, LISTED_SETS).map((set) => {
      const { name, description, size, direction, members, drivers } = set;
      const [pvalue, padj] = orNull(significant([set.pvalue, set.padj], FILTERED_DIGITS));
      return {
        ...{ name, description, size, direction, pvalue, padj },
        ...(sumOf && { nes: orNull(significant([set.nes ?? NaN]))[0], runningSum: sumOf(set) }),
        isSignificant: set.padj < SET_ALPHA,
        drivers: Array.from(drivers, (row) => ({
          row,
          sign: Math.sign(statistics[row] || (changes?.[row] ?? 0)) || 0,
        })),
        positions: Array.from(members.map((row) => positions[row]).sort()).filter((at) => at >= 0),
      };
    }),
  };
}
