// Offsets are natural logarithms of relative expected counts, sequencing depth included. A constant
// added to a gene's row does not matter, so each method centres the rows as its peer does.
import { invalidOption, type Warning } from '../errors.js';
import { mean } from '../math/moments.js';
import { CountMatrix } from '../matrix/count-matrix.js';
import { GeneMatrix } from '../matrix/gene-matrix.js';
import { storedValues } from '../matrix/storage.js';
import {
  describeCell,
  finiteValues,
  geneMeans,
  mapSamples,
  quotients,
  withValues,
} from './cell-values.js';
import {
  type LibraryFactorOptions,
  type LibraryFactors,
  libraryFactors,
} from './library-factors.js';
import { cannotNormalize, countsOf, librarySizes } from './library-sizes.js';
import { checkSameNames } from './options.js';

/** No two libraries differ by the exponential of this, and larger values would overflow. */
const WIDEST_OFFSETS = 50;

/** Refuses offsets that are not finite, or not of this matrix's genes and samples. */
export function checkOffsets(matrix: GeneMatrix, offsets: GeneMatrix): void {
  if (!((offsets as unknown) instanceof GeneMatrix)) {
    throw invalidOption('offsets must be a GeneMatrix of natural logarithms.');
  }
  checkSameNames('the offsets', 'gene', offsets.geneIds, matrix.geneIds);
  checkSameNames('the offsets', 'sample', offsets.sampleNames, matrix.sampleNames);
  const values = finiteValues(offsets, 'offset');
  const genes = matrix.geneIds.length;
  for (let at = genes; at < values.length; at++) {
    if (Math.abs(values[at] - values[at % genes]) <= WIDEST_OFFSETS) continue;
    throw invalidOption(
      `The offsets of gene '${matrix.geneIds[at % genes]}' include ${values[at % genes]} and ` +
        `${values[at]}, which are too far apart to be natural logarithms. Give their logarithms.`,
    );
  }
}

/** Shifts each gene's offsets to have the mean of the log library sizes: edgeR's scaleOffset. */
export function scaleOffsets(offsets: GeneMatrix, sizes: ArrayLike<number>): GeneMatrix {
  const target = mean(Float64Array.from(sizes, Math.log));
  const centres = geneMeans(storedValues(offsets), offsets.geneIds.length);
  const shifted = mapSamples(offsets, (result, values) => {
    for (let gene = 0; gene < values.length; gene++) {
      result[gene] = values[gene] - centres[gene] + target;
    }
  });
  return withValues(offsets, shifted);
}

/** Turns logarithms, in place, into factors that multiply to 1 for each gene. */
export function exponentiateCentred(logs: Float64Array, genes: number): Float64Array {
  const centres = geneMeans(logs, genes);
  for (let start = 0; start < logs.length; start += genes) {
    for (let gene = 0; gene < genes; gene++) {
      logs[start + gene] = Math.exp(logs[start + gene] - centres[gene]);
    }
  }
  return logs;
}

/** Each average transcript length over its gene's geometric mean (Soneson et al. 2015). */
export function lengthFactors(averageLengths: GeneMatrix): Float64Array {
  const logs = mapSamples(averageLengths, (result, lengths, sample) => {
    for (let gene = 0; gene < lengths.length; gene++) {
      result[gene] = Math.log(lengths[gene]);
      if (Number.isFinite(result[gene])) continue;
      throw cannotNormalize(
        `The average length of ${describeCell(averageLengths, sample * lengths.length + gene)} ` +
          `is ${lengths[gene]}, so its count cannot be corrected for length. RSEM gives 0 to ` +
          'genes shorter than the fragments. Leave such genes out.',
      );
    }
  });
  return exponentiateCentred(logs, averageLengths.geneIds.length);
}

/** {@link lengthOffsets}, with the library factors of the length-corrected counts behind them. */
export async function lengthNormalization(
  matrix: CountMatrix,
  options: LibraryFactorOptions,
): Promise<LibraryFactors & { readonly offsets: GeneMatrix }> {
  const counts = countsOf(matrix);
  const { geneIds, sampleNames, averageLengths } = matrix;
  if (!averageLengths) {
    throw invalidOption(
      'The matrix has no averageLengths. Only counts imported from Salmon, kallisto or RSEM ' +
        'have them, and other counts need no length offsets.',
    );
  }
  const factors = lengthFactors(averageLengths);
  const corrected = new CountMatrix({ geneIds, sampleNames, counts: quotients(counts, factors) });
  const scaling = await libraryFactors(corrected, options);
  for (let at = 0; at < factors.length; at++) {
    factors[at] = Math.log(factors[at] * scaling.effectiveSizes[Math.floor(at / geneIds.length)]);
  }
  return { ...scaling, offsets: scaleOffsets(withValues(matrix, factors), librarySizes(matrix)) };
}

/**
 * Offsets for imported transcripts that correct for average length, composition and depth, as in
 * the edgeR section of tximport's vignette.
 */
export async function lengthOffsets(
  matrix: CountMatrix,
  options: LibraryFactorOptions = {},
): Promise<GeneMatrix> {
  return (await lengthNormalization(matrix, options)).offsets;
}

/** For a method that is given offsets. */
export function lengthsReplaced({ averageLengths }: CountMatrix): Warning[] {
  const message = 'The offsets take the place of the correction for average transcript length.';
  return averageLengths ? [{ code: 'LENGTH_OFFSETS_REPLACED', level: 'notice', message }] : [];
}
