// Gene set enrichment analysis on a ranking. A set is judged against random sets of its size whose
// scores have the same sign.
import type { Warning } from '../../errors.js';
import { addTo } from '../../lists-by-key.js';
import { mean } from '../../math/moments.js';
import { type ComputeOptions, runKernel } from '../../parallel/run-kernel.js';
import { missingValues, sharedFloats } from '../../parallel/shared-arrays.js';
import { grouped } from '../../wording.js';
import { type Findings, meanOver, signedVerdict } from '../set-tests.js';
import type { Universe } from '../universe.js';
import { type Climb, LEAST_CHANCE, multilevelKernel } from './multilevel.js';
import { randomSetKernel, SHUFFLES } from './random-sets.js';
import { extremesOf, rankGenes, ranksIn, ROUNDING, scoreOf } from './running-sum.js';

/** With fewer random sets that score as high, their share is too rough. */
const FEWEST_AS_HIGH = 30;
const LARGE_TIE = 0.05;

function tieWarnings(statistics: Float64Array): Warning[] {
  const sizes = new Map<number, number>();
  for (const value of statistics) sizes.set(value, (sizes.get(value) ?? 0) + 1);
  const [value, size] = [...sizes].reduce((most, each) => (each[1] > most[1] ? each : most));
  if (size < Math.max(10, LARGE_TIE * statistics.length)) return [];
  const message =
    `${grouped(size)} of the ${grouped(statistics.length)} genes have the same score, ${value}, so their order is only that of ` +
    'their IDs. Leave out genes that were not measured, or rank by a finer score.';
  return [{ code: 'RANKING_TIED', level: 'warning', message }];
}

/** For each size, the sizes of the random scores that are up, and of those that are down. */
async function nullScores(
  weights: Float64Array,
  setSizes: readonly number[],
  seed: number,
  options: ComputeOptions,
): Promise<Map<number, Float64Array[]>> {
  const sizes = Int32Array.from(new Set(setSizes)).sort();
  const output = { scores: sharedFloats(sizes.length * SHUFFLES) };
  await runKernel(
    randomSetKernel,
    { stage: 'Drawing random sets', items: SHUFFLES, input: { weights, sizes, seed }, output },
    options,
  );
  return new Map(
    Array.from(sizes, (size, at) => {
      const own = output.scores.slice(at * SHUFFLES, (at + 1) * SHUFFLES);
      return [
        size,
        [own.filter((score) => score >= 0), own.filter((score) => score < 0).map(Math.abs)],
      ];
    }),
  );
}

function countFrom(scores: Float64Array, least: number): number {
  let count = 0;
  for (let at = 0; at < scores.length; at++) count += +(scores[at] >= least);
  return count;
}

/** `statistics` are those of the universe's genes. */
export async function gsea(
  statistics: Float64Array,
  { rows, positions }: Universe,
  geneIds: readonly string[],
  options: ComputeOptions & { readonly seed?: number },
): Promise<Pick<Findings, 'verdicts' | 'explain' | 'warnings'>> {
  const { seed = 1 } = options;
  const ranked = rankGenes(statistics, (at) => geneIds[rows[at]]);
  const { weights, order } = ranked;
  const ranksOf = ranksIn(ranked);
  const nulls = await nullScores(
    weights,
    positions.map(({ length }) => length),
    seed,
    options,
  );
  const rare = new Map<number, Climb['targets'][number][]>();
  const plain = positions.map((members, set) => {
    const es = scoreOf(extremesOf(weights, ranksOf(members)));
    const alike = nulls.get(members.length)?.[+(es < 0)] ?? new Float64Array();
    const asHigh = countFrom(alike, Math.abs(es) - ROUNDING);
    if (asHigh < FEWEST_AS_HIGH)
      addTo(rare, es < 0 ? -members.length : members.length, { set, score: Math.abs(es) });
    return { es, nes: es / mean(alike), asHigh, alike: alike.length };
  });
  const climbs = Array.from(rare, ([key, targets]) => ({
    size: Math.abs(key),
    isDown: key < 0,
    targets,
  }));
  const output = { chances: missingValues(positions.length) };
  await runKernel(
    multilevelKernel,
    {
      stage: 'Refining small p-values',
      items: climbs.length,
      input: { weights, climbs, seed },
      output,
    },
    options,
  );
  const verdicts = plain.map(({ es, nes, asHigh, alike }, set) => {
    const beyond = asHigh < FEWEST_AS_HIGH ? output.chances[set] * (SHUFFLES + 1) : asHigh + 1;
    return {
      ...signedVerdict(es, Math.max(LEAST_CHANCE, Math.min(1, beyond / (alike + 1)))),
      scores: { es, nes },
    };
  });
  const explain: Findings['explain'] = (members, direction) => {
    const ranks = ranksOf(members);
    const { highAt, lowAt } = extremesOf(weights, ranks);
    const edge = direction === 'up' ? ranks.slice(0, highAt + 1) : ranks.slice(lowAt).reverse();
    return {
      effect: meanOver(statistics, members),
      drivers: edge.map((rank) => rows[order[rank]]),
    };
  };
  return { verdicts, explain, warnings: tieWarnings(statistics) };
}
