import { invalidInput, invalidOption, TallyseqError } from '../errors.js';
import { mean } from '../math/moments.js';
import { CountMatrix } from '../matrix/count-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { sampleView, storedValues } from '../matrix/storage.js';
import { named } from '../wording.js';
import { positivePerSample } from './options.js';

export function cannotNormalize(message: string): TallyseqError {
  return invalidInput(message);
}

/** A matrix's counts, without a copy. Other values may be negative or missing, and are refused. */
export function countsOf(matrix: CountMatrix): Float64Array {
  if (!((matrix as unknown) instanceof CountMatrix)) {
    throw invalidOption('Expected a CountMatrix. Read one with readCounts, or construct one.');
  }
  const counts = storedValues(matrix);
  if (counts.length === 0) throw cannotNormalize('The matrix has no genes or no samples.');
  return counts;
}

/** Compensated, since R sums in extended precision and the last bit decides ties in TMM. */
export function totalOf(values: Float64Array): number {
  let total = 0;
  let lost = 0;
  for (let at = 0; at < values.length; at++) {
    const next = total + values[at];
    const added = next - total;
    lost += total - (next - added) + (values[at] - added);
    total = next;
  }
  return total + lost;
}

/** The names of the samples whose figure is zero or NaN. */
export function samplesWithout(matrix: GeneMatrix, figures: ArrayLike<number>): string[] {
  return matrix.sampleNames.filter((_, sample) => !(figures[sample] > 0));
}

export function checkNoEmptySample(matrix: GeneMatrix, totals: ArrayLike<number>): void {
  const empty = samplesWithout(matrix, totals);
  if (empty.length === 0) return;
  throw cannotNormalize(
    `Every count is zero in ${named('sample', empty)}, so there is nothing to normalize by. ` +
      `Leave ${empty.length > 1 ? 'them' : 'it'} out, or check how the reads were counted.`,
  );
}

/** Each sample's total count. A sample without any is refused. */
export function librarySizes(matrix: CountMatrix): Float64Array {
  const counts = countsOf(matrix);
  const totals = Float64Array.from(matrix.sampleNames, (_, sample) =>
    totalOf(sampleView(counts, matrix.geneIds.length, sample)),
  );
  checkNoEmptySample(matrix, totals);
  return totals;
}

/** The caller's library sizes, checked, or else the totals. */
export function givenOrTotalSizes(matrix: CountMatrix, given?: ArrayLike<number>): Float64Array {
  countsOf(matrix);
  return given ? positivePerSample(matrix, 'librarySizes', given) : librarySizes(matrix);
}

/** Rescales factors so that they multiply to 1. */
export function withUnitProduct(factors: Float64Array): Float64Array {
  const centre = Math.exp(mean(factors.map(Math.log)));
  return factors.map((factor) => factor / centre);
}
