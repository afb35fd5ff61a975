// Quantile normalization (Bolstad et al. 2003): a value is replaced by the target at its rank.
import { ranks } from '../math/order-statistics.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { allocateValues, sampleView, storedValues } from '../matrix/storage.js';
import { checkDeclaredOptions } from '../option-checks.js';
import type { OptionsOf } from '../option-kinds.js';
import type { Kernel } from '../parallel/kernel.js';
import {
  COMPUTE_OPTIONS,
  type ComputeOptions,
  computeOptionsOf,
  runKernel,
} from '../parallel/run-kernel.js';
import { finiteValues, geneMeans, mapSamples, withValues } from './cell-values.js';
import { cannotNormalize, givenOrTotalSizes } from './library-sizes.js';
import { SIZES_OPTION } from './options.js';
import { logCpm, PRIOR_OPTION } from './per-million.js';

/** The sizes and the prior count are those of the log-CPM values that are normalized. */
export const QUANTILE_OFFSET_OPTIONS = { ...SIZES_OPTION, ...PRIOR_OPTION, ...COMPUTE_OPTIONS };
export type QuantileOffsetOptions = OptionsOf<typeof QUANTILE_OFFSET_OPTIONS>;

interface Samples {
  readonly values: Float64Array;
  readonly genes: number;
}

export const sortKernel: Kernel<Samples, { sorted: Float64Array }> = {
  location: 'normalize/quantile.js#sortKernel',
  prepare({ values, genes }, { sorted }) {
    const scratch = new Float64Array(genes);
    return (sample) => {
      scratch.set(sampleView(values, genes, sample));
      sorted.set(scratch.sort(), sample * genes);
    };
  },
};

export const replaceKernel: Kernel<
  Samples & { readonly targets: readonly Float64Array[] },
  { result: Float64Array }
> = {
  location: 'normalize/quantile.js#replaceKernel',
  prepare({ values, genes, targets }, { result }) {
    return (sample) => {
      const target = targets[sample];
      // As in limma, tied values get the target at their mean rank, which may lie between two.
      ranks(sampleView(values, genes, sample)).forEach((rank, gene) => {
        const [below, above] = [target[Math.floor(rank) - 1], target[Math.ceil(rank) - 1]];
        result[sample * genes + gene] = (below + above) / 2;
      });
    };
  },
};

/** Each sample's values in ascending order: its empirical quantiles. */
export async function sortSamples(
  matrix: GeneMatrix,
  options: ComputeOptions,
): Promise<Float64Array> {
  const values = finiteValues(matrix);
  if (values.length === 0) throw cannotNormalize('The matrix has no genes or no samples.');
  const input = { values, genes: matrix.geneIds.length };
  const output = { sorted: allocateValues(values.length) };
  const items = matrix.sampleNames.length;
  await runKernel(sortKernel, { stage: 'Sorting samples', items, input, output }, options);
  return output.sorted;
}

/** Gives each sample the quantiles of its target. The result takes over the space of `sorted`. */
export async function imposeQuantiles(
  matrix: GeneMatrix,
  sorted: Float64Array,
  targets: readonly Float64Array[],
  options: ComputeOptions,
): Promise<GeneMatrix> {
  const input = { values: storedValues(matrix), genes: matrix.geneIds.length, targets };
  const run = {
    stage: 'Matching quantiles',
    items: targets.length,
    input,
    output: { result: sorted },
  };
  await runKernel(replaceKernel, run, options);
  return withValues(matrix, sorted);
}

/** Gives every sample the mean distribution, as limma's normalizeQuantiles does. */
export async function quantileNormalize(
  matrix: GeneMatrix,
  options: ComputeOptions = {},
): Promise<GeneMatrix> {
  options = checkDeclaredOptions(options, COMPUTE_OPTIONS);
  const sorted = await sortSamples(matrix, options);
  const target = geneMeans(sorted, matrix.geneIds.length);
  return imposeQuantiles(
    matrix,
    sorted,
    matrix.sampleNames.map(() => target),
    options,
  );
}

/** The offsets under which a model sees the counts as `normalize` leaves their log-CPM values. */
export async function offsetsBehind(
  matrix: CountMatrix,
  { librarySizes, priorCount }: QuantileOffsetOptions,
  normalize: (logs: GeneMatrix) => Promise<GeneMatrix>,
): Promise<GeneMatrix> {
  const sizes = givenOrTotalSizes(matrix, librarySizes);
  const logs = logCpm(matrix, { librarySizes: sizes, priorCount });
  const normalized = storedValues(await normalize(logs));
  const offsets = mapSamples(logs, (result, values, sample) => {
    const logSize = Math.log(sizes[sample]);
    const targets = sampleView(normalized, values.length, sample);
    for (let gene = 0; gene < values.length; gene++) {
      result[gene] = logSize + (values[gene] - targets[gene]) * Math.LN2;
    }
  });
  return withValues(matrix, offsets);
}

/** Quantile normalization of log-CPM values, as `offsets` for differential expression. */
export async function quantileOffsets(
  matrix: CountMatrix,
  options: QuantileOffsetOptions = {},
): Promise<GeneMatrix> {
  options = checkDeclaredOptions(options, QUANTILE_OFFSET_OPTIONS);
  return offsetsBehind(matrix, options, (logs) =>
    quantileNormalize(logs, computeOptionsOf(options)),
  );
}
