// Over-representation: how often would as many genes, drawn from the same strata, have as many hits?
// With one stratum that is the hypergeometric test, as limma's kegga with the tested genes for universe.
import { invalidInput, type Warning } from '../../errors.js';
import { type Draw, hypergeometricAtLeast } from '../../math/hypergeometric.js';
import { sum } from '../../math/moments.js';
import { type GeneResults, hasValues, NOT_SIGNED } from '../gene-results.js';
import type { GeneSetResultsOptions } from '../options.js';
import { type Findings, type GeneSetDirection, judgeEach, leastFirst } from '../set-tests.js';
import type { Strata } from '../strata.js';
import type { Universe } from '../universe.js';

function hitWarnings(hits: number, genes: number, alpha: number): Warning[] {
  if (hits > 0 && hits < genes) return [];
  const message =
    `${hits === 0 ? 'No' : 'Every'} gene is a hit at padj < ${alpha}, so no set can be ` +
    'over-represented. camera-pr needs no cutoff.';
  return [{ code: hits === 0 ? 'NO_HITS' : 'ALL_HITS', level: 'warning', message }];
}

function directionOf(hits: Int32Array, changes: ArrayLike<number> | undefined): GeneSetDirection {
  if (hits.length === 0) return 'none';
  const balance = changes
    ? hits.reduce((total, row) => total + (Math.sign(changes[row]) || 0), 0)
    : 0;
  return balance === 0 ? 'mixed' : balance > 0 ? 'up' : 'down';
}

/** Returns a function that says what a set draws from each stratum. */
function drawsFrom({ members, stratumOf }: Strata, isHit: Uint8Array): (set: Int32Array) => Draw[] {
  const marked = members.map((positions) => positions.filter((at) => isHit[at]).length);
  return (set) => {
    const drawn = new Int32Array(members.length);
    for (const position of set) drawn[stratumOf[position]]++;
    return members
      .map(({ length }, at) => ({ drawn: drawn[at], marked: marked[at], total: length }))
      .filter((draw) => draw.drawn > 0);
  };
}

export async function testOverRepresentation(
  results: GeneResults,
  { rows, positions }: Universe,
  strata: Strata,
  { alpha = results.alpha ?? 0.05, direction = 'both', signal }: GeneSetResultsOptions,
): Promise<Pick<Findings, 'verdicts' | 'explain' | 'hits' | 'hitRule' | 'warnings'>> {
  const { padj = [], pvalue = padj, log2FoldChange } = results;
  if (direction !== 'both' && !hasValues(log2FoldChange)) {
    const cause = results.isSigned === false ? NOT_SIGNED : 'The results have no log2FoldChange';
    const message = `${cause}, so they do not say which genes are ${direction}.`;
    throw invalidInput(`${message} Leave out --direction.`);
  }
  const sign = direction === 'up' ? 1 : -1;
  const isHit = Uint8Array.from(rows, (row) =>
    Number(padj[row] < alpha && (direction === 'both' || sign * (log2FoldChange?.[row] ?? 0) > 0)),
  );
  const hits = sum(isHit);
  const keys = Float64Array.from(rows, (row, at) => (isHit[at] ? pvalue[row] || 0 : Infinity));
  const hitsAmong = leastFirst(keys, rows, { limit: Infinity, fewest: 0 });
  const drawsOf = drawsFrom(strata, isHit);
  const verdicts = await judgeEach(positions, signal, (members) => {
    const own = hitsAmong(members);
    return {
      direction: directionOf(own, log2FoldChange),
      pvalue: hypergeometricAtLeast(own.length, drawsOf(members)),
    };
  });
  const explain: Findings['explain'] = (members) => {
    const drivers = hitsAmong(members);
    const expected = sum(
      drawsOf(members).map(({ drawn, marked, total }) => (drawn * marked) / total),
    );
    return { drivers, effect: drivers.length && drivers.length / expected };
  };
  return {
    verdicts,
    explain,
    hits,
    hitRule: { alpha, direction },
    warnings: hitWarnings(hits, rows.length, alpha),
  };
}
