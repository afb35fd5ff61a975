import { ADJUSTMENTS, type Adjustment } from '../../math/adjust-p-values.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import {
  LIBRARY_FACTOR_METHODS,
  type LibraryFactorMethod,
} from '../../normalize/library-factors.js';
import { kindOf, libraryOption, numberBetween, oneOf, onOff } from '../../option-kinds.js';
import type { ComputeOptions } from '../../parallel/run-kernel.js';

export interface VoomFitOptions extends ComputeOptions {
  /** Whether to leave out weakly expressed genes, as filterByExpression does (true). */
  readonly filter?: boolean;
  /** How library sizes are corrected for composition. The default is `tmm`. */
  readonly scaling?: LibraryFactorMethod;
  /**
   * Natural logarithms of relative expected counts, depth included, for all genes of the matrix.
   * They take the place of `scaling` and of any correction for length.
   */
  readonly offsets?: GeneMatrix;
  /** Fits log-CPM without weights, and leaves the mean-variance trend to the prior: limma-trend. */
  readonly limmaTrend?: boolean;
  /** voom: the share of the genes in each window of the trend (0.5). */
  readonly span?: number;
  /** limma-trend: the average count that is added before taking logarithms (3). */
  readonly priorCount?: number;
}

export interface VoomTestOptions extends ComputeOptions {
  /** Keeps genes of outlying variance from moving the prior, and squeezes them less (false). */
  readonly robust?: boolean;
  /** Lets the prior variance depend on mean expression. The default is true for limma-trend only. */
  readonly trend?: boolean;
  /** Tests whether the log2 fold change is further from zero than this, as limma's treat (0). */
  readonly lfcThreshold?: number;
  /** Approximates the errors of contrasts as limma's contrasts.fit does (false). */
  readonly approximateContrasts?: boolean;
  /** The default is `BH`. */
  readonly adjustment?: Adjustment;
}

function positiveUpTo(most: number, expected: string): ReturnType<typeof numberBetween> {
  return kindOf(expected, (value) => typeof value === 'number' && value > 0 && value <= most);
}

export const SPAN_OPTION = {
  span: libraryOption('span', positiveUpTo(1, 'a number above 0 and up to 1')),
};

export const VOOM_FIT_OPTIONS = {
  filter: libraryOption('filter', onOff),
  scaling: libraryOption('scaling', oneOf(LIBRARY_FACTOR_METHODS)),
  limmaTrend: libraryOption('limmaTrend', onOff),
  ...SPAN_OPTION,
  priorCount: libraryOption('priorCount', positiveUpTo(Number.MAX_VALUE, 'a number above 0')),
};

export const VOOM_TEST_OPTIONS = {
  robust: libraryOption('robust', onOff),
  trend: libraryOption('trend', onOff),
  lfcThreshold: libraryOption('lfcThreshold', numberBetween(0)),
  approximateContrasts: libraryOption('approximateContrasts', onOff),
  adjustment: libraryOption('adjustment', oneOf(ADJUSTMENTS)),
};
