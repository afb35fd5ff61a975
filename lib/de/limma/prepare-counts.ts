import { checkDesignFits, requireReplicates } from '../../design/checks.js';
import type { Design } from '../../design/design.js';
import { TallyseqError, type Warning } from '../../errors.js';
import { takeTurns } from '../../take-turns.js';
import { blockOf } from '../../matrix/block.js';
import { CountMatrix } from '../../matrix/count-matrix.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { countsFromAbundance } from '../../matrix/import/average-lengths.js';
import { selectGenes } from '../../matrix/select.js';
import { allocateValues } from '../../matrix/storage.js';
import { rowsToTest } from '../../normalize/filters.js';
import { libraryFactors } from '../../normalize/library-factors.js';
import { countsOf, sampleView } from '../../normalize/library-sizes.js';
import { checkOffsets, lengthsReplaced } from '../../normalize/offsets.js';
import { grouped } from '../../wording.js';
import { invalidOption } from '../../option-checks.js';
import type { VoomFitOptions } from './options.js';

export interface PreparedCounts {
  /** Of the kept genes. */
  readonly counts: CountMatrix;
  readonly keptGenes: Int32Array;
  readonly librarySizes: Float64Array;
  readonly scalingFactors: Float64Array;
  /** What the counts are relative to, as options of logCpm and voomTransform. */
  readonly depths: { readonly librarySizes: Float64Array; readonly offsets?: GeneMatrix };
  readonly warnings: readonly Warning[];
}

/** Observed in limma: voom refuses fewer. */
export const FEWEST_GENES = 2;

const LENGTH_SCALED: Warning = {
  code: 'LENGTH_SCALED_COUNTS',
  level: 'notice',
  message:
    'The counts are of imported transcripts, so they were analysed as length-scaled TPM ' +
    "(tximport's lengthScaledTPM), which corrects for changes in transcript length.",
};

/** Soneson et al. 2015. Abundances are in proportion to counts over lengths, if they are missing. */
function lengthScaledCounts(matrix: CountMatrix): CountMatrix {
  const block = blockOf(matrix);
  const { values, averageLengths: lengths = values } = block;
  const abundances =
    block.abundances ?? values.map((count, at) => (lengths[at] > 0 ? count / lengths[at] : 0));
  const counts = countsFromAbundance({ ...block, abundances }, 'lengthScaledTPM').values;
  return new CountMatrix({ geneIds: block.geneIds, sampleNames: block.sampleNames, counts });
}

function checkEnoughGenes(kept: number, length: number, filter: boolean): void {
  if (kept >= FEWEST_GENES) return;
  throw new TallyseqError(
    'INPUT_INVALID',
    filter
      ? `${kept} of ${grouped(length)} genes have enough reads to be tested, and the method needs ` +
          `${FEWEST_GENES}. Check that these are raw counts, or turn the filter off.`
      : `The method shares information between genes, so it needs ${FEWEST_GENES}. Give all of them.`,
  );
}

/** Ascending rows, without the checks of selectGenes, which would take a tenth of a small fit's time. */
async function keepRows(
  all: CountMatrix,
  rows: Int32Array,
  signal: AbortSignal | undefined,
): Promise<CountMatrix> {
  const { geneIds, sampleNames } = all;
  const counts = allocateValues(rows.length * sampleNames.length);
  const pause = takeTurns(signal);
  for (const sample of sampleNames.keys()) {
    const source = sampleView(countsOf(all), geneIds.length, sample);
    gather(source, rows, sampleView(counts, rows.length, sample));
    await pause();
  }
  const kept = new Array<string>(rows.length);
  for (let at = 0; at < rows.length; at++) kept[at] = geneIds[rows[at]];
  return new CountMatrix({ geneIds: Object.freeze(kept), sampleNames, counts });
}

function gather(source: Float64Array, rows: Int32Array, target: Float64Array): void {
  for (let at = 0; at < rows.length; at++) target[at] = source[rows[at]];
}

/** Filters the genes, and scales the library sizes of those that are left. */
export async function prepareCounts(
  matrix: CountMatrix,
  design: Design,
  { filter = true, scaling, offsets, threads, signal, onProgress }: VoomFitOptions,
): Promise<PreparedCounts> {
  countsOf(matrix);
  checkDesignFits(design, matrix);
  requireReplicates(design);
  if (offsets) checkOffsets(matrix, offsets);
  if (offsets && scaling) {
    throw invalidOption(
      `Offsets take the place of the scaling '${scaling}'. Give one or the other.`,
    );
  }
  const all = matrix.averageLengths && !offsets ? lengthScaledCounts(matrix) : matrix;
  const keptGenes = await rowsToTest(all, design, { filter, signal });
  checkEnoughGenes(keptGenes.length, all.geneIds.length, filter);
  const keepsAll = keptGenes.length === all.geneIds.length;
  const counts = keepsAll ? all : await keepRows(all, keptGenes, signal);
  const method = offsets ? 'none' : scaling;
  const scaled = await libraryFactors(counts, { method, threads, signal, onProgress });
  return {
    counts,
    keptGenes,
    librarySizes: scaled.librarySizes,
    scalingFactors: scaled.factors,
    depths: {
      librarySizes: scaled.effectiveSizes,
      offsets: offsets && !keepsAll ? selectGenes(offsets, keptGenes) : offsets,
    },
    warnings: [...(all === matrix ? lengthsReplaced(matrix) : [LENGTH_SCALED]), ...scaled.warnings],
  };
}
