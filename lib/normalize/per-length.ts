import { invalidOption } from '../errors.js';
import { type CountMatrix, refuseNormalized } from '../matrix/count-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { sampleView, storedLengths, storedValues } from '../matrix/storage.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { checkedOnUse, type OptionsOf } from '../option-kinds.js';
import { describeCell, mapSamples, withValues } from './cell-values.js';
import { cannotNormalize, givenOrTotalSizes, librarySizes, totalOf } from './library-sizes.js';
import { SIZES_OPTION } from './options.js';
import { MILLION } from './per-million.js';

const TPM_OPTIONS = {
  /** Each gene's length in bases. The default is the matrix's `averageLengths` or `lengths`. */
  lengths: checkedOnUse<ArrayLike<number>>(),
};
const FPKM_OPTIONS = { ...TPM_OPTIONS, ...SIZES_OPTION };
export type TpmOptions = OptionsOf<typeof TPM_OPTIONS>;
export type FpkmOptions = OptionsOf<typeof FPKM_OPTIONS>;

const BASES_PER_KILOBASE = 1000;

function lengthsBySample(
  matrix: CountMatrix,
  given: ArrayLike<number> | undefined,
): (sample: number) => Float64Array {
  refuseNormalized(matrix);
  const { averageLengths, geneIds } = matrix;
  if (given && given.length !== geneIds.length) {
    throw invalidOption(`lengths must have a number for each of ${geneIds.length} genes.`);
  }
  if (!given && averageLengths) {
    return (sample) => sampleView(storedValues(averageLengths), geneIds.length, sample);
  }
  if (!given && matrix.abundances) {
    throw cannotNormalize(
      'Counts made from abundances are already corrected for length, so they have no FPKM. ' +
        'Import them without --counts-from-abundance.',
    );
  }
  const lengths = given ? Float64Array.from(given) : storedLengths(matrix);
  if (lengths && !given && matrix.doubt) {
    throw cannotNormalize(
      `${matrix.doubt.file ?? 'The table'} holds estimates, and does not say how they were made. ` +
        'If they are scaledTPM counts, they are corrected for length already, and their TPM is what ' +
        '--method cpm gives. Otherwise give --assume-counts (assumeCounts in readCounts).',
    );
  }
  if (lengths) return () => lengths;
  throw cannotNormalize(
    'TPM and FPKM need gene lengths, and the counts come without any. Give the annotation with ' +
      '-a (in the library, the option lengths), or a table with one column Length, or name its column with --counts-roles length=COLUMN.',
  );
}

/** Reads per base, times a number for each sample that may depend on their sum. */
function scaledRates(
  matrix: CountMatrix,
  { lengths }: TpmOptions,
  scaleOf: (rates: Float64Array, sample: number) => number,
): GeneMatrix {
  const lengthsOf = lengthsBySample(matrix, lengths);
  const values = mapSamples(matrix, (rates, counts, sample) => {
    const bases = lengthsOf(sample);
    for (let gene = 0; gene < counts.length; gene++) {
      // A gene without reads has a rate of zero whatever its length, which RSEM often gives as 0.
      if (counts[gene] === 0) continue;
      rates[gene] = counts[gene] / bases[gene];
      if (bases[gene] > 0 && bases[gene] < Infinity) continue;
      throw cannotNormalize(
        `There are reads of ${describeCell(matrix, sample * counts.length + gene)}, but its ` +
          `length is ${Number.isNaN(bases[gene]) ? 'missing' : bases[gene]}, so it has no rate ` +
          'per base. Take the lengths from the annotation that was counted, or leave it out.',
      );
    }
    const scale = scaleOf(rates, sample);
    for (let gene = 0; gene < rates.length; gene++) rates[gene] *= scale;
  });
  return withValues(matrix, values);
}

function rescaled(matrix: CountMatrix, abundances: GeneMatrix): GeneMatrix {
  const values = mapSamples(abundances, (result, own) => {
    const scale = MILLION / totalOf(own);
    result.set(own.map((abundance) => abundance * scale));
  });
  return withValues(matrix, values);
}

/** Transcripts per million. Each sample sums to a million. */
export function tpm(matrix: CountMatrix, options: TpmOptions = {}): GeneMatrix {
  checkDeclaredOptions(options, TPM_OPTIONS);
  librarySizes(matrix); // Refuses a sample without reads.
  const { abundances, averageLengths } = matrix;
  // Counts that were made from abundances must not be divided by length a second time.
  if (abundances && !averageLengths && !options.lengths) return rescaled(matrix, abundances);
  return scaledRates(matrix, options, (rates) => MILLION / totalOf(rates));
}

/** Fragments per kilobase and million, as edgeR's rpkm. */
export function fpkm(matrix: CountMatrix, options: FpkmOptions = {}): GeneMatrix {
  checkDeclaredOptions(options, FPKM_OPTIONS);
  const sizes = givenOrTotalSizes(matrix, options.librarySizes);
  return scaledRates(matrix, options, (_, at) => (BASES_PER_KILOBASE * MILLION) / sizes[at]);
}
