// ComBat-seq (Zhang, Parmigiani and Johnson 2020), without shrinkage, as is sva's default.
import type { Design } from '../../design/design.js';
import { DESIGN_OPTIONS } from '../../design/options.js';
import { invalidInput, type Warning } from '../../errors.js';
import { CountMatrix } from '../../matrix/count-matrix.js';
import { labelsOf } from '../../matrix/gene-matrix.js';
import { allocateValues } from '../../matrix/storage.js';
import { contrastOfCells } from '../../model/contrasts.js';
import {
  type GeneSource,
  geneSource,
  genesWithTotal,
  withGenes,
  withSamples,
} from '../../model/gene-reader.js';
import { createLayout } from '../../model/layout.js';
import { totalsOfKept } from '../../model/prepare-counts.js';
import { wholeCountsOf } from '../../model/raw-counts.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { checkedOnUse, type OptionsOf } from '../../option-kinds.js';
import { COMPUTE_OPTIONS, type ComputeOptions, runKernel } from '../../parallel/run-kernel.js';
import { sharedBytes } from '../../parallel/shared-arrays.js';
import { checkConvergence } from '../convergence.js';
import { adjustKernel } from './adjust-kernel.js';
import { batchDispersions } from './batch-dispersions.js';
import { type BatchModel, createBatchModel, type SampleLabels } from './batch-model.js';

const OPTIONS = {
  batch: checkedOnUse<SampleLabels>(),
  /** The condition whose differences are to be kept. */
  groups: checkedOnUse<SampleLabels>(),
  /** In place of `groups`: all variables whose effects are to be kept, without the batch. */
  design: checkedOnUse<Design>(),
  levelCase: DESIGN_OPTIONS.levelCase,
  ...COMPUTE_OPTIONS,
};
export type CombatSeqOptions = OptionsOf<typeof OPTIONS> & { readonly batch: SampleLabels };

export interface CombatSeqResult {
  /** Whole counts, with the labels of the input. */
  readonly matrix: CountMatrix;
  /** The rows that were left as they were, mostly for having no read in some batch. */
  readonly unadjustedGenes: Int32Array;
  readonly warnings: readonly Warning[];
}

/** The genes with a read in every batch. In any other, the batch effect would be infinite. */
async function adjustableGenes(
  matrix: CountMatrix,
  counts: Float64Array,
  { batches }: BatchModel,
  signal: AbortSignal | undefined,
): Promise<GeneSource> {
  const source = batches.reduce(
    (left, { samples }) => withGenes(left, genesWithTotal(withSamples(left, samples), 1)),
    { ...geneSource(matrix), counts },
  );
  if (source.rows.length > 0)
    return { ...source, sizes: await totalsOfKept(matrix, source, signal) };
  throw invalidInput(
    'No gene has a read in every batch, so nothing can be adjusted. ' +
      'Check that all batches were counted with the same annotation.',
  );
}

/** Each batch against the mean of the batches, weighted by their numbers of samples. */
function batchContrasts({ batches, whole }: BatchModel): number[][] {
  return batches.map((_, batch) =>
    Array.from({ length: whole.columns }, (_, column) =>
      column < batches.length
        ? Number(column === batch) - batches[column].samples.length / whole.rows
        : 0,
    ),
  );
}

/** Adjusts the source's counts in place, and returns the flags of its genes. */
async function adjust(
  source: GeneSource,
  model: BatchModel,
  options: ComputeOptions,
): Promise<Uint8Array> {
  const { batches, kept, whole } = model;
  const dispersions = [];
  for (const batch of batches) {
    dispersions.push(await batchDispersions(source, batch, kept, options));
  }
  const layout = createLayout(whole);
  const batchOfCell = layout.cellStarts
    .slice(0, -1)
    .map((start) => batches.findIndex(({ samples }) => samples.includes(layout.samples[start])));
  const effects = batchContrasts(model).map((weights) => contrastOfCells(layout, weights));
  const input = { source, layout, batchOfCell, effects, dispersions };
  const items = source.rows.length;
  const output = { adjusted: source.counts, failures: sharedBytes(items) };
  await runKernel(adjustKernel, { stage: 'Adjusting', items, input, output }, options);
  return output.failures;
}

function noticeIf(applies: unknown, code: string, message: string): Warning[] {
  return applies ? [{ code, level: 'notice', message }] : [];
}

/** Removes batch effects from counts, which stay whole numbers. */
export async function combatSeq(
  matrix: CountMatrix,
  options: CombatSeqOptions,
): Promise<CombatSeqResult> {
  options = checkDeclaredOptions(options, OPTIONS);
  const whole = await wholeCountsOf(matrix, options.signal);
  const counts = allocateValues(whole.counts.length);
  counts.set(whole.counts);
  const ofLabels: Warning[] = [];
  const model = createBatchModel(matrix, options, {
    sampleNames: matrix.sampleNames,
    levelCase: options.levelCase,
    warnings: ofLabels,
  });
  const source = await adjustableGenes(matrix, counts, model, options.signal);
  const failures = await adjust(source, model, options);
  const adjusted = new Set(source.rows.filter((_, gene) => !failures[gene]));
  const fittedIds = Array.from(source.rows, (row) => matrix.geneIds[row]);
  const absent = source.stride - source.rows.length;
  const warnings = [
    ...ofLabels,
    ...whole.warnings,
    ...noticeIf(
      matrix.averageLengths ?? matrix.abundances,
      'LENGTHS_DROPPED',
      'The adjusted counts have no average transcript lengths or abundances, which hold batch effects.',
    ),
    ...noticeIf(
      absent,
      'GENES_NOT_ADJUSTED',
      `Genes without a read in some batch are left as they were: ${absent} of ${source.stride}.`,
    ),
    ...checkConvergence(fittedIds, failures, 'Their counts are left as they were.'),
  ];
  return {
    matrix: new CountMatrix({ ...labelsOf(matrix), counts }),
    unadjustedGenes: Int32Array.from(matrix.geneIds.keys()).filter((row) => !adjusted.has(row)),
    warnings,
  };
}
