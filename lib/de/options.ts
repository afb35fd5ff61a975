import type { ContrastSpecification } from '../design/create-contrast.js';
import type { Contrast, Design } from '../design/design.js';
import { ADJUSTMENTS, type Adjustment } from '../math/adjust-p-values.js';
import type { DesignOptions } from '../design/options.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { LIBRARY_FACTOR_METHODS } from '../normalize/library-factors.js';
import { SIZE_FACTOR_METHODS } from '../normalize/size-factors.js';
import {
  type Declarations,
  fraction,
  kindOf,
  numberBetween,
  oneOf,
  onOff,
} from '../option-kinds.js';
import type { ComputeOptions } from '../parallel/run-kernel.js';
import { type Deseq2TrendType, TREND_TYPES } from './deseq2/dispersion/trend.js';
import { ALTERNATIVES, SHRINKAGE_PRIORS } from './deseq2/options.js';

export const DE_METHODS = ['deseq2', 'edger', 'voom'] as const;
export const DE_TESTS = ['wald', 'lrt', 'ql', 'exact', 'moderated'] as const;
export const QUANTILE_SCALINGS = ['quantile', 'qsmooth'] as const;
const SCALINGS = [...SIZE_FACTOR_METHODS, ...LIBRARY_FACTOR_METHODS, ...QUANTILE_SCALINGS] as const;

export type DeMethod = (typeof DE_METHODS)[number];
export type DeTest = (typeof DE_TESTS)[number];
export type DeScaling = (typeof SCALINGS)[number];

/** How to fit and test. An option of another method is refused. */
export interface DeChoices {
  /** The default is `deseq2`. */
  readonly method?: DeMethod;
  /** deseq2: `wald`, or `lrt` with `reduced`. edger: `ql`, `lrt` or `exact`. voom: `moderated`. */
  readonly test?: DeTest;
  /** edger and voom: test whether any of the contrasts is not zero, in one result. */
  readonly joint?: boolean;
  /** The padj below which a gene is significant: 0.1 for deseq2, and 0.05 for the others. */
  readonly alpha?: number;
  /** Test whether the log2 fold change is beyond this, rather than beyond 0. */
  readonly lfcThreshold?: number;
  /** The default is `BH`. */
  readonly adjustment?: Adjustment;
  /** By default `ratio` for deseq2 and `tmm` for the others. qsmooth groups by the tested factors. */
  readonly scaling?: DeScaling;
  /** Test weakly expressed genes too: no independent filtering, or no filterByExpr. */
  readonly keepAllGenes?: boolean;
  /** deseq2: which side of the threshold is looked for. The default is `greaterAbs`. */
  readonly alternative?: (typeof ALTERNATIVES)[number];
  /** deseq2: report shrunken fold changes. */
  readonly shrink?: (typeof SHRINKAGE_PRIORS)[number];
  /** deseq2: shrink the original counts where an outlier was replaced, as DESeq2 does. */
  readonly shrinkOutliers?: boolean;
  /** deseq2: the trend of the dispersions. The default is `parametric`. */
  readonly fitType?: Deseq2TrendType;
  /** deseq2: neither drop nor replace counts by Cook's distance. */
  readonly keepOutliers?: boolean;
  /** edger (where it is the default) and voom: a prior that hypervariable genes do not move. */
  readonly robust?: boolean;
  /** voom: let the prior variance depend on mean expression. */
  readonly trend?: boolean;
  /** voom: fit log-CPM without weights, and with `trend`. */
  readonly limmaTrend?: boolean;
  /** voom: approximate the errors of contrasts as limma's contrasts.fit does. */
  readonly approximateContrasts?: boolean;
}

export interface DeOptions extends DeChoices, DesignOptions, ComputeOptions {
  /** A formula over the matrix's `samples`, or what createDesign made of one. */
  readonly design: string | Design;
  /** Each gives a result. With `reduced`, they only choose the fold changes to show. */
  readonly contrasts?: readonly (ContrastSpecification | Contrast)[];
  /** Test all that the design has beyond this one. In a formula, variables are as in the design. */
  readonly reduced?: string | Design;
  /** Natural logarithms of relative expected counts, depth included, in place of `scaling`. */
  readonly offsets?: GeneMatrix;
}

