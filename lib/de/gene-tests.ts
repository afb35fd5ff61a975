import { checkContrast } from '../design/checks.js';
import type { Contrast, Design } from '../design/design.js';
import { invalidOption, type Warning } from '../errors.js';
import { ADJUSTMENTS } from '../math/adjust-p-values.js';
import { oneOf } from '../option-kinds.js';

/** Bits of {@link GeneTests.flags}. */
export const GeneFlag = {
  /** Every count is zero, so nothing was fitted. */
  AllZero: 1,
  /** Too weakly expressed: it has no adjusted p-value. */
  Filtered: 2,
  /** One count dominates the fit, so it has no p-value. */
  Outlier: 4,
  /** An outlying count was replaced, and the gene fitted again. */
  Replaced: 8,
  /** The fit did not converge. Treat its figures with care. */
  NotConverged: 16,
} as const;

/** What every method's test returns: one value per gene of the fit, and NaN for R's NA. */
export interface GeneTests {
  readonly geneIds: readonly string[];
  /** The mean of the normalized counts over all samples. */
  readonly baseMean: Float64Array;
  readonly log2FoldChange: Float64Array;
  readonly lfcSE: Float64Array;
  readonly stat: Float64Array;
  readonly pvalue: Float64Array;
  readonly padj: Float64Array;
  readonly flags: Uint8Array;
  readonly warnings: readonly Warning[];
}

export const ADJUSTMENT_OPTION = {
  /** The default is `BH`. */
  adjustment: oneOf(ADJUSTMENTS),
};

/** The contrasts of a test that takes one or several. */
export function contrastsToTest(design: Design, given: Contrast | readonly Contrast[]): Contrast[] {
  const contrasts = [given].flat();
  if (contrasts.length === 0)
    throw invalidOption('There is no contrast to test. Give one or more.');
  for (const contrast of contrasts) checkContrast(design, contrast);
  return contrasts;
}
