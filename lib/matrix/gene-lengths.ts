import { mean } from '../math/moments.js';
import type { CountMatrix } from './count-matrix.js';
import { storedLengths } from './storage.js';

/** One length for each gene, if any is known: that of the transcripts it expresses, or else its own. */
export function geneLengths(matrix: CountMatrix): Float64Array | undefined {
  const { averageLengths, geneIds } = matrix;
  if (!averageLengths) return storedLengths(matrix)?.slice();
  return Float64Array.from(geneIds, (_, gene) => mean(averageLengths.row(gene)));
}
