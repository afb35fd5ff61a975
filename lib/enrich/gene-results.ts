import { invalidInput, invalidOption } from '../errors.js';
import { normalAbove, tAbove } from '../math/distributions.js';
import { normalQuantileAbove } from '../math/quantiles.js';
import type { Cell, Metadata } from '../matrix/metadata.js';

/** Differential expression, with a value for each gene and NaN for none. Any method's results fit. */
export interface GeneResults {
  /** Of the comparison. */
  readonly name?: string;
  readonly geneIds: readonly string[];
  /** The default is `genes.gene_name`. */
  readonly symbols?: readonly Cell[];
  readonly genes?: Metadata;
  /** Mean expression, on any scale. A set is compared with genes of like expression. */
  readonly baseMean?: ArrayLike<number>;
  /** In bases, for `bias: 'length'`. */
  readonly lengths?: ArrayLike<number>;
  readonly log2FoldChange?: ArrayLike<number>;
  /** A t or z statistic, or else an F or chi-squared one, which has no sign. */
  readonly stat?: ArrayLike<number>;
  readonly pvalue?: ArrayLike<number>;
  readonly padj?: ArrayLike<number>;
  /**
   * Whether the test was of the fold change. If it was not, the fold change is ignored. By default
   * this is judged from `stat` and `pvalue`. If it is true, a `stat` alone may be any score to rank by.
   */
  readonly isSigned?: boolean;
  /** The padj below which the analysis called a gene significant. */
  readonly alpha?: number;
}

export interface Ranking {
  /** Positive for genes that are up, and NaN for those that were not tested. */
  readonly statistics: Float64Array;
  /** Where they come from, in words. */
  readonly source: string;
}

const NUMBER_COLUMNS = ['baseMean', 'lengths', 'log2FoldChange', 'stat', 'pvalue', 'padj'] as const;

/** Rounding and imperfect fits can leave a likelihood ratio a little below zero, but not this far. */
const SURELY_SIGNED = -1;

export const NOT_SIGNED =
  'The results are of a test of several coefficients, or of another one than their fold change';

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

/**
 * The F or likelihood ratio of one coefficient is the square of a t-statistic. Whatever its degrees
 * of freedom, its p-value then lies between that of the normal distribution and that of t on 1 df.
 * For a test of several coefficients, most p-values lie outside. The margins allow for rounding.
 */
function testsSeveralCoefficients({ stat, pvalue }: GeneResults): boolean {
  if (!stat || !pvalue) return false;
  let [tested, outside] = [0, 0];
  for (let gene = 0; gene < stat.length; gene++) {
    if (stat[gene] < SURELY_SIGNED) return false;
    if (!(stat[gene] >= 0.02 && pvalue[gene] > 0)) continue;
    // A one-sided Wald test has no negative stat either, but it is a z-score.
    if (Math.abs(pvalue[gene] / normalAbove(stat[gene]) - 1) < 0.01) continue;
    const t = Math.sqrt(stat[gene]);
    tested++;
    if (pvalue[gene] < normalAbove(t) || pvalue[gene] > 2 * tAbove(t, 1) + 0.02) outside++;
  }
  return outside > Math.max(2, tested / 10);
}

/** Without the fold changes and statistics, if they do not say which way a significant gene went. */
export function withTestedSigns(results: GeneResults): GeneResults {
  const { isSigned = !testsSeveralCoefficients(results) } = results;
  return isSigned ? results : { ...results, isSigned, log2FoldChange: undefined, stat: undefined };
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
  if (!changes)
    return stat.some((value) => value < SURELY_SIGNED)
      ? { statistics: stat, source: 'stat' }
      : undefined;
  if (mostlyContradicts(stat, changes, 1)) {
    throw invalidInput(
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
export function signedRanking({
  stat,
  pvalue,
  log2FoldChange,
  isSigned,
}: GeneResults): Ranking | undefined {
  const changes = hasValues(log2FoldChange) ? log2FoldChange : undefined;
  if (hasValues(stat) && !changes && isSigned)
    return { statistics: new Float64Array(stat), source: 'stat' };
  if (hasValues(stat)) return rankingByStat(new Float64Array(stat), changes);
  if (!changes || !hasValues(pvalue)) return undefined;
  return {
    statistics: new Float64Array(pvalue).map((p, gene) => Math.sign(changes[gene]) * zScore(p)),
    source: 'the z-score of pvalue, with the sign of the fold change',
  };
}
