import { ADJUSTMENTS, type Adjustment } from '../../math/adjust-p-values.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { geneList } from '../../normalize/options.js';
import { SIZE_FACTOR_METHODS, type SizeFactorMethod } from '../../normalize/size-factors.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import {
  type Kind,
  kindOf,
  libraryOption,
  numberBetween,
  oneOf,
  onOff,
} from '../../option-kinds.js';
import { COMPUTE_OPTION_NAMES, type ComputeOptions } from '../../parallel/run-kernel.js';
import { type Deseq2TrendType, TREND_TYPES } from './dispersion/trend.js';

export const ALTERNATIVES = ['greaterAbs', 'lessAbs', 'greater', 'less'] as const;
export const SHRINKAGE_PRIORS = ['apeglm', 'normal'] as const;

export interface Deseq2DataOptions extends ComputeOptions {
  /** By default `ratio`, or `poscounts` with a warning if every gene has a zero. */
  readonly sizeFactorMethod?: SizeFactorMethod;
  /** Only these genes decide the size factors. */
  readonly controlGenes?: readonly (string | number)[];
  /** One for each sample, in place of estimated ones. */
  readonly sizeFactors?: ArrayLike<number>;
  /** Natural logarithms of relative expected counts, depth included, in place of size factors. */
  readonly offsets?: GeneMatrix;
}

export interface Deseq2TrendOptions extends ComputeOptions {
  /** The form of the trend. The default is `parametric`. */
  readonly fitType?: Deseq2TrendType;
}

export interface Deseq2PriorOptions extends ComputeOptions {
  /** Of the log dispersions about their trend, in place of the estimate. */
  readonly priorVariance?: number;
}

export interface Deseq2GlmOptions extends ComputeOptions {
  /** Outlying counts are replaced in groups of at least this size: 7 by default, or Infinity. */
  readonly minReplicatesForReplace?: number;
}

export interface Deseq2FitOptions
  extends Deseq2DataOptions, Deseq2TrendOptions, Deseq2PriorOptions, Deseq2GlmOptions {}

/** What follows either test. */
export interface Deseq2AdjustmentOptions extends ComputeOptions {
  /** The false discovery rate that independent filtering is tuned for. The default is 0.1. */
  readonly alpha?: number;
  /** The default is true. */
  readonly independentFiltering?: boolean;
  /** By default the 0.99 quantile of F(p, m - p). With Infinity no gene is an outlier. */
  readonly cooksCutoff?: number;
  /** The default is `BH`. */
  readonly adjustment?: Adjustment;
}

export interface Deseq2TestOptions extends Deseq2AdjustmentOptions {
  /** On the log2 scale. The default is 0. */
  readonly lfcThreshold?: number;
  /** DESeq2's `altHypothesis`. The default is `greaterAbs`. */
  readonly alternative?: (typeof ALTERNATIVES)[number];
}

export interface ShrinkageOptions extends ComputeOptions {
  /** `apeglm`, the default, is a Cauchy prior, which spares large changes. */
  readonly prior?: (typeof SHRINKAGE_PRIORS)[number];
  /** Uses the original counts where an outlier was replaced, as DESeq2 does. */
  readonly shrinkOutliers?: boolean;
}

function numberThat(expected: string, holds: (value: number) => boolean): Kind<number> {
  return kindOf(expected, (value) => typeof value === 'number' && holds(value));
}

function countOrInfinity(least: number): Kind<number> {
  return numberThat(
    `a whole number from ${least}, or Infinity`,
    (value) => value >= least && value === Math.floor(value),
  );
}

/** Its user checks it against the data. */
const anObject = kindOf('an object', (value) => typeof value === 'object' && value !== null);

const KINDS = {
  sizeFactorMethod: oneOf(SIZE_FACTOR_METHODS),
  controlGenes: geneList,
  sizeFactors: anObject,
  offsets: anObject,
  design: anObject,
  contrast: anObject,
  fitType: oneOf(TREND_TYPES),
  trendGenes: countOrInfinity(2),
  priorVariance: numberThat('a positive number', (value) => value > 0 && value < Infinity),
  minReplicatesForReplace: countOrInfinity(3),
  alpha: numberThat('a number between 0 and 1', (value) => value > 0 && value < 1),
  independentFiltering: onOff,
  cooksCutoff: numberThat('a positive number, or Infinity', (value) => value > 0),
  adjustment: oneOf(ADJUSTMENTS),
  lfcThreshold: numberBetween(0),
  alternative: oneOf(ALTERNATIVES),
  prior: oneOf(SHRINKAGE_PRIORS),
  shrinkOutliers: onOff,
};

export const DATA_OPTIONS = ['sizeFactorMethod', 'controlGenes', 'sizeFactors', 'offsets'] as const;
export const ADJUSTMENT_OPTIONS = [
  'alpha',
  'independentFiltering',
  'cooksCutoff',
  'adjustment',
] as const;

/** Accepts the named options, and those of every computation. */
export function checkOptions(options: unknown, ...names: (keyof typeof KINDS)[]): void {
  const declarations = names.map(
    (name) => [name, libraryOption<unknown>(name, KINDS[name])] as const,
  );
  checkDeclaredOptions(options, Object.fromEntries(declarations), COMPUTE_OPTION_NAMES);
}
