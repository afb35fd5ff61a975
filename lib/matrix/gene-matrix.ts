import type { default as createNdArray, GenericArray, NdArray } from 'ndarray';

import { invalidOption } from '../errors.js';
import { Axis } from './axis.js';
import { freezeMetadata, type Metadata } from './metadata.js';
import { store, storedLengths, storeLengths } from './storage.js';

/** All that describes a matrix but its values. */
export interface MatrixLabels {
  readonly geneIds: readonly string[];
  readonly sampleNames: readonly string[];
  /** Each gene's length in bases, where known. */
  readonly lengths?: ArrayLike<number>;
  readonly genes?: Metadata;
  readonly samples?: Metadata;
}

export interface GeneMatrixParts extends MatrixLabels {
  /** One sample after another: gene g of sample s is at `s * geneIds.length + g`. */
  readonly values: ArrayLike<number>;
}

/** To pass on to the constructor of a matrix with the same genes and samples. */
export function labelsOf(matrix: GeneMatrix): MatrixLabels {
  const { geneIds, sampleNames, genes, samples } = matrix;
  return { geneIds, sampleNames, lengths: storedLengths(matrix), genes, samples };
}

function frozen<Item>(items: ArrayLike<Item>): readonly Item[] {
  const isFrozen = Array.isArray(items) && Object.isFrozen(items);
  return isFrozen ? (items as readonly Item[]) : Object.freeze(Array.from(items));
}

function readOnlyView(values: Float64Array): GenericArray<number> {
  return Object.freeze({
    length: values.length,
    get: (at: number) => values[at],
    set(): never {
      throw invalidOption('A matrix cannot be changed. Make a new one from its toArray().');
    },
  });
}

/** Values of genes (rows) in samples (columns), with what is known of each. It is immutable. */
export class GeneMatrix {
  /** When counting per feature there is a row for each feature, so an ID may be repeated. */
  readonly geneIds: readonly string[];
  readonly sampleNames: readonly string[];
  /** Columns about the genes, such as `gene_name` and `gene_biotype`. */
  readonly genes: Metadata;
  /** Columns about the samples, as in a sample sheet. */
  readonly samples: Metadata;
  readonly #stored: Float64Array;
  readonly #geneAxis: Axis;
  readonly #sampleAxis: Axis;
  #view: NdArray<GenericArray<number>> | undefined;
  #lengths: readonly number[] | undefined;

  constructor({
    geneIds,
    sampleNames,
    values,
    lengths,
    genes = {},
    samples = {},
  }: GeneMatrixParts) {
    const rows = geneIds.length;
    const size = (values as ArrayLike<number> | undefined)?.length;
    if (size !== rows * sampleNames.length || (lengths && lengths.length !== rows)) {
      throw invalidOption(
        `A matrix of ${rows} genes and ${sampleNames.length} samples needs ` +
          `${rows * sampleNames.length} values (a CountMatrix: counts) and, if it has lengths, ${rows} of them.`,
      );
    }
    this.geneIds = frozen(geneIds);
    this.sampleNames = frozen(sampleNames);
    if (lengths) storeLengths(this, lengths);
    this.genes = freezeMetadata(genes, rows, 'genes');
    this.samples = freezeMetadata(samples, sampleNames.length, 'samples');
    this.#stored = store(this, values);
    this.#geneAxis = new Axis('gene', this.geneIds);
    this.#sampleAxis = new Axis('sample', this.sampleNames);
    if (new.target === GeneMatrix) Object.freeze(this);
  }

  /** A read-only view of shape [genes, samples]. */
  get values(): NdArray<GenericArray<number>> {
    if (this.#view) return this.#view;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- keeps start-up short
    const ndarray = require('ndarray') as typeof createNdArray;
    const shape = [this.geneIds.length, this.sampleNames.length];
    return (this.#view = ndarray(readOnlyView(this.#stored), shape, [1, shape[0]]));
  }

  /** Each row's length in bases, where known: for a gene, that of the union of its features. */
  get lengths(): readonly number[] | undefined {
    const lengths = storedLengths(this);
    return (this.#lengths ??= lengths && frozen(lengths));
  }

  /** The row of a gene that is given by ID or by index. */
  geneIndex(gene: number | string): number {
    return this.#geneAxis.positionOf(gene);
  }

  /** The column of a sample that is given by name or by index. */
  sampleIndex(sample: number | string): number {
    return this.#sampleAxis.positionOf(sample);
  }

  get(gene: number | string, sample: number | string): number {
    return this.#stored[this.sampleIndex(sample) * this.geneIds.length + this.geneIndex(gene)];
  }

  /** A copy of one sample's values, in the order of {@link geneIds}. */
  column(sample: number | string): Float64Array {
    const start = this.sampleIndex(sample) * this.geneIds.length;
    return this.#stored.slice(start, start + this.geneIds.length);
  }

  /** A copy of one gene's values, in the order of {@link sampleNames}. */
  row(gene: number | string): Float64Array {
    const first = this.geneIndex(gene);
    const rows = this.geneIds.length;
    return Float64Array.from(this.sampleNames, (_, sample) => this.#stored[sample * rows + first]);
  }

  /** A copy of all values, one sample after another. */
  toArray(): Float64Array {
    return this.#stored.slice();
  }
}
