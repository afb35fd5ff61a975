// Weights that the caller has for each sample or each count.
import { GeneMatrix } from '../matrix/gene-matrix.js';
import { finiteValues } from '../normalize/cell-values.js';
import { checkSameNames, positivePerSample } from '../normalize/options.js';
import { checkedOnUse } from '../option-kinds.js';

/** Positive precisions: a number for each sample, or a matrix with one for each count. */
export type Weights = GeneMatrix | ArrayLike<number>;

export const WEIGHTS_OPTION = {
  /** Positive precisions: a number for each sample, or a matrix with one for each count. */
  weights: checkedOnUse<Weights>(),
};

/** The weights, if any, in a form that their caller cannot change. */
export function checkWeights(
  matrix: GeneMatrix,
  weights: Weights | undefined,
): GeneMatrix | Float64Array | undefined {
  if (weights === undefined) return undefined;
  if (!(weights instanceof GeneMatrix)) return positivePerSample(matrix, 'weights', weights);
  finiteValues(weights, 'weight', 0);
  checkSameNames('the weights', 'gene', weights.geneIds, matrix.geneIds);
  checkSameNames('the weights', 'sample', weights.sampleNames, matrix.sampleNames);
  return weights;
}
