import type { Contrast } from '../../design/design.js';
import { invalidOption } from '../../errors.js';
import { adjustPValues } from '../../math/adjust-p-values.js';
import { multiply } from '../../math/dense-matrix.js';
import { fAbove, tAbove } from '../../math/distributions.js';
import { valuesAt } from '../../math/subsets.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import type { Kernel } from '../../parallel/kernel.js';
import { runKernel } from '../../parallel/run-kernel.js';
import { sharedFloats } from '../../parallel/shared-arrays.js';
import { contrastsToTest, type GeneTests } from '../gene-tests.js';
import { type SqueezedVariances, squeezeVariances } from '../moderation/squeeze-variances.js';
import { type ContrastInput, contrastMeasures, planContrasts } from './contrasts.js';
import type { VoomFit } from './fit-voom.js';
import type { LinearModels } from './linear-models.js';
import { VOOM_TEST_OPTIONS, type VoomTestOptions } from './options.js';

/**
 * `stat` is t, or F for several contrasts together. `log2FoldChange` and `lfcSE` are then NaN.
 * After fitLinearModels, which has no counts, `baseMean` is the geometric mean of the expression.
 */
export interface VoomTests extends GeneTests {
  /** For each contrast, each gene's log2 fold change. */
  readonly contrastLog2FoldChanges: readonly Float64Array[];
  /** limma's `s2.post`, `s2.prior` and `df.prior`. */
  readonly variances: SqueezedVariances;
}

interface TestInput extends ContrastInput {
  /** The number of contrasts that are independent. */
  readonly df: number;
  readonly estimates: readonly Float64Array[];
  readonly posterior: Float64Array;
  readonly priorDf: Float64Array;
  readonly residualDf: number;
  readonly lfcThreshold: number;
}

type TestArrays = Record<'lfcSE' | 'stat' | 'pvalue', Float64Array>;

export const moderatedTestKernel: Kernel<TestInput, TestArrays> = {
  location: 'de/limma/test-voom.js#moderatedTestKernel',
  prepare(input, { lfcSE, stat, pvalue }) {
    const { contrasts, estimates, residualDf, lfcThreshold } = input;
    const measures = contrastMeasures(input);
    const own = new Float64Array(contrasts.length);
    const pooledDf = residualDf * pvalue.length;
    return (gene) => {
      for (let at = 0; at < own.length; at++) own[at] = estimates[at][gene];
      const df = residualDf + input.priorDf[gene];
      if (contrasts.length > 1) {
        lfcSE[gene] = NaN;
        stat[gene] = measures.squares(gene, own) / input.df / input.posterior[gene];
        // Observed in limma: only the t-test's df are limited to those of all genes together.
        pvalue[gene] = fAbove(stat[gene], input.df, df);
        return;
      }
      lfcSE[gene] = measures.error(gene) * Math.sqrt(input.posterior[gene]);
      // With a threshold of 0, TREAT (McCarthy and Smyth 2009) is the moderated t-test.
      const size = Math.abs(own[0] / lfcSE[gene]);
      const margin = lfcThreshold / lfcSE[gene];
      const nearer = tAbove(size - margin, Math.min(df, pooledDf));
      const further = margin > 0 ? tAbove(size + margin, Math.min(df, pooledDf)) : nearer;
      stat[gene] = size > margin ? Math.sign(own[0]) * (size - margin) : 0;
      pvalue[gene] = Math.min(1, nearer + further);
    };
  },
};

/**
 * The moderated t-test of one contrast, or the moderated F-test that several are all zero, as
 * limma's eBayes (Smyth 2004) on a design that has the contrasts as coefficients.
 */
export async function testVoom(
  fit: VoomFit | LinearModels,
  contrast: Contrast | readonly Contrast[],
  options: VoomTestOptions = {},
): Promise<VoomTests> {
  options = checkDeclaredOptions(options, VOOM_TEST_OPTIONS);
  const { robust, lfcThreshold = 0, adjustment, approximateContrasts = false } = options;
  if (!(fit as Partial<LinearModels> | undefined)?.source) {
    throw invalidOption('The fit must come from fitVoom or fitLinearModels. Await their promise.');
  }
  const contrasts = contrastsToTest(fit.design, contrast);
  if (contrasts.length > 1 && lfcThreshold > 0) {
    throw invalidOption(
      'A fold-change threshold cannot be part of an F-test. Test each contrast on its own.',
    );
  }
  const { geneIds, source, coefficients, unscaledErrors, residualDf } = fit;
  const trend = options.trend ?? ('limmaTrend' in fit && fit.limmaTrend);
  const covariate = trend ? fit.meanLogExpression : undefined;
  const variances = squeezeVariances(fit.residualVariance, residualDf, { covariate, robust });
  const changes = contrasts.map(
    ({ weights }) =>
      multiply(coefficients, { rows: weights.length, columns: 1, data: Float64Array.from(weights) })
        .data,
  );
  const input = {
    ...planContrasts(fit, contrasts, approximateContrasts),
    ...{ source, unscaledErrors, residualDf, lfcThreshold },
    estimates: changes,
    posterior: variances.posterior,
    priorDf: variances.priorDf,
  };
  const items = geneIds.length;
  const [lfcSE, stat, pvalue] = [0, 1, 2].map(() => sharedFloats(items));
  const output = { lfcSE, stat, pvalue };
  await runKernel(moderatedTestKernel, { stage: 'Testing', items, input, output }, options);
  return {
    geneIds,
    baseMean:
      'keptGenes' in fit
        ? valuesAt(fit.allBaseMeans, fit.keptGenes)
        : fit.meanLogExpression.map((log) => 2 ** log),
    log2FoldChange: changes.length > 1 ? new Float64Array(items).fill(NaN) : changes[0],
    lfcSE,
    stat,
    pvalue,
    padj: adjustPValues(pvalue, adjustment),
    flags: new Uint8Array(items),
    contrastLog2FoldChanges: changes,
    variances,
    warnings: [],
  };
}
