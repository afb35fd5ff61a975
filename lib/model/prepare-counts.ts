// The filter and the scaling that edgeR and voom share.
import { checkDesignFits } from '../design/checks.js';
import type { Design } from '../design/design.js';
import { invalidInput, invalidOption, type Warning } from '../errors.js';
import { valuesAt } from '../math/subsets.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { sampleView, storedValues } from '../matrix/storage.js';
import { FILTER_OPTION, rowsToTest } from '../normalize/filters.js';
import { factorsOfRows, LIBRARY_FACTOR_METHODS } from '../normalize/library-factors.js';
import {
  librarySizes,
  samplesWithout,
  totalOf,
  withUnitProduct,
} from '../normalize/library-sizes.js';
import { checkOffsets, lengthNormalization, lengthsReplaced } from '../normalize/offsets.js';
import { GIVEN_FACTORS_OPTION, sizeNormalization } from '../normalize/size-factors.js';
import { checkedOnUse, oneOf, type OptionsOf } from '../option-kinds.js';
import { COMPUTE_OPTIONS, computeOptionsOf } from '../parallel/run-kernel.js';
import { takeTurns } from '../take-turns.js';
import { grouped, named } from '../wording.js';
import { baseMeans, GeneReader, type GeneSource, geneSource } from './gene-reader.js';
import { checkWeights, WEIGHTS_OPTION } from './given-weights.js';
import { rawCountsOf } from './raw-counts.js';

export const PREPARATION_OPTIONS = {
  ...FILTER_OPTION,
  /** How library sizes are corrected for composition (`tmm`). */
  scaling: oneOf(LIBRARY_FACTOR_METHODS),
  /**
   * Natural logarithms of relative expected counts, depth included, for every gene and sample.
   * A constant added to a row does not matter. They replace the scaling and any correction for length.
   */
  offsets: checkedOnUse<GeneMatrix>(),
  ...GIVEN_FACTORS_OPTION,
  ...WEIGHTS_OPTION,
  ...COMPUTE_OPTIONS,
};
export type PreparationOptions = OptionsOf<typeof PREPARATION_OPTIONS>;

/** Filtered and normalized counts: edgeR's DGEList. */
export interface PreparedCounts {
  /** As it was given, with all its genes. */
  readonly matrix: CountMatrix;
  readonly design: Design;
  /** The rows of the matrix that passed the filter, in ascending order. */
  readonly keptGenes: Int32Array;
  readonly geneIds: readonly string[];
  /** @internal The mean normalized count of every gene of the matrix, kept or not. */
  readonly allBaseMeans: Float64Array;
  /** For each sample. */
  readonly librarySizes: Float64Array;
  /** edgeR's `norm.factors`. They are all 1 if there are offsets. */
  readonly scalingFactors: Float64Array;
  /** For all genes of the matrix. They take the place of the scaled library sizes. */
  readonly offsets?: GeneMatrix;
  /** Those that were given: for each sample, or for all genes of the matrix. */
  readonly weights?: GeneMatrix | Float64Array;
  readonly warnings: readonly Warning[];
}

type Normalization = Pick<
  PreparedCounts,
  'librarySizes' | 'scalingFactors' | 'offsets' | 'warnings'
>;

export function keptSource(prepared: Omit<PreparedCounts, 'allBaseMeans'>): GeneSource {
  const { matrix, keptGenes, scalingFactors, offsets, weights } = prepared;
  const sizes = prepared.librarySizes.map((size, sample) => size * scalingFactors[sample]);
  return geneSource(matrix, { rows: keptGenes, sizes, offsets, weights });
}

/** The library sizes of the source's genes, in all samples of the matrix. */
export async function totalsOfKept(
  matrix: CountMatrix,
  { counts, stride, rows }: GeneSource,
  signal: AbortSignal | undefined,
): Promise<Float64Array> {
  const pause = takeTurns(signal);
  const totals = new Float64Array(matrix.sampleNames.length);
  const values = new Float64Array(rows.length);
  for (let sample = 0; sample < totals.length; sample++) {
    totals[sample] = totalOf(valuesAt(sampleView(counts, stride, sample), rows, values));
    await pause();
  }
  const empty = samplesWithout(matrix, totals);
  if (empty.length === 0) return totals;
  throw invalidInput(
    `None of the ${rows.length} genes in use has a read in ${named('sample', empty)}. ` +
      `Leave ${empty.length > 1 ? 'them' : 'it'} out, or check how the reads were counted.`,
  );
}

