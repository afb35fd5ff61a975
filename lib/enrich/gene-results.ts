import { TallyseqError } from '../errors.js';
import { normalQuantileAbove } from '../math/quantiles.js';
import type { Cell, Metadata } from '../matrix/metadata.js';
import { invalidOption } from '../option-checks.js';

/** Differential expression, with a value for each gene and NaN for none. Any method's results fit. */
export interface GeneResults {
  /** Of the comparison. */
  readonly name?: string;
  readonly geneIds: readonly string[];
  /** The default is `genes.gene_name`. */
  readonly symbols?: readonly Cell[];
  readonly genes?: Metadata;
  readonly log2FoldChange?: ArrayLike<number>;
  /** A t or z statistic, or else an F or chi-squared one, which has no sign. */
  readonly stat?: ArrayLike<number>;
  readonly pvalue?: ArrayLike<number>;
  readonly padj?: ArrayLike<number>;
  /** Whether the test was of the fold change, if that is known. If not, the fold change is ignored. */
  readonly isSigned?: boolean;
}

export interface Ranking {
  /** Positive for genes that are up, and NaN for those that were not tested. */
  readonly statistics: Float64Array;
  /** Where they come from, in words. */
  readonly source: string;
}

const NUMBER_COLUMNS = ['log2FoldChange', 'stat', 'pvalue', 'padj'] as const;

export function checkResults(results: GeneResults): void {
  if (!Array.isArray((results as Partial<GeneResults> | undefined)?.geneIds)) {
    throw invalidOption('The results must have geneIds, as those of readGeneResults or a test do.');
  }
  const { geneIds } = results;
  for (const name of [...NUMBER_COLUMNS, 'symbols'] as const) {
    const length = results[name]?.length ?? geneIds.length;
    if (length === geneIds.length) continue;
    throw invalidOption(
      `The results have ${geneIds.length} genes, but ${length} values of ${name}.`,
    );
  }
  for (const name of NUMBER_COLUMNS) {
    const values = results[name] ?? [];
    for (let gene = 0; gene < values.length; gene++) {
      const isOutOfRange = name.startsWith('p') && (values[gene] < 0 || values[gene] > 1);
      if (typeof values[gene] === 'number' && !isOutOfRange) continue;
      throw invalidOption(
        `The ${name} of gene '${geneIds[gene]}' is ${values[gene]}, which it cannot be. ` +
          'Give NaN where there is none.',
      );
    }
  }
}

export function hasValues(values: ArrayLike<number> | undefined): values is ArrayLike<number> {
  return values !== undefined && Float64Array.from(values).some((value) => !Number.isNaN(value));
}

/** Whether most genes whose fold change has this sign have a statistic of the other. */
function mostlyContradicts(
  stat: ArrayLike<number>,
  changes: ArrayLike<number>,
  sign: number,
): boolean {
  let balance = 0;
  for (let gene = 0; gene < stat.length; gene++) {
    if (changes[gene] * sign > 0) balance += Math.sign(stat[gene] * sign) || 0;
  }
  return balance < 0;
}

function rankingByStat(
  stat: Float64Array,
  changes: ArrayLike<number> | undefined,
): Ranking | undefined {
  // Rounding and imperfect fits can leave a likelihood ratio a little below zero.
  if (!changes)
    return stat.some((value) => value < -1) ? { statistics: stat, source: 'stat' } : undefined;
  if (mostlyContradicts(stat, changes, 1)) {
    throw new TallyseqError(
      'INPUT_INVALID',
      'In the results, stat and log2FoldChange have opposite signs, so it is unclear which genes ' +
        'are up. If you reversed one of them, reverse the other too.',
    );
  }
  if (!mostlyContradicts(stat, changes, -1)) return { statistics: stat, source: 'stat' };
  return {
    statistics: stat.map((value, gene) => Math.sign(changes[gene]) * Math.sqrt(Math.max(0, value))),
    source: 'the square root of stat, with the sign of the fold change',
  };
}

function zScore(pvalue: number): number {
  return normalQuantileAbove(Math.log(Math.max(pvalue, Number.MIN_VALUE)) - Math.LN2);
}

/** A signed statistic on the scale of t or z, from whatever the results have. */
export function signedRanking({ stat, pvalue, log2FoldChange }: GeneResults): Ranking | undefined {
  const changes = hasValues(log2FoldChange) ? log2FoldChange : undefined;
  if (hasValues(stat)) return rankingByStat(new Float64Array(stat), changes);
  if (!changes || !hasValues(pvalue)) return undefined;
  return {
    statistics: new Float64Array(pvalue).map((p, gene) => Math.sign(changes[gene]) * zScore(p)),
    source: 'the z-score of pvalue, with the sign of the fold change',
  };
}
