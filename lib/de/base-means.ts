import { takeTurns } from '../take-turns.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { storedValues } from '../matrix/storage.js';
import { sampleView, withUnitProduct } from '../normalize/library-sizes.js';

/** What a fit on library sizes took each count to be relative to. */
export interface Depths {
  readonly librarySizes: Float64Array;
  readonly scalingFactors: Float64Array;
  readonly offsets?: GeneMatrix;
}

function addScaled(sums: Float64Array, values: Float64Array, factor: number): void {
  for (let gene = 0; gene < sums.length; gene++) sums[gene] += values[gene] * factor;
}

/** As DESeq2's baseMean: each gene's mean count, at the samples' geometric mean depth. */
export async function baseMeansAt(
  matrix: CountMatrix,
  { librarySizes, scalingFactors, offsets }: Depths,
  signal: AbortSignal | undefined,
): Promise<Float64Array> {
  const pause = takeTurns(signal);
  const genes = matrix.geneIds.length;
  const share = 1 / librarySizes.length;
  const column = (of: GeneMatrix, sample: number): Float64Array =>
    sampleView(storedValues(of), genes, sample);
  const sizes = withUnitProduct(librarySizes.map((size, sample) => size * scalingFactors[sample]));
  const centres = new Float64Array(genes);
  if (offsets)
    for (const sample of sizes.keys()) addScaled(centres, column(offsets, sample), share);
  const means = new Float64Array(genes);
  for (const [sample, size] of sizes.entries()) {
    const counts = column(matrix, sample);
    const logs = offsets && column(offsets, sample);
    if (logs)
      addScaled(
        means,
        counts.map((count, gene) => count * Math.exp(centres[gene] - logs[gene])),
        share,
      );
    else addScaled(means, counts, share / size);
    await pause();
  }
  return means;
}
