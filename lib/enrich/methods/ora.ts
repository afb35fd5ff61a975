// Over-representation: the hypergeometric test, as limma's kegga with the tested genes for universe.
import { TallyseqError, type Warning } from '../../errors.js';
import { hypergeometricAtLeast } from '../../math/hypergeometric.js';
import { sum } from '../../math/moments.js';
import { type GeneResults, hasValues } from '../gene-results.js';
import type { GeneSetResultsOptions } from '../options.js';
import { type Findings, type GeneSetDirection, leastFirst } from '../set-tests.js';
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

export function testOverRepresentation(
  { padj = [], pvalue = padj, log2FoldChange }: GeneResults,
  { rows, positions }: Universe,
  { alpha = 0.05, direction = 'both' }: GeneSetResultsOptions,
): Pick<Findings, 'verdicts' | 'explain' | 'hits' | 'hitRule' | 'warnings'> {
  if (direction !== 'both' && !hasValues(log2FoldChange)) {
    const message = `The results have no log2FoldChange, so they do not say which genes are ${direction}.`;
    throw new TallyseqError('INPUT_INVALID', `${message} Leave out --direction.`);
  }
  const sign = direction === 'up' ? 1 : -1;
  const isHit = Uint8Array.from(rows, (row) =>
    Number(padj[row] < alpha && (direction === 'both' || sign * (log2FoldChange?.[row] ?? 0) > 0)),
  );
  const hits = sum(isHit);
  const keys = Float64Array.from(rows, (row, at) => (isHit[at] ? pvalue[row] || 0 : Infinity));
  const hitsAmong = leastFirst(keys, rows, { limit: Infinity, fewest: 0 });
  const verdicts = positions.map((members) => {
    const own = hitsAmong(members);
    return {
      direction: directionOf(own, log2FoldChange),
      pvalue: hypergeometricAtLeast(own.length, members.length, hits, rows.length),
    };
  });
  const explain: Findings['explain'] = (members) => {
    const drivers = hitsAmong(members);
    return { drivers, effect: (drivers.length * rows.length) / (members.length * hits) };
  };
  return {
    verdicts,
    explain,
    hits,
    hitRule: { alpha, direction },
    warnings: hitWarnings(hits, rows.length, alpha),
  };
}
