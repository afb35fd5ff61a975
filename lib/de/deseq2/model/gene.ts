import { mean } from '../../../math/moments.js';
import { GeneReader, type GeneSource, isWeighted } from '../../../model/gene-reader.js';
import { mapInTurns } from '../../../parallel/map-in-turns.js';
import { takeTurns } from '../../../take-turns.js';

/** Whole counts, with size factors as their sizes. */
export interface GeneTable extends GeneSource {
  /** Other counts for some genes, one sample after another. Each gene has its row among them, or -1. */
  readonly replaced?: { readonly rowOfGene: Int32Array; readonly counts: Float64Array };
}

export class Gene extends GeneReader {
  readonly logSizes = this.sizes.map(Math.log);
  readonly normalized = new Float64Array(this.sizes.length);
  /** The normalized counts times the weights. DESeq2 is observed to take its moments of these. */
  readonly weighted: Float64Array;
  /** The weights over the greatest of them. They multiply the samples' log-likelihoods. */
  readonly shares = this.sizes.map(() => 1);
  /** Of `weighted`. It is 0 for a gene without reads. */
  mean = NaN;

  constructor(override readonly source: GeneTable) {
    super(source);
    this.weighted = isWeighted(source) ? this.normalized.slice() : this.normalized;
  }

  override read(gene: number): void {
    const { counts, sizes, normalized } = this;
    const { factors, replaced } = this.source;
    const row = replaced ? replaced.rowOfGene[gene] : -1;
    super.read(gene);
    for (let at = 0; at < counts.length; at++) {
      if (factors) this.logSizes[at] = Math.log(sizes[at]);
      if (replaced && row >= 0)
        counts[at] = replaced.counts[(at * replaced.counts.length) / counts.length + row];
      normalized[at] = counts[at] / sizes[at];
    }
    if (this.weighted !== normalized) this.weigh();
    this.mean = mean(this.weighted);
  }

  private weigh(): void {
    const { weights, weighted, shares, normalized } = this;
    const greatest = weights.reduce((a, b) => Math.max(a, b));
    for (let at = 0; at < weights.length; at++) {
      weighted[at] = weights[at] * normalized[at];
      shares[at] = weights[at] / greatest;
    }
  }
}

/** DESeq2's baseMean. */
export function meanCounts(
  table: GeneTable,
  signal: AbortSignal | undefined,
): Promise<Float64Array> {
  const gene = new Gene(table);
  const meanOf = (row: number): number => {
    gene.read(row);
    return gene.mean;
  };
  return mapInTurns(table.rows.length, meanOf, signal);
}

/** Calls `visit` with each sample's normalized counts of all genes, in an array that is used again. */
export async function forEachNormalizedSample(
  { stride, counts, sizes, factors }: GeneTable,
  signal: AbortSignal | undefined,
  visit: (normalized: Float64Array, sample: number) => void,
): Promise<void> {
  const pause = takeTurns(signal);
  const normalized = new Float64Array(stride);
  const divide = (start: number, size: number): void => {
    for (let gene = 0; gene < stride; gene++) {
      normalized[gene] = counts[start + gene] / (factors ? factors[start + gene] : size);
    }
  };
  for (let sample = 0; sample < sizes.length; sample++) {
    divide(sample * stride, sizes[sample]);
    visit(normalized, sample);
    await pause();
  }
}
