import { type DenseMatrix, denseMatrix } from '../math/dense-matrix.js';
import { mean } from '../math/moments.js';
import { ranks } from '../math/order-statistics.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { mapSamples } from '../normalize/cell-values.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { oneOf, type OptionsOf } from '../option-kinds.js';
import { COMPUTE_OPTIONS, type ComputeOptions } from '../parallel/run-kernel.js';
import { measurePairs } from './sample-pairs.js';
import { explorableValues } from './variable-genes.js';

const CORRELATION_OPTIONS = {
  /** The default is `pearson`. */
  method: oneOf(['pearson', 'spearman']),
  ...COMPUTE_OPTIONS,
};
export type CorrelationOptions = OptionsOf<typeof CORRELATION_OPTIONS>;

/** Euclidean distances between the columns of values that are laid out column after column. */
export async function columnDistances(
  values: Float64Array,
  columns: number,
  options: ComputeOptions,
): Promise<DenseMatrix> {
  const squares = await measurePairs({ values, samples: columns, kind: 'squares' }, options);
  return { ...squares, data: squares.data.map(Math.sqrt) };
}

/** The Euclidean distance between each two samples, over all genes: R's `dist(t(x))`. */
export async function sampleDistances(
  matrix: GeneMatrix,
  options: ComputeOptions = {},
): Promise<DenseMatrix> {
  options = checkDeclaredOptions(options, COMPUTE_OPTIONS);
  const values = explorableValues(matrix, 'A distance');
  return columnDistances(values, matrix.sampleNames.length, options);
}

/** R's `cor(x)`. A sample whose values are all the same has NaN with every other. */
export async function sampleCorrelations(
  matrix: GeneMatrix,
  options: CorrelationOptions = {},
): Promise<DenseMatrix> {
  options = checkDeclaredOptions(options, CORRELATION_OPTIONS);
  explorableValues(matrix, 'A correlation');
  const values = mapSamples(matrix, (centred, given) => {
    if (given.every((value) => value === given[0])) return;
    const column = options.method === 'spearman' ? ranks(given) : given;
    const centre = mean(column);
    for (let gene = 0; gene < column.length; gene++) centred[gene] = column[gene] - centre;
  });
  const samples = matrix.sampleNames.length;
  const { data } = await measurePairs({ values, samples, kind: 'product' }, options);
  const length = (sample: number): number => Math.sqrt(data[sample * samples + sample]);
  return denseMatrix(samples, samples, (a, b) =>
    a === b ? 1 : Math.max(-1, Math.min(1, data[b * samples + a] / (length(a) * length(b)))),
  );
}
