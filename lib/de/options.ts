import type { ContrastSpecification } from '../design/create-contrast.js';
import type { Contrast, Design, DesignMatrix } from '../design/design.js';
import { DESIGN_OPTIONS } from '../design/options.js';
import { ENCODING_OPTION } from '../io/text-encoding.js';
import { ADJUSTMENTS } from '../math/adjust-p-values.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { WEIGHTS_OPTION } from '../model/given-weights.js';
import { CONTROL_GENES_FLAG } from '../normalize/control-genes.js';
import { GENE_FILTERS } from '../normalize/gene-filters.js';
import { LIBRARY_FACTOR_METHODS } from '../normalize/library-factors.js';
import { GIVEN_FACTORS_OPTION, SIZE_FACTOR_METHODS } from '../normalize/size-factors.js';
import {
  checkedOnUse,
  type Declarations,
  inGroup,
  kindOf,
  numberBetween,
  oneOf,
  onOff,
  type OptionsOf,
  probability,
  text,
  wholeNumber,
} from '../option-kinds.js';
import { COMPUTE_OPTIONS } from '../parallel/run-kernel.js';
import { TREND_TYPES } from './deseq2/dispersion/trend.js';
import { ALTERNATIVES, SHRINKAGE_PRIORS } from './deseq2/options.js';

export const DE_METHODS = ['deseq2', 'edger', 'voom'] as const;
export const DE_TESTS = ['wald', 'lrt', 'ql', 'exact', 'moderated'] as const;
export const QUANTILE_SCALINGS = ['quantile', 'qsmooth'] as const;
const SCALINGS = [...SIZE_FACTOR_METHODS, ...LIBRARY_FACTOR_METHODS, ...QUANTILE_SCALINGS] as const;

export type DeMethod = (typeof DE_METHODS)[number];
export type DeTest = (typeof DE_TESTS)[number];
export type DeScaling = (typeof SCALINGS)[number];

const TEST = 'Test';
const FIT = 'Fit';

export const MOST_SURROGATES = 50;
const SURROGATE_COUNT = wholeNumber(0, MOST_SURROGATES);

/** What the tests of gene sets on counts take too. */
export const STUDY_OPTIONS = {
  ...inGroup('Samples of unequal quality, hidden batches and spike-ins', {
    sampleWeights: {
      flag: '--sample-weights',
      kind: onOff,
      methods: ['voom'],
      help: 'Estimate a weight for each sample, so that a poor one counts for less. Fitted by voom.',
    },
    surrogates: {
      flag: '--surrogates <N|auto>',
      kind: kindOf<number | 'auto'>(
        `auto or ${SURROGATE_COUNT.expected}`,
        (value) => value === 'auto' || SURROGATE_COUNT.accepts(value),
        SURROGATE_COUNT.parse,
      ),
      help: "Estimate this many hidden batches, as sva's svaseq does, and add them to the design.",
    },
    controlGenes: CONTROL_GENES_FLAG,
  }),
  ...inGroup(
    'Gene filters (in place of the default of edger and voom; deseq2 has none)',
    GENE_FILTERS,
  ),
} satisfies Declarations;

export const PAIRWISE_FLAG = {
  flag: '--pairwise <factor>',
  kind: text,
  help: 'Compare each level of this factor with each other one.',
};

