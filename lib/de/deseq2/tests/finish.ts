// What the Wald and the likelihood-ratio test share.
import { checkContrast } from '../../../design/checks.js';
import type { Contrast } from '../../../design/design.js';
import { fittedContrast } from '../../../model/contrasts.js';
import type { ComputeOptions } from '../../../parallel/run-kernel.js';
import { checkConvergence } from '../../convergence.js';
import { GeneFlag, type GeneTests } from '../../gene-tests.js';
import { problemOf } from '../data.js';
import { type Deseq2Fit, isEmptied } from '../fit.js';
import type { Deseq2AdjustmentOptions } from '../options.js';
import { defaultCooksCutoff } from '../outliers/cooks.js';
import { comparedSamples, type ContrastEstimates, estimateContrast } from './contrast.js';
import { adjustFrom, chooseThreshold } from './independent-filtering.js';

/** Its warnings are the test's own. Those of the fit stay with the fit. */
export interface Deseq2Tests extends GeneTests {
  /** Genes whose baseMean is below this have no adjusted p-value. */
  readonly filterThreshold: number;
  readonly cooksCutoff: number;
}

export function estimateInFit(
  fit: Deseq2Fit,
  contrast: Contrast,
  compute: ComputeOptions,
): Promise<ContrastEstimates> {
  checkContrast(fit.design, contrast);
  const problem = problemOf(fit);
  const input = {
    ...problem,
    dispersions: fit.dispersions.final,
    coefficients: fit.conditionedCoefficients,
    weights: fittedContrast(problem.layout, contrast.weights),
    compared: comparedSamples(fit.design, contrast),
  };
  return estimateContrast(input, compute);
}

/** Takes the p-values from outliers, filters and adjusts. It changes the arrays of `tests`. */
export async function finishTests(
  fit: Deseq2Fit,
  tests: Pick<GeneTests, 'log2FoldChange' | 'lfcSE' | 'stat' | 'pvalue' | 'flags'>,
  options: Deseq2AdjustmentOptions,
): Promise<Deseq2Tests> {
  const { log2FoldChange, lfcSE, stat, pvalue, flags } = tests;
  const { alpha = 0.1, adjustment = 'BH', independentFiltering = true, signal } = options;
  const { cooksCutoff = defaultCooksCutoff(fit.design) } = options;
  for (let gene = 0; gene < flags.length; gene++) {
    if (isEmptied(flags[gene])) {
      log2FoldChange[gene] = lfcSE[gene] = stat[gene] = 0;
      pvalue[gene] = 1;
    } else if (fit.maxCooks[gene] > cooksCutoff && !fit.isCooksExempt[gene]) {
      pvalue[gene] = NaN;
      flags[gene] |= GeneFlag.Outlier;
    }
  }
  const candidates = { pvalue, baseMean: fit.baseMean };
  const filterThreshold = independentFiltering
    ? await chooseThreshold(candidates, { alpha, adjustment, signal })
    : 0;
  const padj = adjustFrom(candidates, filterThreshold, adjustment);
  for (let gene = 0; gene < flags.length; gene++) {
    if (Number.isNaN(padj[gene]) && !Number.isNaN(pvalue[gene])) flags[gene] |= GeneFlag.Filtered;
  }
  const columns = { log2FoldChange, lfcSE, stat, pvalue, padj, flags };
  return {
    geneIds: fit.geneIds,
    baseMean: fit.baseMean,
    ...columns,
    warnings: checkConvergence(fit.geneIds, flags),
    filterThreshold,
    cooksCutoff,
  };
}
