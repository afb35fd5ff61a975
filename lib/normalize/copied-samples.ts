// A file that was counted under two names passes for a perfect replicate, and nothing else shows it.
import { invalidInput, type Warning } from '../errors.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { sampleView } from '../matrix/storage.js';
import { countsOf } from './library-sizes.js';

export interface CopiedSample extends Warning {
  readonly code: 'COPIED_SAMPLE';
  readonly sample: string;
}

/** Samples with fewer genes that have reads may be equal by chance. */
const FEWEST_DETECTED_GENES = 10;

/** Equal in equal samples, and quick. Undefined if the sample has too few reads to judge. */
function fingerprint(counts: Float64Array): number | undefined {
  let sum = 0;
  let detected = 0;
  for (let gene = 0; gene < counts.length; gene++) {
    sum += counts[gene] * (gene + 1);
    detected += +(counts[gene] > 0);
  }
  return detected < FEWEST_DETECTED_GENES ? undefined : sum;
}

/** For tests, in which a copy would make the variance look smaller than it is. */
export function refuseCopies(matrix: CountMatrix): void {
  const copy = copiedSamples(matrix).at(0);
  if (copy) throw invalidInput(copy.message);
}

/** A warning for each sample whose every count is that of an earlier one. */
export function copiedSamples(matrix: CountMatrix): CopiedSample[] {
  const { geneIds, sampleNames } = matrix;
  const columns = sampleNames.map((_, at) => sampleView(countsOf(matrix), geneIds.length, at));
  const fingerprints = columns.map(fingerprint);
  return sampleNames.flatMap((sample, at) => {
    if (fingerprints[at] === undefined) return [];
    const original = columns
      .slice(0, at)
      .findIndex(
        (column, other) =>
          fingerprints[other] === fingerprints[at] &&
          column.every((count, gene) => count === columns[at][gene]),
      );
    if (original < 0) return [];
    const message =
      `Sample '${sample}' has exactly the counts of '${sampleNames[original]}', so one is probably ` +
      'a copy of the other. Check which file each came from, and replace or leave out the copy.';
    return { code: 'COPIED_SAMPLE', level: 'warning', message, sample } as const;
  });
}
