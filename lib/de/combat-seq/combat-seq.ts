// ComBat-seq (Zhang, Parmigiani and Johnson 2020), without shrinkage, as is sva's default.
import type { Design } from '../../design/design.js';
import { DESIGN_OPTIONS, type DesignOptions } from '../../design/options.js';
import { TallyseqError, type Warning } from '../../errors.js';
import { takeTurns } from '../../take-turns.js';
import { roundHalfEven } from '../../math/rounding.js';
import { CountMatrix } from '../../matrix/count-matrix.js';
import { labelsOf } from '../../matrix/gene-matrix.js';
import { allocateValues } from '../../matrix/storage.js';
import { countsOf, sampleView } from '../../normalize/library-sizes.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { COMPUTE_OPTION_NAMES, type ComputeOptions, runKernel } from '../../parallel/run-kernel.js';
import { sharedBytes } from '../../parallel/shared-arrays.js';
import { checkConvergence } from '../convergence.js';
import { genesWithTotal, type GeneSource, withGenes } from '../edger/glm/gene-reader.js';
import { contrastsOfCells, createLayout } from '../edger/glm/layout.js';
import { totalsOfKept } from '../edger/prepare.js';
import { adjustKernel } from './adjust-kernel.js';
import { batchDispersions } from './batch-dispersions.js';
import { type BatchModel, createBatchModel, type SampleLabels } from './batch-model.js';

export interface CombatSeqOptions extends ComputeOptions, Pick<DesignOptions, 'levelCase'> {
  readonly batch: SampleLabels;
  /** The condition whose differences are to be kept. */
  readonly groups?: SampleLabels;
  /** In place of `groups`: all variables whose effects are to be kept, without the batch. */
  readonly design?: Design;
}

export interface CombatSeqResult {
  /** Whole counts, with the labels of the input. */
  readonly matrix: CountMatrix;
  /** The rows that were left as they were, mostly for having no read in some batch. */
  readonly unadjustedGenes: Int32Array;
  readonly warnings: readonly Warning[];
}

/** Says whether any count changed. */
function roundInto(rounded: Float64Array, counts: Float64Array): boolean {
  let hasChanged = false;
  for (let at = 0; at < counts.length; at++) {
    rounded[at] = roundHalfEven(counts[at]);
    hasChanged ||= rounded[at] !== counts[at];
  }
  return hasChanged;
}

async function roundedCopy(
  matrix: CountMatrix,
  signal: AbortSignal | undefined,
): Promise<{ counts: Float64Array; wasRounded: boolean }> {
  const pause = takeTurns(signal);
  const given = countsOf(matrix);
  const genes = matrix.geneIds.length;
  const counts = allocateValues(given.length);
  let wasRounded = false;
  for (const sample of matrix.sampleNames.keys()) {
    const target = sampleView(counts, genes, sample);
    if (roundInto(target, sampleView(given, genes, sample))) wasRounded = true;
    await pause();
  }
  return { counts, wasRounded };
}

/** The genes with a read in every batch. In any other, the batch effect would be infinite. */
async function adjustableGenes(
  matrix: CountMatrix,
  counts: Float64Array,
  { batches }: BatchModel,
  signal: AbortSignal | undefined,
): Promise<GeneSource> {
  const stride = matrix.geneIds.length;
  const columns = Int32Array.from(matrix.sampleNames.keys());
  const rows = Int32Array.from(matrix.geneIds.keys());
  const source = batches.reduce<GeneSource>(
    (left, { samples }) => withGenes(left, genesWithTotal({ ...left, columns: samples }, 1)),
    { counts, stride, rows, columns, sizes: new Float64Array() },
  );
  if (source.rows.length > 0) {
    return { ...source, sizes: await totalsOfKept(matrix, counts, source.rows, signal) };
  }
  throw new TallyseqError(
    'INPUT_INVALID',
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
  const effects = contrastsOfCells(whole, batchContrasts(model));
  const input = { source, layout, batchOfCell, effects, dispersions };
  const items = source.rows.length;
  const output = { adjusted: source.counts, failures: sharedBytes(items) };
  await runKernel(adjustKernel, { stage: 'Adjusting', items, input, output }, options);
  return output.failures;
}

function warningIf(
  applies: unknown,
  code: string,
  level: Warning['level'],
  message: string,
): Warning[] {
  return applies ? [{ code, level, message }] : [];
}

/** Removes batch effects from counts, which stay whole numbers. */
export async function combatSeq(
  matrix: CountMatrix,
  options: CombatSeqOptions,
): Promise<CombatSeqResult> {
  checkDeclaredOptions(options, { levelCase: DESIGN_OPTIONS.levelCase }, [
    'batch',
    'groups',
    'design',
    ...COMPUTE_OPTION_NAMES,
  ]);
  const { counts, wasRounded } = await roundedCopy(matrix, options.signal);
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
    ...warningIf(wasRounded, 'COUNTS_ROUNDED', 'notice', 'Estimated counts were rounded.'),
    ...warningIf(
      matrix.averageLengths ?? matrix.abundances,
      'LENGTHS_DROPPED',
      'notice',
      'The adjusted counts have no average transcript lengths or abundances, which hold batch effects.',
    ),
    ...warningIf(
      absent,
      'GENES_NOT_ADJUSTED',
      'notice',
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
