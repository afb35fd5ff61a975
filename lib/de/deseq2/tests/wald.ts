import type { Contrast } from '../../../design/design.js';
import { invalidOption } from '../../../errors.js';
import { normalAbove } from '../../../math/distributions.js';
import { checkDeclaredOptions } from '../../../option-checks.js';
import { mapInTurns } from '../../../parallel/map-in-turns.js';
import { checkIsFit, type Deseq2Fit } from '../fit.js';
import { type Deseq2TestOptions, WALD_OPTIONS } from '../options.js';
import { type Deseq2Tests, estimateInFit, finishTests } from './finish.js';

interface Alternative {
  /** How far an estimate lies beyond the null hypothesis. It is negative inside it. */
  readonly excess: (estimate: number, threshold: number) => number;
  readonly sign: (estimate: number) => number;
  readonly tails: number;
}

/** Love et al. 2014, "Composite null hypotheses". */
const ALTERNATIVES: Record<NonNullable<Deseq2TestOptions['alternative']>, Alternative> = {
  greaterAbs: {
    excess: (estimate, threshold) => Math.abs(estimate) - threshold,
    sign: Math.sign,
    tails: 2,
  },
  lessAbs: {
    excess: (estimate, threshold) => threshold - Math.abs(estimate),
    sign: () => 1,
    tails: 1,
  },
  greater: { excess: (estimate, threshold) => estimate - threshold, sign: () => 1, tails: 1 },
  less: { excess: (estimate, threshold) => -threshold - estimate, sign: () => -1, tails: 1 },
};

/** The Wald test of a contrast, as DESeq2's `results`. */
export async function testDeseq2(
  fit: Deseq2Fit,
  contrast: Contrast,
  options: Deseq2TestOptions = {},
): Promise<Deseq2Tests> {
  checkIsFit(fit);
  options = checkDeclaredOptions(options, WALD_OPTIONS);
  const { lfcThreshold = 0, alternative = 'greaterAbs' } = options;
  if (alternative === 'lessAbs' && lfcThreshold === 0) {
    throw invalidOption(
      'The alternative lessAbs needs a positive lfcThreshold: no change is smaller than 0.',
    );
  }
  const { excess, sign, tails } = ALTERNATIVES[alternative];
  const { log2FoldChange, lfcSE } = await estimateInFit(fit, contrast, options);
  const scores = log2FoldChange.map(
    (estimate, gene) => excess(estimate, lfcThreshold) / lfcSE[gene],
  );
  const stat = scores.map((z, gene) => (z <= 0 ? 0 : sign(log2FoldChange[gene]) * z));
  const pvalue = await mapInTurns(
    scores.length,
    (gene) => (scores[gene] <= 0 && tails === 2 ? 1 : tails * normalAbove(scores[gene])),
    options.signal,
  );
  return finishTests(
    fit,
    { log2FoldChange, lfcSE, stat, pvalue, flags: fit.flags.slice() },
    options,
  );
}
