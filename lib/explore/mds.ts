// Classical scaling (Gower 1966) of leading log fold changes (Ritchie et al. 2015).
import { columnOf, type DenseMatrix, denseMatrix } from '../math/dense-matrix.js';
import { mean, sum } from '../math/moments.js';
import { symmetricEigen } from '../math/symmetric-eigen.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { oneOf, type OptionsOf } from '../option-kinds.js';
import { COMPUTE_OPTIONS } from '../parallel/run-kernel.js';
import { NEGLIGIBLE_EIGENVALUE } from './pca.js';
import { measurePairs } from './sample-pairs.js';
import {
  centredRows,
  DEFAULT_TOP,
  explorableValues,
  geneMoments,
  TOP_OPTION,
  topRows,
} from './variable-genes.js';

export interface MdsDimension {
  /** One for each sample. The one that is farthest from zero is positive. */
  readonly coordinates: Float64Array;
  readonly varianceExplained: number;
}

export interface MdsResult {
  readonly sampleNames: readonly string[];
  /** The root mean square of the `top` differences between each two samples. */
  readonly distances: DenseMatrix;
  /** One fewer than there are samples. */
  readonly dimensions: readonly MdsDimension[];
}

const OPTIONS = {
  /** How many genes make up each distance (500). */
  top: TOP_OPTION.top,
  /** Those that differ most in each pair of samples (the default), or vary most over all. */
  geneSelection: oneOf(['pairwise', 'common']),
  ...COMPUTE_OPTIONS,
};
export type MdsOptions = OptionsOf<typeof OPTIONS>;

/** Coordinates whose distances are as near as can be to these. */
export function classicalScaling(distances: DenseMatrix): MdsDimension[] {
  const size = distances.rows;
  const squares = { ...distances, data: distances.data.map((distance) => distance ** 2) };
  const means = Array.from({ length: size }, (_, at) => mean(columnOf(squares, at)));
  const overall = mean(means);
  const { values, vectors } = symmetricEigen(
    denseMatrix(
      size,
      size,
      (a, b) => (means[a] + means[b] - overall - squares.data[b * size + a]) / 2,
    ),
  );
  // Pairwise distances need not be Euclidean. Observed in limma: negative eigenvalues count as 0.
  const variances = values.map((value) => (value > NEGLIGIBLE_EIGENVALUE * values[0] ? value : 0));
  return vectors.slice(0, -1).map((vector, at) => ({
    coordinates: vector.map((value) => variances[at] && value * Math.sqrt(variances[at])),
    varianceExplained: variances[at] && variances[at] / sum(variances),
  }));
}

/** As limma's plotMDS. Give it log2 values, so that distances are typical log2 fold changes. */
export async function multidimensionalScaling(
  matrix: GeneMatrix,
  options: MdsOptions = {},
): Promise<MdsResult> {
  options = checkDeclaredOptions(options, OPTIONS);
  let values = explorableValues(matrix, 'MDS', 2);
  const { sampleNames } = matrix;
  const top = Math.min(options.top ?? DEFAULT_TOP, matrix.geneIds.length);
  if (options.geneSelection === 'common') {
    const moments = geneMoments(matrix);
    values = centredRows(matrix, topRows(moments, top), moments);
  }
  const samples = sampleNames.length;
  const squares = await measurePairs({ values, samples, kind: 'squares', top }, options);
  const distances = { ...squares, data: squares.data.map((total) => Math.sqrt(total / top)) };
  return { sampleNames, distances, dimensions: classicalScaling(distances) };
}
