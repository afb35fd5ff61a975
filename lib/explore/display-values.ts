// Counts on a log scale, for looking at samples. Unlike a test, this has to work for any counts.
import { vst } from '../de/deseq2/transform/vst.js';
import { TallyseqError } from '../errors.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { sampleView } from '../matrix/storage.js';
import { libraryFactors } from '../normalize/library-factors.js';
import { countsOf, totalOf } from '../normalize/library-sizes.js';
import { logCpm } from '../normalize/per-million.js';
import type { ComputeOptions } from '../parallel/run-kernel.js';

export interface DisplayValues {
  readonly values: GeneMatrix;
  /** The last two are log-CPM, with TMM or with the totals alone. */
  readonly kind: 'vst' | 'tmm' | 'totals';
}

/** Unlike librarySizes, it lets an empty sample through. */
export function sampleTotals(matrix: CountMatrix): number[] {
  const counts = countsOf(matrix);
  return matrix.sampleNames.map((_, at) => totalOf(sampleView(counts, matrix.geneIds.length, at)));
}

/** Library sizes that can be divided by. */
export function usableSizes(totals: readonly number[]): number[] {
  return totals.map((total) => total || Math.max(1, ...totals));
}

/** Gives `undefined` if the data do not suit the method. */
export async function ifPossible<Result>(attempt: Promise<Result>): Promise<Result | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof TallyseqError && error.code === 'INPUT_INVALID') return undefined;
    throw error;
  }
}

export async function displayValues(
  matrix: CountMatrix,
  options: ComputeOptions,
): Promise<DisplayValues> {
  const stabilized = matrix.sampleNames.length > 1 && (await ifPossible(vst(matrix, options)));
  if (stabilized) return { values: stabilized, kind: 'vst' };
  const factors = await ifPossible(libraryFactors(matrix, options));
  const librarySizes = factors?.effectiveSizes ?? usableSizes(sampleTotals(matrix));
  return { values: logCpm(matrix, { librarySizes }), kind: factors ? 'tmm' : 'totals' };
}
