// What vst and rlog share.
import { createDesign } from '../../../design/create-design.js';
import type { Design } from '../../../design/design.js';
import { invalidOption, type Warning } from '../../../errors.js';
import type { CountMatrix } from '../../../matrix/count-matrix.js';
import { GeneMatrix, labelsOf } from '../../../matrix/gene-matrix.js';
import { countsOf } from '../../../normalize/library-sizes.js';
import { checkedOnUse, type OptionsOf } from '../../../option-kinds.js';
import { type Deseq2Data, prepareData } from '../data.js';
import type { Deseq2Curve } from '../dispersion/trend.js';
import { SCALING_OPTIONS, TREND_OPTIONS } from '../options.js';

export const STABILIZING_OPTIONS = {
  ...SCALING_OPTIONS,
  ...TREND_OPTIONS,
  /** Differences that it explains do not count as dispersion. Without it, the transform is blind. */
  design: checkedOnUse<Design>(),
};
export type StabilizingOptions = OptionsOf<typeof STABILIZING_OPTIONS>;

/**
 * Counts on the log2 scale, with a variance that hardly depends on the mean. It is immutable. Only
 * its type is exported: vst and rlog make it.
 */
export class TransformedMatrix extends GeneMatrix {
  /** The trend of the dispersions that it allows for. */
  readonly curve: Deseq2Curve;
  readonly warnings: readonly Warning[];

  /** @internal */
  constructor(
    counts: CountMatrix,
    values: Float64Array,
    curve: Deseq2Curve,
    warnings: readonly Warning[],
  ) {
    super({ ...labelsOf(counts), values });
    this.curve = curve;
    this.warnings = warnings;
    Object.freeze(this);
  }
}

export function prepareTransform(
  matrix: CountMatrix,
  options: StabilizingOptions,
): Promise<Deseq2Data> {
  countsOf(matrix);
  if (matrix.sampleNames.length < 2) {
    throw invalidOption(
      'vst and rlog need two or more samples, to learn how counts vary. Use log CPM for one.',
    );
  }
  return prepareData(matrix, options.design ?? createDesign('~ 1', matrix), options);
}
