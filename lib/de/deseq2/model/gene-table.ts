import { takeTurns } from '../../../take-turns.js';
import { sharedFloats } from '../../../parallel/shared-arrays.js';

/** Whole counts and what they are divided by, as plain data for kernels. */
export interface GeneTable {
  readonly genes: number;
  /** One sample after another. */
  readonly counts: Float64Array;
  readonly sizeFactors: Float64Array;
  /** Laid out as the counts. Where present, they replace the size factors. */
  readonly geneFactors?: Float64Array;
  /** Other counts for some genes. Each gene has its row among them, or -1. */
  readonly replaced?: { readonly rowOfGene: Int32Array; readonly counts: Float64Array };
}

/** One gene's values at a time, side by side. */
export class Gene {
  readonly counts: Float64Array;
  readonly factors: Float64Array;
  readonly logFactors: Float64Array;
  readonly normalized: Float64Array;
  /** Of the normalized counts. */
  mean = NaN;

  constructor(private readonly table: GeneTable) {
    this.factors = table.sizeFactors.slice();
    this.logFactors = this.factors.map(Math.log);
    this.counts = new Float64Array(this.factors.length);
    this.normalized = new Float64Array(this.factors.length);
  }

  /** Says whether the gene has any read. */
  load(gene: number): boolean {
    const { counts, factors, normalized } = this;
    const { genes, geneFactors, counts: all, replaced } = this.table;
    const row = replaced ? replaced.rowOfGene[gene] : -1;
    let sum = 0;
    for (let sample = 0; sample < counts.length; sample++) {
      if (geneFactors) {
        factors[sample] = geneFactors[sample * genes + gene];
        this.logFactors[sample] = Math.log(factors[sample]);
      }
      counts[sample] =
        replaced && row >= 0
          ? replaced.counts[(sample * replaced.counts.length) / counts.length + row]
          : all[sample * genes + gene];
      sum += normalized[sample] = counts[sample] / factors[sample];
    }
    this.mean = sum / counts.length;
    return sum > 0;
  }
}

/** Calls `visit` with each sample's normalized counts, in an array that is used again. */
export async function forEachNormalizedSample(
  { genes, counts, sizeFactors, geneFactors }: GeneTable,
  signal: AbortSignal | undefined,
  visit: (normalized: Float64Array, sample: number) => void,
): Promise<void> {
  const pause = takeTurns(signal);
  const normalized = new Float64Array(genes);
  const divide = (start: number, sizeFactor: number): void => {
    for (let gene = 0; gene < genes; gene++) {
      normalized[gene] =
        counts[start + gene] / (geneFactors ? geneFactors[start + gene] : sizeFactor);
    }
  };
  for (let sample = 0; sample < sizeFactors.length; sample++) {
    divide(sample * genes, sizeFactors[sample]);
    visit(normalized, sample);
    await pause();
  }
}

export async function baseMeans(table: GeneTable, signal?: AbortSignal): Promise<Float64Array> {
  const sums = new Float64Array(table.genes);
  await forEachNormalizedSample(table, signal, (normalized) => {
    for (let gene = 0; gene < sums.length; gene++) sums[gene] += normalized[gene];
  });
  return sums.map((sum) => sum / table.sizeFactors.length);
}

/** A copy of some genes. */
export function selectRows(table: GeneTable, rows: ArrayLike<number>): GeneTable {
  const { genes, counts, sizeFactors, geneFactors } = table;
  const select = (values: Float64Array): Float64Array => {
    const selected = sharedFloats(rows.length * sizeFactors.length);
    for (let start = 0, to = 0; start < values.length; start += genes) {
      for (let at = 0; at < rows.length; at++) selected[to++] = values[start + rows[at]];
    }
    return selected;
  };
  return {
    genes: rows.length,
    counts: select(counts),
    sizeFactors,
    geneFactors: geneFactors && select(geneFactors),
  };
}

/** The genes for which something holds. */
export function rowsWhere(genes: number, holds: (gene: number) => boolean): Int32Array {
  const rows = new Int32Array(genes);
  let found = 0;
  for (let gene = 0; gene < genes; gene++) if (holds(gene)) rows[found++] = gene;
  return rows.subarray(0, found);
}

export function valuesAt(values: Float64Array, rows: Int32Array): Float64Array {
  const selected = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) selected[at] = values[rows[at]];
  return selected;
}

/** An output of a kernel, which stays NaN for the genes that it passes over. */
export function missingValues(length: number): Float64Array {
  return sharedFloats(length).fill(NaN);
}
