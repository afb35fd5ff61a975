import ndarray, { type NdArray } from 'ndarray';

import { TallyseqError } from '../errors.js';

export interface CountMatrixParts {
  readonly geneIds: readonly string[];
  readonly sampleNames: readonly string[];
  /** One sample after another: gene g of sample s is at `s * geneIds.length + g`. Not copied. */
  readonly counts: Float64Array;
  /** Each gene's length in bases, where known. */
  readonly lengths?: Float64Array;
}

/** The positions of names, looked up on demand since a matrix may have millions of rows. */
class Axis {
  private static readonly REPEATED = -1;
  private positions: Map<string, number> | undefined;

  constructor(
    private readonly kind: string,
    private readonly names: readonly string[],
  ) {}

  positionOf(key: number | string): number {
    const position = typeof key === 'number' ? key : this.lookUp(key);
    if (position !== undefined && position in this.names) return position;
    const problem =
      typeof key === 'string' && position === Axis.REPEATED
        ? `more than one ${this.kind} named '${key}'. Select it by index`
        : `no ${this.kind} ${typeof key === 'number' ? `at index ${key}` : `named '${key}'`}`;
    throw new TallyseqError('INVALID_OPTION', `The matrix has ${problem}.`);
  }

  private lookUp(name: string): number | undefined {
    if (!this.positions) {
      const positions = new Map<string, number>();
      this.names.forEach((each, at) =>
        positions.set(each, positions.has(each) ? Axis.REPEATED : at),
      );
      this.positions = positions;
    }
    return this.positions.get(name);
  }
}

/** Counts of genes (rows) in samples (columns). Treat it as read-only. */
export class CountMatrix {
  /** When counting per feature there is a row for each feature, so an ID may be repeated. */
  readonly geneIds: readonly string[];
  readonly sampleNames: readonly string[];
  /** Each row's length in bases, where known: for a gene, that of the union of its features. */
  readonly lengths: Float64Array | undefined;
  /** Of shape [genes, samples]. Each sample's counts are contiguous in `values.data`. */
  readonly values: NdArray<Float64Array>;
  readonly #genes: Axis;
  readonly #samples: Axis;

  constructor({ geneIds, sampleNames, counts, lengths }: CountMatrixParts) {
    const genes = geneIds.length;
    if (counts.length !== genes * sampleNames.length || (lengths && lengths.length !== genes)) {
      throw new TallyseqError(
        'INVALID_OPTION',
        `A matrix of ${genes} genes and ${sampleNames.length} samples needs ` +
          `${genes * sampleNames.length} counts and, if it has lengths, ${genes} of them.`,
      );
    }
    this.geneIds = geneIds;
    this.sampleNames = sampleNames;
    this.lengths = lengths;
    this.values = ndarray(counts, [genes, sampleNames.length], [1, genes]);
    this.#genes = new Axis('gene', geneIds);
    this.#samples = new Axis('sample', sampleNames);
  }

  /** One count. Genes and samples are given by name or by index. */
  get(gene: number | string, sample: number | string): number {
    return this.values.get(this.#genes.positionOf(gene), this.#samples.positionOf(sample));
  }

  /** A copy of one sample's counts, in the order of {@link geneIds}. */
  column(sample: number | string): Float64Array {
    const start = this.#samples.positionOf(sample) * this.geneIds.length;
    return this.values.data.slice(start, start + this.geneIds.length);
  }

  /** A copy of one gene's counts, in the order of {@link sampleNames}. */
  row(gene: number | string): Float64Array {
    const position = this.#genes.positionOf(gene);
    return Float64Array.from(this.sampleNames, (_, sample) => this.values.get(position, sample));
  }
}
