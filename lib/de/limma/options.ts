import { PREPARATION_OPTIONS } from '../../model/prepare-counts.js';
import { numberBetween, numberThat, onOff, type OptionsOf, positive } from '../../option-kinds.js';
import { COMPUTE_OPTIONS } from '../../parallel/run-kernel.js';
import { ADJUSTMENT_OPTION } from '../gene-tests.js';
import { STRUCTURE_OPTIONS } from './sample-structure.js';

export const SPAN_OPTION = {
  /** voom: the share of the genes in each window of the trend (0.5). */
  span: numberThat('a number above 0 and up to 1', (value) => value > 0 && value <= 1),
};

export const VOOM_FIT_OPTIONS = {
  ...PREPARATION_OPTIONS,
  ...STRUCTURE_OPTIONS,
  /** Fits log-CPM without weights, and leaves the mean-variance trend to the prior: limma-trend. */
  limmaTrend: onOff,
  ...SPAN_OPTION,
  /** limma-trend: the average count that is added before taking logarithms (3). */
  priorCount: positive,
};
export type VoomFitOptions = OptionsOf<typeof VOOM_FIT_OPTIONS>;

export const VOOM_TEST_OPTIONS = {
  /** Keeps genes of outlying variance from moving the prior, and squeezes them less (false). */
  robust: onOff,
  /** Lets the prior variance depend on mean expression. The default is true for limma-trend only. */
  trend: onOff,
  /** Tests whether the log2 fold change is further from zero than this, as limma's treat (0). */
  lfcThreshold: numberBetween(0),
  /** Approximates the errors of contrasts as limma's contrasts.fit does (false). */
  approximateContrasts: onOff,
  ...ADJUSTMENT_OPTION,
  ...COMPUTE_OPTIONS,
};
export type VoomTestOptions = OptionsOf<typeof VOOM_TEST_OPTIONS>;
