import { invalidOption } from '../errors.js';
import { ascendingOrder } from '../math/order-statistics.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { storedValues } from '../matrix/storage.js';
import { finiteValues, geneMeans } from '../normalize/cell-values.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { kindOf } from '../option-kinds.js';
import { sharedFloats } from '../parallel/shared-arrays.js';

export const DEFAULT_TOP = 500;

export const TOP_OPTION = {
  top: kindOf<number>(
    'a whole number from 1, or Infinity',
    (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
  ),
};

export interface GeneMoments {
  readonly means: Float64Array;
  readonly variances: Float64Array;
}

/** A matrix's values, without a copy, if they are finite and there are enough for `what`. */
export function explorableValues(matrix: GeneMatrix, what: string, samples = 1): Float64Array {
  const values = finiteValues(matrix);
  if (values.length > 0 && matrix.sampleNames.length >= samples) return values;
  throw invalidOption(
    `${what} needs at least 1 gene and ${samples} sample${samples > 1 ? 's' : ''}, but the ` +
      `matrix has ${matrix.geneIds.length} and ${matrix.sampleNames.length}.`,
  );
}

export function geneMoments(matrix: GeneMatrix): GeneMoments {
  const values = storedValues(matrix);
  const genes = matrix.geneIds.length;
  const means = geneMeans(values, genes);
  const squares = new Float64Array(genes);
  const varies = new Uint8Array(genes);
  for (let start = 0; start < values.length; start += genes) {
    for (let gene = 0; gene < genes; gene++) {
      const difference = values[start + gene] - means[gene];
      squares[gene] += difference * difference;
      if (values[start + gene] !== values[gene]) varies[gene] = 1;
    }
  }
  // A rounded mean would give a constant gene a trace of variance, which scaling would blow up.
  return {
    means: means.map((mean, gene) => (varies[gene] ? mean : values[gene])),
    variances: squares.map((sum, gene) => varies[gene] && sum / (matrix.sampleNames.length - 1)),
  };
}

export function topRows({ variances }: GeneMoments, top: number): Int32Array {
  return ascendingOrder(variances.map((variance) => -variance)).slice(0, top);
}

/** These rows, less their means and perhaps over their standard deviations, sample after sample. */
export function centredRows(
  matrix: GeneMatrix,
  rows: Int32Array,
  { means, variances }: GeneMoments,
  scale = false,
): Float64Array {
  const values = storedValues(matrix);
  const centred = sharedFloats(rows.length * matrix.sampleNames.length);
  for (let start = 0, to = 0; start < values.length; start += means.length) {
    for (const row of rows) {
      const divisor = (scale && Math.sqrt(variances[row])) || 1;
      centred[to++] = (values[start + row] - means[row]) / divisor;
    }
  }
  return centred;
}

/** The rows of the `top` (500) genes with the greatest variance, from the most variable down. */
export function mostVariableGenes(
  matrix: GeneMatrix,
  options: { readonly top?: number } = {},
): number[] {
  checkDeclaredOptions(options, TOP_OPTION);
  explorableValues(matrix, 'A variance', 2);
  return Array.from(topRows(geneMoments(matrix), options.top ?? DEFAULT_TOP));
}