export const DE_OPTIONS = {
  ...inGroup(TEST, {
    method: {
      flag: '--method <method>',
      kind: oneOf(DE_METHODS, { limma: 'voom', 'limma-voom': 'voom' }),
      help: 'deseq2, edger or voom. Default: deseq2, or voom for a block or sample weights.',
    },
    test: {
      flag: '--test <test>',
      kind: oneOf(DE_TESTS, { qlf: 'ql' }),
      help: 'edger: ql (the default), lrt or exact. deseq2 uses wald, or lrt with --reduced.',
    },
    joint: {
      flag: '--joint',
      kind: onOff,
      methods: ['edger', 'voom'],
      help: 'edger and voom: test whether any of the contrasts is not zero, in one table.',
    },
    alpha: {
      flag: '--alpha <padj>',
      kind: probability,
      help: 'The padj below which a gene is significant. Default: 0.1 for deseq2, or else 0.05.',
    },
    lfcThreshold: {
      flag: '--lfc-threshold <log2>',
      kind: numberBetween(0, 30),
      help: 'Test whether the log2 fold change is beyond this, as lfcThreshold, glmTreat or treat.',
    },
    alternative: {
      flag: '--alternative <side>',
      kind: oneOf(ALTERNATIVES),
      methods: ['deseq2'],
      help:
        'deseq2: greaterAbs (the default), lessAbs, greater or less than the threshold. ' +
        'greaterAbs2014 is the less powerful test of DESeq2 before 1.44.',
    },
    shrink: {
      flag: '--shrink <prior>',
      kind: oneOf(SHRINKAGE_PRIORS),
      methods: ['deseq2'],
      help: 'deseq2: report fold changes shrunken by the apeglm or the normal prior.',
    },
    shrinkOutliers: {
      flag: '--shrink-outliers',
      kind: onOff,
      methods: ['deseq2'],
      help: 'deseq2: shrink the original counts where an outlier was replaced, as DESeq2 does.',
    },
    approximateContrasts: {
      flag: '--approximate-contrasts',
      kind: onOff,
      methods: ['voom'],
      help: "voom: approximate the errors of contrasts as limma's contrasts.fit does.",
    },
    adjustment: {
      flag: '--adjust <method>',
      kind: oneOf(ADJUSTMENTS, { fdr: 'BH' }),
      help: `For multiple testing: ${ADJUSTMENTS.join(', ')}. Default: BH.`,
    },
  }),
  ...inGroup(FIT, {
    scaling: {
      flag: '--scaling <method>',
      kind: oneOf(SCALINGS, { upperquartile: 'upper-quartile' }),
      help:
        `deseq2: ratio (the default) or poscounts. edger and voom: tmm (the default), tmmwsp, rle, ` +
        'upper-quartile or none. All: quantile, or qsmooth by the tested factors.',
    },
    keepAllGenes: {
      flag: '--keep-all-genes',
      kind: onOff,
      help: 'Test weakly expressed genes too.',
    },
    keepOutliers: {
      flag: '--keep-outliers',
      kind: onOff,
      methods: ['deseq2'],
      help: "deseq2: neither drop nor replace counts by Cook's distance.",
    },
    fitType: {
      flag: '--fit-type <trend>',
      kind: oneOf(TREND_TYPES),
      methods: ['deseq2'],
      help: 'deseq2: the trend of the dispersions, parametric (the default), local or mean.',
    },
    trend: {
      flag: '--trend',
      kind: onOff,
      methods: ['voom'],
      help: 'voom: let the prior variance depend on mean expression.',
    },
    limmaTrend: {
      flag: '--limma-trend',
      kind: onOff,
      methods: ['voom'],
      help: 'voom: fit log-CPM without weights, and with --trend.',
    },
    legacy: {
      flag: '--legacy',
      kind: onOff,
      methods: ['edger'],
      help: 'edger: the quasi-likelihood method of edgeR 3, as glmQLFit(legacy = TRUE).',
    },
    robust: {
      flag: '--robust',
      kind: onOff,
      methods: ['edger', 'voom'],
      help: 'edger (where it is the default) and voom: a prior that hypervariable genes do not move.',
      negation: 'edger: use the plain prior.',
    },
  }),
  ...STUDY_OPTIONS,
} satisfies Declarations;

export const ANALYSIS_OPTIONS = {
  design: checkedOnUse<string | Design | DesignMatrix>(),
  /** Each gives a result. With `reduced`, they only choose the fold changes to show. */
  contrasts: kindOf<readonly (ContrastSpecification | Contrast)[]>(
    "a list, such as ['condition,treated,control']",
    Array.isArray,
  ),
  /** A factor. Each of its levels is compared with each earlier one, after any `contrasts`. */
  pairwise: PAIRWISE_FLAG.kind,
  /** Test all that the design has beyond this one. In a formula, variables are as in the design. */
  reduced: checkedOnUse<string | Design | DesignMatrix>(),
  /** Natural logarithms of relative expected counts, depth included, in place of `scaling`. */
  offsets: checkedOnUse<GeneMatrix>(),
  ...GIVEN_FACTORS_OPTION,
  ...WEIGHTS_OPTION,
  ...DE_OPTIONS,
  ...DESIGN_OPTIONS,
  ...ENCODING_OPTION,
  ...COMPUTE_OPTIONS,
};

/** How to fit and test. An option of another method is refused. */
export type DeChoices = OptionsOf<typeof DE_OPTIONS>;

export interface DeOptions extends OptionsOf<typeof ANALYSIS_OPTIONS> {
  /** A formula over the matrix's `samples`, a model matrix, or what createDesign made of either. */
  readonly design: string | Design | DesignMatrix;
}
