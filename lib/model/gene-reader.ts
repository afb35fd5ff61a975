import { mean } from '../math/moments.js';
import { rowsWhere, valuesAt } from '../math/subsets.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { storedValues } from '../matrix/storage.js';
import { rowsOf } from '../normalize/options.js';
import { mapInTurns } from '../parallel/map-in-turns.js';

/** What can be given for each count, beside the count itself. */
interface PerCount<Values> {
  /** Log sizes. They replace `sizes`, whose geometric mean each gene is given. */
  readonly offsets?: Values;
  /** They replace `sizes` as they are. */
  readonly factors?: Values;
}

/** Some genes and samples of a matrix, without a copy of it, as plain data for kernels. */
export interface GeneSource extends PerCount<Float64Array> {
  /** One sample after another, with `stride` genes in each. The other matrices are laid out alike. */
  readonly counts: Float64Array;
  readonly stride: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** For each of `columns`, what its counts are relative to: a library size or a size factor. */
  readonly sizes: Float64Array;
  /** The precision of each count, or else of each of `columns`. The default is 1. */
  readonly weights?: Float64Array;
  readonly sampleWeights?: Float64Array;
}

interface SourceParts extends PerCount<GeneMatrix>, Partial<Pick<GeneSource, 'rows' | 'sizes'>> {
  readonly weights?: GeneMatrix | Float64Array;
}

export function geneSource(matrix: GeneMatrix, parts: SourceParts = {}): GeneSource {
  const { weights } = parts;
  const columns = Int32Array.from(matrix.sampleNames.keys());
  return {
    counts: storedValues(matrix),
    stride: matrix.geneIds.length,
    rows: parts.rows ?? rowsOf(matrix),
    columns,
    sizes: parts.sizes ?? new Float64Array(columns.length).fill(1),
    offsets: parts.offsets && storedValues(parts.offsets),
    factors: parts.factors && storedValues(parts.factors),
    ...(weights instanceof Float64Array
      ? { sampleWeights: weights }
      : { weights: weights && storedValues(weights) }),
  };
}

/** Here and below, a gene is a position in the source's rows, and a sample one in its columns. */
export function withGenes(source: GeneSource, genes: Int32Array): GeneSource {
  return { ...source, rows: genes.map((gene) => source.rows[gene]) };
}

export function withSamples(source: GeneSource, samples: Int32Array): GeneSource {
  const columns = samples.map((sample) => source.columns[sample]);
  const sampleWeights = source.sampleWeights && valuesAt(source.sampleWeights, samples);
  return { ...source, columns, sizes: valuesAt(source.sizes, samples), sampleWeights };
}

export function isWeighted({ weights, sampleWeights }: GeneSource): boolean {
  return Boolean(weights ?? sampleWeights);
}

export function genesWithTotal(source: GeneSource, least: number): Int32Array {
  const { counts, stride, rows, columns } = source;
  return rowsWhere(rows.length, (gene) => {
    let total = 0;
    for (let at = 0; at < columns.length && total < least; at++) {
      total += counts[columns[at] * stride + rows[gene]];
    }
    return total >= least;
  });
}

/** Gathers one gene at a time, into arrays with a value for each sample. */
export class GeneReader {
  readonly counts: Float64Array;
  readonly sizes: Float64Array;
  readonly weights: Float64Array;
  private readonly meanLogSize: number;
  private hasPriorCount = false;

  constructor(readonly source: GeneSource) {
    this.counts = new Float64Array(source.sizes.length);
    this.sizes = source.sizes.slice();
    this.weights = source.sampleWeights?.slice() ?? source.sizes.map(() => 1);
    this.meanLogSize = mean(source.sizes.map(Math.log));
  }

  read(gene: number): void {
    const { counts, offsets, factors, weights } = this.source;
    const { sizes } = this;
    this.gather(counts, gene, this.counts);
    if (weights) this.gather(weights, gene, this.weights);
    if (factors) this.gather(factors, gene, sizes);
    else if (this.hasPriorCount) sizes.set(this.source.sizes);
    this.hasPriorCount = false;
    if (!offsets) return;
    this.gather(offsets, gene, sizes);
    const shift = this.meanLogSize - mean(sizes);
    for (let at = 0; at < sizes.length; at++) sizes[at] = Math.exp(sizes[at] + shift);
  }

  /** As edgeR's addPriorCount: a count in proportion to each size, and twice that to the size. */
  addPriorCount(averageCount: number): void {
    const { counts, sizes } = this;
    const perSize = averageCount / mean(sizes);
    for (let at = 0; at < counts.length; at++) {
      counts[at] += perSize * sizes[at];
      sizes[at] += 2 * perSize * sizes[at];
    }
    this.hasPriorCount = true;
  }

  private gather(matrix: Float64Array, gene: number, target: Float64Array): void {
    const { stride, rows, columns } = this.source;
    const row = rows[gene];
    for (let at = 0; at < target.length; at++) target[at] = matrix[columns[at] * stride + row];
  }
}

/** Each gene's mean of its counts over their sizes: DESeq2's baseMean, if the sizes are about 1. */
export function baseMeans(reader: GeneReader, signal?: AbortSignal): Promise<Float64Array> {
  const { counts, sizes, source } = reader;
  const meanOf = (gene: number): number => {
    reader.read(gene);
    let sum = 0;
    for (let at = 0; at < counts.length; at++) sum += counts[at] / sizes[at];
    return sum / counts.length;
  };
  return mapInTurns(source.rows.length, meanOf, signal);
}
