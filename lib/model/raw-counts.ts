import type { Warning } from '../errors.js';
import { roundHalfEven } from '../math/rounding.js';
import { type CountMatrix, refuseNormalized } from '../matrix/count-matrix.js';
import { allocateValues } from '../matrix/storage.js';
import { countsOf } from '../normalize/library-sizes.js';
import { takeTurns } from '../take-turns.js';

/** For every method that takes the size of a count as a measure of its precision. */
export function rawCountsOf(matrix: CountMatrix): Float64Array {
  const counts = countsOf(matrix);
  refuseNormalized(matrix);
  return counts;
}

function countFractions(counts: Float64Array, start: number, end: number): number {
  let fractions = 0;
  for (let at = start; at < end; at++) if (counts[at] !== Math.floor(counts[at])) fractions++;
  return fractions;
}

/** The raw counts, rounded. They are the matrix's own, without a copy, if none has a fraction. */
export async function wholeCountsOf(
  matrix: CountMatrix,
  signal: AbortSignal | undefined,
): Promise<{ counts: Float64Array; warnings: Warning[] }> {
  const given = rawCountsOf(matrix);
  const genes = matrix.geneIds.length;
  const pause = takeTurns(signal);
  let fractions = 0;
  for (let start = 0; start < given.length; start += genes) {
    fractions += countFractions(given, start, start + genes);
    await pause();
  }
  if (fractions === 0) return { counts: given, warnings: [] };
  const counts = allocateValues(given.length);
  for (let start = 0; start < given.length; start += genes) {
    for (let at = start; at < start + genes; at++) counts[at] = roundHalfEven(given[at]);
    await pause();
  }
  const message =
    `Counts were rounded to whole numbers (${fractions} of ${given.length} had a fraction). ` +
    'That suits estimated counts; normalized values such as TPM must not be used.';
  return { counts, warnings: [{ code: 'COUNTS_ROUNDED', level: 'notice', message }] };
}
