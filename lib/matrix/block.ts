// The parts of a matrix as plain data, in which form matrices are cut, summed and joined.
import type { Warning } from '../errors.js';
import { CountMatrix } from './count-matrix.js';
import { GeneMatrix } from './gene-matrix.js';
import type { Metadata } from './metadata.js';
import { handOver, storedLengths, storedValues } from './storage.js';

/** Each is laid out one sample after another. */
export interface Layers {
  readonly values: Float64Array;
  readonly averageLengths?: Float64Array;
  readonly abundances?: Float64Array;
}

export interface Block extends Layers {
  readonly geneIds: readonly string[];
  readonly sampleNames: readonly string[];
  readonly lengths?: Float64Array;
  readonly genes: Metadata;
  readonly samples: Metadata;
  /** @internal */
  readonly doubt?: Warning;
}

/** The class of a matrix that was made from `Source`. */
export type SameKind<Source extends GeneMatrix> = Source extends CountMatrix
  ? CountMatrix
  : GeneMatrix;

/** It shares the matrix's arrays, so they must not be written to. */
export function blockOf(matrix: GeneMatrix): Block {
  const values = storedValues(matrix);
  const { geneIds, sampleNames, genes, samples } = matrix;
  const { averageLengths, abundances, doubt } = matrix instanceof CountMatrix ? matrix : {};
  return {
    geneIds,
    sampleNames,
    genes,
    samples,
    values,
    doubt,
    lengths: storedLengths(matrix),
    averageLengths: averageLengths && storedValues(averageLengths),
    abundances: abundances && storedValues(abundances),
  };
}

export function toCountMatrix({ values, ...parts }: Block): CountMatrix {
  return new CountMatrix({ ...parts, counts: handOver(values) });
}

export function toMatrixLike<Source extends GeneMatrix>(
  source: Source,
  block: Block,
): SameKind<Source> {
  const matrix = source instanceof CountMatrix ? toCountMatrix(block) : new GeneMatrix(block);
  return matrix as SameKind<Source>;
}

export function mapLayers(layers: Layers, change: (layer: Float64Array) => Float64Array): Layers {
  const { values, averageLengths, abundances } = layers;
  return {
    values: change(values),
    averageLengths: averageLengths && change(averageLengths),
    abundances: abundances && change(abundances),
  };
}

export function mapMetadata(
  metadata: Metadata,
  change: (cells: Metadata[string]) => Metadata[string],
): Metadata {
  return Object.fromEntries(Object.entries(metadata).map(([name, cells]) => [name, change(cells)]));
}