const TEST = 'Test';
const FIT = 'Fit';

export const DE_OPTIONS = {
  method: {
    flag: '--method <method>',
    kind: oneOf(DE_METHODS, { limma: 'voom', 'limma-voom': 'voom' }),
    group: TEST,
    help: 'deseq2 (the default), edger or voom.',
  },
  test: {
    flag: '--test <test>',
    kind: oneOf(DE_TESTS, { qlf: 'ql' }),
    group: TEST,
    help: 'edger: ql (the default), lrt or exact. deseq2 uses wald, or lrt with --reduced.',
  },
  joint: {
    flag: '--joint',
    kind: onOff,
    group: TEST,
    help: 'edger and voom: test whether any of the contrasts is not zero, in one table.',
  },
  alpha: {
    flag: '--alpha <padj>',
    kind: kindOf<number>(
      'a number between 0 and 1',
      (value) => typeof value === 'number' && value > 0 && value < 1,
      fraction.parse,
    ),
    group: TEST,
    help: 'The padj below which a gene is significant. Default: 0.1 for deseq2, or else 0.05.',
  },
  lfcThreshold: {
    flag: '--lfc-threshold <log2>',
    kind: numberBetween(0, 30),
    group: TEST,
    help: 'Test whether the log2 fold change is beyond this, as lfcThreshold, glmTreat or treat.',
  },
  alternative: {
    flag: '--alternative <side>',
    kind: oneOf(ALTERNATIVES),
    group: TEST,
    help: 'deseq2: greaterAbs (the default), lessAbs, greater or less than the threshold.',
  },
  shrink: {
    flag: '--shrink <prior>',
    kind: oneOf(SHRINKAGE_PRIORS),
    group: TEST,
    help: 'deseq2: report fold changes shrunken by the apeglm or the normal prior.',
  },
  shrinkOutliers: {
    flag: '--shrink-outliers',
    kind: onOff,
    group: TEST,
    help: 'deseq2: shrink the original counts where an outlier was replaced, as DESeq2 does.',
  },
  approximateContrasts: {
    flag: '--approximate-contrasts',
    kind: onOff,
    group: TEST,
    help: "voom: approximate the errors of contrasts as limma's contrasts.fit does.",
  },
  adjustment: {
    flag: '--adjust <method>',
    kind: oneOf(ADJUSTMENTS, { fdr: 'BH' }),
    group: TEST,
    help: `For multiple testing: ${ADJUSTMENTS.join(', ')}. Default: BH.`,
  },
  scaling: {
    flag: '--scaling <method>',
    kind: oneOf(SCALINGS, { upperquartile: 'upper-quartile' }),
    group: FIT,
    help:
      `deseq2: ratio (the default) or poscounts. edger and voom: tmm (the default), tmmwsp, rle, ` +
      'upper-quartile or none. All: quantile, or qsmooth by the tested factors.',
  },
  keepAllGenes: {
    flag: '--keep-all-genes',
    kind: onOff,
    group: FIT,
    help: 'Test weakly expressed genes too.',
  },
  keepOutliers: {
    flag: '--keep-outliers',
    kind: onOff,
    group: FIT,
    help: "deseq2: neither drop nor replace counts by Cook's distance.",
  },
  fitType: {
    flag: '--fit-type <trend>',
    kind: oneOf(TREND_TYPES),
    group: FIT,
    help: 'deseq2: the trend of the dispersions, parametric (the default), local or mean.',
  },
  trend: {
    flag: '--trend',
    kind: onOff,
    group: FIT,
    help: 'voom: let the prior variance depend on mean expression.',
  },
  limmaTrend: {
    flag: '--limma-trend',
    kind: onOff,
    group: FIT,
    help: 'voom: fit log-CPM without weights, and with --trend.',
  },
  robust: {
    flag: '--robust',
    kind: onOff,
    group: FIT,
    help: 'edger (where it is the default) and voom: a prior that hypervariable genes do not move.',
  },
} satisfies Declarations;
