import { GeneMatrix } from '../../matrix/gene-matrix.js';
import { WEIGHTS_OPTION } from '../../model/given-weights.js';
import { geneList } from '../../normalize/options.js';
import { GIVEN_FACTORS_OPTION, SIZE_FACTOR_METHODS } from '../../normalize/size-factors.js';
import {
  checkedOnUse,
  type Kind,
  numberBetween,
  numberThat,
  oneOf,
  onOff,
  type OptionsOf,
  positive,
  probability,
} from '../../option-kinds.js';
import { COMPUTE_OPTIONS } from '../../parallel/run-kernel.js';
import { ADJUSTMENT_OPTION } from '../gene-tests.js';
import { TREND_TYPES } from './dispersion/trend.js';

export const ALTERNATIVES = ['greaterAbs', 'lessAbs', 'greater', 'less', 'greaterAbs2014'] as const;
export const SHRINKAGE_PRIORS = ['apeglm', 'normal'] as const;

export function countOrInfinity(least: number): Kind<number> {
  return numberThat(
    `a whole number from ${least}, or Infinity`,
    (value) => value >= least && value === Math.floor(value),
  );
}

export const SCALING_OPTIONS = {
  /** By default `ratio`, or `poscounts` with a warning if every gene has a zero. */
  sizeFactorMethod: oneOf(SIZE_FACTOR_METHODS),
  /** Only these genes decide the size factors. */
  controlGenes: geneList,
  ...GIVEN_FACTORS_OPTION,
  /** Natural logarithms of relative expected counts, depth included, in place of size factors. */
  offsets: checkedOnUse<GeneMatrix>(),
  ...COMPUTE_OPTIONS,
};
export const DATA_OPTIONS = { ...SCALING_OPTIONS, ...WEIGHTS_OPTION };
export type Deseq2DataOptions = OptionsOf<typeof DATA_OPTIONS>;

export const TREND_OPTIONS = {
  /** The form of the trend. The default is `parametric`. */
  fitType: oneOf(TREND_TYPES),
  ...COMPUTE_OPTIONS,
};
export type Deseq2TrendOptions = OptionsOf<typeof TREND_OPTIONS>;

export const PRIOR_OPTIONS = {
  /** Of the log dispersions about their trend, in place of the estimate. */
  priorVariance: positive,
  ...COMPUTE_OPTIONS,
};
export type Deseq2PriorOptions = OptionsOf<typeof PRIOR_OPTIONS>;

export const GLM_OPTIONS = {
  /** Outlying counts are replaced in groups of at least this size: 7 by default, or Infinity. */
  minReplicatesForReplace: countOrInfinity(3),
  ...COMPUTE_OPTIONS,
};
export type Deseq2GlmOptions = OptionsOf<typeof GLM_OPTIONS>;

export const FIT_OPTIONS = { ...DATA_OPTIONS, ...TREND_OPTIONS, ...PRIOR_OPTIONS, ...GLM_OPTIONS };
export type Deseq2FitOptions = OptionsOf<typeof FIT_OPTIONS>;

export const ADJUSTMENT_OPTIONS = {
  /** The false discovery rate that independent filtering is tuned for. The default is 0.1. */
  alpha: probability,
  /** The default is true. */
  independentFiltering: onOff,
  /** By default the 0.99 quantile of F(p, m - p). With Infinity no gene is an outlier. */
  cooksCutoff: numberThat('a positive number, or Infinity', (value) => value > 0),
  ...ADJUSTMENT_OPTION,
  ...COMPUTE_OPTIONS,
};
/** What follows either test. */
export type Deseq2AdjustmentOptions = OptionsOf<typeof ADJUSTMENT_OPTIONS>;

export const WALD_OPTIONS = {
  ...ADJUSTMENT_OPTIONS,
  /** On the log2 scale. The default is 0. */
  lfcThreshold: numberBetween(0),
  /** DESeq2's `altHypothesis`. The default is `greaterAbs`. */
  alternative: oneOf(ALTERNATIVES),
};
export type Deseq2TestOptions = OptionsOf<typeof WALD_OPTIONS>;

export const SHRINKAGE_OPTIONS = {
  /** `apeglm`, the default, is a Cauchy prior, which spares large changes. */
  prior: oneOf(SHRINKAGE_PRIORS),
  /** Uses the original counts where an outlier was replaced, as DESeq2 does. */
  shrinkOutliers: onOff,
  ...COMPUTE_OPTIONS,
};
export type ShrinkageOptions = OptionsOf<typeof SHRINKAGE_OPTIONS>;
