import { invalidOption } from '../errors.js';
import { GeneMatrix, labelsOf } from '../matrix/gene-matrix.js';
import { allocateValues, sampleView, storedValues } from '../matrix/storage.js';

/** New values, filled a sample at a time from views of the matrix's own. */
export function mapSamples(
  matrix: GeneMatrix,
  fill: (result: Float64Array, values: Float64Array, sample: number) => void,
): Float64Array {
  const genes = matrix.geneIds.length;
  const values = storedValues(matrix);
  const result = allocateValues(values.length);
  for (let sample = 0; sample < matrix.sampleNames.length; sample++) {
    fill(sampleView(result, genes, sample), sampleView(values, genes, sample), sample);
  }
  return result;
}

/** A matrix with the labels of another. */
export function withValues(matrix: GeneMatrix, values: Float64Array): GeneMatrix {
  return new GeneMatrix({ ...labelsOf(matrix), values });
}

/** Each gene's mean over the samples. */
export function geneMeans(values: Float64Array, genes: number): Float64Array {
  const sums = new Float64Array(genes);
  for (let start = 0; start < values.length; start += genes) {
    for (let gene = 0; gene < genes; gene++) sums[gene] += values[start + gene];
  }
  return sums.map((sum) => sum / (values.length / genes));
}

export function quotients(numerators: Float64Array, denominators: Float64Array): Float64Array {
  const result = allocateValues(numerators.length);
  for (let at = 0; at < result.length; at++) result[at] = numerators[at] / denominators[at];
  return result;
}

/** `gene 'g' in sample 's'`, for a position among a matrix's values. */
export function describeCell({ geneIds, sampleNames }: GeneMatrix, at: number): string {
  const sample = sampleNames[Math.floor(at / geneIds.length)];
  return `gene '${geneIds[at % geneIds.length]}' in sample '${sample}'`;
}

/** A matrix's values, without a copy, if all are finite and `above` this. `what` is the word for one. */
export function finiteValues(matrix: GeneMatrix, what = 'value', above = -Infinity): Float64Array {
  const values = storedValues(matrix);
  for (let at = 0; at < values.length; at++) {
    if (values[at] > above && values[at] < Infinity) continue;
    const rule = above > -Infinity ? ` above ${above}` : '';
    throw invalidOption(
      `The ${what} of ${describeCell(matrix, at)} is ${values[at]}, and must be a finite number${rule}.`,
    );
  }
  return values;
}