async function normalize(
  matrix: CountMatrix,
  rows: Int32Array,
  options: PreparationOptions,
): Promise<Normalization> {
  const totals = await totalsOfKept(matrix, geneSource(matrix, { rows }), options.signal);
  const ones = totals.map(() => 1);
  const scaling = { ...computeOptionsOf(options), method: options.scaling };
  if (options.offsets) {
    const warnings = lengthsReplaced(matrix);
    return { librarySizes: totals, scalingFactors: ones, offsets: options.offsets, warnings };
  }
  if (options.sizeFactors) {
    const given = await sizeNormalization(matrix, { sizeFactors: options.sizeFactors });
    const scalingFactors = withUnitProduct(given.sizeFactors.map((size, at) => size / totals[at]));
    return { librarySizes: totals, scalingFactors, warnings: given.warnings };
  }
  if (matrix.averageLengths) {
    // tximport's vignette normalizes all genes, and keeps their library sizes after the filter.
    const { offsets, warnings } = await lengthNormalization(matrix, scaling);
    return { librarySizes: librarySizes(matrix), scalingFactors: ones, offsets, warnings };
  }
  const kept = { counts: storedValues(matrix), genes: matrix.geneIds.length, rows };
  const { factors, warnings } = await factorsOfRows(matrix, kept, totals, scaling);
  return { librarySizes: totals, scalingFactors: factors, warnings };
}

function checkEnoughGenes(kept: number, genes: number, fewest: number): void {
  if (kept >= fewest) return;
  throw invalidInput(
    kept < genes
      ? `${kept === 0 ? 'None' : `Only ${kept}`} of the ${grouped(genes)} genes has enough reads to ` +
          'be tested: about 10 in as many samples as the smallest group has. Check that these are ' +
          'raw counts, or turn the filter off.'
      : `The method shares information between genes, so it needs ${fewest}. Give all of them.`,
  );
}

/**
 * filterByExpr, library sizes of the kept genes, and calcNormFactors or offsets. A method that
 * corrects the counts themselves for length gives them as `analysed`.
 */
export async function prepareCounts(
  matrix: CountMatrix,
  design: Design,
  options: PreparationOptions,
  { fewestGenes = 1, analysed = matrix } = {},
): Promise<PreparedCounts> {
  const { offsets, signal } = options;
  rawCountsOf(matrix);
  checkDesignFits(design, matrix);
  refuseBothScalings(options);
  const weights = checkWeights(matrix, options.weights);
  if (offsets !== undefined) checkOffsets(matrix, offsets);
  const keptGenes = await rowsToTest(analysed, design, options);
  checkEnoughGenes(keptGenes.length, matrix.geneIds.length, fewestGenes);
  const geneIds = Object.freeze([...keptGenes].map((gene) => matrix.geneIds[gene]));
  const normalization = await normalize(analysed, keptGenes, options);
  const prepared = { matrix: analysed, design, keptGenes, geneIds, weights, ...normalization };
  const sizes = withUnitProduct(keptSource(prepared).sizes);
  const everyGene = new GeneReader(geneSource(matrix, { sizes, offsets: prepared.offsets }));
  return { ...prepared, allBaseMeans: await baseMeans(everyGene, signal) };
}

export function refuseBothScalings({
  offsets,
  sizeFactors,
  scaling,
}: {
  readonly offsets?: unknown;
  readonly sizeFactors?: unknown;
  readonly scaling?: string;
}): void {
  const [one, other] = [
    offsets && 'Offsets',
    sizeFactors && 'Size factors',
    scaling && `the scaling '${scaling}'`,
  ].filter((each) => typeof each === 'string');
  if (!other) return;
  throw invalidOption(`${one} take the place of ${other.toLowerCase()}. Give one or the other.`);
}
