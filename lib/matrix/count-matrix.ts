import { invalidInput, invalidOption, type Warning } from '../errors.js';
import { GeneMatrix, type MatrixLabels } from './gene-matrix.js';
import { storedValues } from './storage.js';

export interface CountMatrixParts extends MatrixLabels {
  /** One sample after another: gene g of sample s is at `s * geneIds.length + g`. */
  readonly counts: ArrayLike<number>;
  /** Laid out as `counts`. */
  readonly averageLengths?: ArrayLike<number>;
  /** Laid out as `counts`. */
  readonly abundances?: ArrayLike<number>;
  /** @internal */
  readonly doubt?: Warning;
}

function checkCounts(matrix: GeneMatrix): void {
  const counts = storedValues(matrix);
  for (let at = 0; at < counts.length; at++) {
    if (counts[at] >= 0 && counts[at] < Infinity) continue;
    const { geneIds, sampleNames } = matrix;
    throw invalidOption(
      `The count of gene '${geneIds[at % geneIds.length]}' in sample ` +
        `'${sampleNames[Math.floor(at / geneIds.length)]}' is ${counts[at]}. ` +
        'Counts must be finite and not negative.',
    );
  }
}

/** Read counts, which may be fractional estimates. It is immutable. */
export class CountMatrix extends GeneMatrix {
  /**
   * Of imported transcripts: each gene's effective length in each sample, averaged over its
   * isoforms by abundance. Normalization corrects for it. Counts that were made from abundances
   * need no such correction, and have none.
   */
  readonly averageLengths: GeneMatrix | undefined;
  /** Of imported transcripts: each gene's TPM in each sample. */
  readonly abundances: GeneMatrix | undefined;
  /** @internal What the reader had against taking these values for plain counts. */
  readonly doubt: Warning | undefined;

  constructor(parts: CountMatrixParts) {
    const { counts, averageLengths, abundances, doubt, ...labels } = parts;
    super({ ...labels, values: counts });
    checkCounts(this);
    const names = { geneIds: this.geneIds, sampleNames: this.sampleNames };
    this.averageLengths = averageLengths && new GeneMatrix({ ...names, values: averageLengths });
    this.abundances = abundances && new GeneMatrix({ ...names, values: abundances });
    this.doubt = doubt;
    if (new.target === CountMatrix) Object.freeze(this);
  }
}

/** For a method that takes the size of a count as a measure of its precision, or divides by length. */
export function refuseNormalized(matrix: CountMatrix): void {
  const { doubt } = matrix;
  if (doubt?.code !== 'LOOKS_NORMALIZED') return;
  const remedy = 'If they are counts after all, give --assume-counts (assumeCounts in readCounts).';
  throw invalidInput(`${doubt.message} ${remedy}`);
}
