import { checkDesignFits, requireReplicates } from '../../design/checks.js';
import type { Design } from '../../design/design.js';
import type { Warning } from '../../errors.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { allocateValues } from '../../matrix/storage.js';
import { type GeneSource, geneSource } from '../../model/gene-reader.js';
import { createLayout } from '../../model/layout.js';
import { rawCountsOf } from '../../model/raw-counts.js';
import { withValues } from '../../normalize/cell-values.js';
import { givenOrTotalSizes } from '../../normalize/library-sizes.js';
import { checkOffsets } from '../../normalize/offsets.js';
import { CPM_OPTIONS } from '../../normalize/per-million.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import type { OptionsOf } from '../../option-kinds.js';
import type { Kernel } from '../../parallel/kernel.js';
import { COMPUTE_OPTIONS, runKernel } from '../../parallel/run-kernel.js';
import { ExpressionReader, type ExpressionSource } from './expression-reader.js';
import { fitVoomTrend, type MeanVarianceTrend, sparseGeneWarnings } from './mean-variance.js';
import { SPAN_OPTION } from './options.js';
import { type StructureOptions, withSampleStructure } from './sample-structure.js';

const OPTIONS = { ...CPM_OPTIONS, ...SPAN_OPTION, ...COMPUTE_OPTIONS };
export type VoomTransformOptions = OptionsOf<typeof OPTIONS>;

export interface VoomTransform {
  /** limma's `E`. */
  readonly logCpm: GeneMatrix;
  readonly weights: GeneMatrix;
  readonly meanVariance: MeanVarianceTrend;
  readonly warnings: readonly Warning[];
}

type WeighedCounts = Pick<VoomTransform, 'meanVariance' | 'warnings'> & {
  readonly source: ExpressionSource;
};

/**
 * The counts with their trend, from which any gene's log-CPM and weights follow. The trend depends
 * on any sample weights and blocks, as they do on it, so both are then estimated a second time.
 */
export async function weighCounts(
  counts: GeneSource,
  design: Design,
  options: VoomTransformOptions & StructureOptions,
): Promise<WeighedCounts> {
  const plain = {
    ...counts,
    layout: createLayout(design.modelMatrix),
    priorCount: 'voom',
  } as const;
  const weighAfter = async (earlier: ExpressionSource): Promise<WeighedCounts> => {
    const { sampleWeights, blocks } = earlier;
    const meanVariance = await fitVoomTrend({ ...plain, sampleWeights, blocks }, options);
    const trend = { curve: meanVariance.curve, sampleWeights, blocks };
    const source = await withSampleStructure({ ...plain, trend }, design, options);
    return { source, meanVariance, warnings: sparseGeneWarnings(meanVariance) };
  };
  const first = await weighAfter(plain);
  return design.block || options.sampleWeights ? weighAfter(first.source) : first;
}

export const voomKernel: Kernel<ExpressionSource, Record<'values' | 'weights', Float64Array>> = {
  location: 'de/limma/voom-transform.js#voomKernel',
  prepare(source, { values, weights }) {
    const reader = new ExpressionReader(source);
    return (gene) => {
      reader.read(gene);
      for (let sample = 0; sample < reader.values.length; sample++) {
        values[sample * source.stride + gene] = reader.values[sample];
        weights[sample * source.stride + gene] = reader.weights[sample];
      }
    };
  },
};

/** Log-CPM and precision weights, as limma's voom. It takes the counts as they are, unfiltered. */
export async function voomTransform(
  matrix: CountMatrix,
  design: Design,
  options: VoomTransformOptions = {},
): Promise<VoomTransform> {
  options = checkDeclaredOptions(options, OPTIONS);
  const { offsets, librarySizes } = options;
  const { length } = rawCountsOf(matrix);
  checkDesignFits(design, matrix);
  requireReplicates(design);
  if (offsets) checkOffsets(matrix, offsets);
  const counts = geneSource(matrix, { sizes: givenOrTotalSizes(matrix, librarySizes), offsets });
  const { source, meanVariance, warnings } = await weighCounts(counts, design, options);
  const output = { values: allocateValues(length), weights: allocateValues(length) };
  const run = { stage: 'Weighting counts', items: source.stride, input: source, output };
  await runKernel(voomKernel, run, options);
  return {
    logCpm: withValues(matrix, output.values),
    weights: withValues(matrix, output.weights),
    meanVariance,
    warnings,
  };
}
