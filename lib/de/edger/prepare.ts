import { checkDesignFits } from '../../design/checks.js';
import type { Design } from '../../design/design.js';
import { TallyseqError } from '../../errors.js';
import { takeTurns } from '../../take-turns.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { listNames } from '../../matrix/name-lists.js';
import { storedValues } from '../../matrix/storage.js';
import { rowsToTest } from '../../normalize/filters.js';
import { libraryFactors } from '../../normalize/library-factors.js';
import {
  countsOf,
  librarySizes,
  samplesWithout,
  sampleView,
} from '../../normalize/library-sizes.js';
import { checkOffsets, lengthNormalization, lengthsReplaced } from '../../normalize/offsets.js';
import { checkDeclaredOptions, invalidOption } from '../../option-checks.js';
import { COMPUTE_OPTION_NAMES, computeOptionsOf } from '../../parallel/run-kernel.js';
import type { GeneSource } from './glm/gene-reader.js';
import { type EdgerPreparationOptions, PREPARATION_OPTIONS } from './options.js';
import type { EdgerCounts } from './types.js';

type Normalization = Pick<EdgerCounts, 'librarySizes' | 'scalingFactors' | 'offsets' | 'warnings'>;

async function chooseGenes(
  matrix: CountMatrix,
  design: Design,
  options: EdgerPreparationOptions,
): Promise<Int32Array> {
  const kept = await rowsToTest(matrix, design, options);
  if (kept.length > 0 || options.filter === false) return kept;
  throw new TallyseqError(
    'INPUT_INVALID',
    `None of the ${matrix.geneIds.length} genes has enough reads to be tested: about 10 in as many samples ` +
      'as the smallest group has. Check that these are raw counts, or turn the filter off.',
  );
}

function totalOfRows(values: Float64Array, rows: Int32Array): number {
  let total = 0;
  for (let at = 0; at < rows.length; at++) total += values[rows[at]];
  return total;
}

/** The library sizes of some genes. `counts` is laid out as the matrix. */
export async function totalsOfKept(
  matrix: CountMatrix,
  counts: Float64Array,
  kept: Int32Array,
  signal: AbortSignal | undefined,
): Promise<Float64Array> {
  const pause = takeTurns(signal);
  const totals = new Float64Array(matrix.sampleNames.length);
  for (let sample = 0; sample < totals.length; sample++) {
    totals[sample] = totalOfRows(sampleView(counts, matrix.geneIds.length, sample), kept);
    await pause();
  }
  const empty = samplesWithout(matrix, totals);
  if (empty.length === 0) return totals;
  throw new TallyseqError(
    'INPUT_INVALID',
    `None of the ${kept.length} genes in use has a read in ${listNames('sample', empty)}. ` +
      `Leave ${empty.length > 1 ? 'them' : 'it'} out, or check how the reads were counted.`,
  );
}

async function normalize(
  matrix: CountMatrix,
  kept: Int32Array,
  options: EdgerPreparationOptions,
): Promise<Normalization> {
  const totals = await totalsOfKept(matrix, countsOf(matrix), kept, options.signal);
  const ones = totals.map(() => 1);
  const scaling = { ...computeOptionsOf(options), method: options.scaling };
  if (options.offsets) {
    const warnings = lengthsReplaced(matrix);
    return { librarySizes: totals, scalingFactors: ones, offsets: options.offsets, warnings };
  }
  if (matrix.averageLengths) {
    // tximport's vignette normalizes all genes, and keeps their library sizes after the filter.
    const { offsets, warnings } = await lengthNormalization(matrix, scaling);
    return { librarySizes: librarySizes(matrix), scalingFactors: ones, offsets, warnings };
  }
  const ofKept = { ...scaling, controlGenes: Array.from(kept), librarySizes: totals };
  const { factors, warnings } = await libraryFactors(matrix, ofKept);
  return { librarySizes: totals, scalingFactors: factors, warnings };
}

/** filterByExpr, library sizes of the kept genes, and calcNormFactors or offsets. */
export async function prepareEdger(
  matrix: CountMatrix,
  design: Design,
  options: EdgerPreparationOptions = {},
): Promise<EdgerCounts> {
  checkDeclaredOptions(options, PREPARATION_OPTIONS, ['offsets', ...COMPUTE_OPTION_NAMES]);
  countsOf(matrix);
  checkDesignFits(design, matrix);
  if (options.offsets !== undefined) {
    if (options.scaling) throw invalidOption('offsets replace the scaling. Give only one of them.');
    checkOffsets(matrix, options.offsets);
  }
  const keptGenes = await chooseGenes(matrix, design, options);
  const geneIds = Object.freeze(Array.from(keptGenes, (gene) => matrix.geneIds[gene]));
  return { matrix, design, keptGenes, geneIds, ...(await normalize(matrix, keptGenes, options)) };
}

export function sourceOf(counts: EdgerCounts): GeneSource {
  const given = counts as Partial<EdgerCounts> | undefined;
  if (!given?.keptGenes || !given.matrix) {
    throw invalidOption('Expected the result of fitEdger, or of the stage before this one.');
  }
  const { matrix, design, keptGenes, scalingFactors, offsets } = counts;
  checkDesignFits(design, matrix);
  return {
    counts: countsOf(matrix),
    stride: matrix.geneIds.length,
    rows: keptGenes,
    columns: Int32Array.from(matrix.sampleNames.keys()),
    sizes: counts.librarySizes.map((size, sample) => size * scalingFactors[sample]),
    offsets: offsets && storedValues(offsets),
  };
}
