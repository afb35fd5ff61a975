// The median of ratios (Anders and Huber 2010, equation 5), as DESeq2 applies it.
import { invalidOption, type Warning } from '../errors.js';
import { mean } from '../math/moments.js';
import { roundHalfEven } from '../math/rounding.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { allocateValues, sampleView, storedValues } from '../matrix/storage.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { checkedOnUse, oneOf, type OptionsOf } from '../option-kinds.js';
import { COMPUTE_OPTIONS } from '../parallel/run-kernel.js';
import { mapSamples, quotients, withValues } from './cell-values.js';
import { cannotNormalize, checkNoEmptySample, countsOf, withUnitProduct } from './library-sizes.js';
import { checkOffsets, exponentiateCentred, lengthFactors, lengthsReplaced } from './offsets.js';
import { geneList, positivePerSample, rowsOf } from './options.js';
import {
  checkControlGenes,
  type CountRows,
  geometricMeans,
  rowsSeenIn,
  summarizeSamples,
} from './sample-summaries.js';

export const SIZE_FACTOR_METHODS = ['ratio', 'poscounts'] as const;
export type SizeFactorMethod = (typeof SIZE_FACTOR_METHODS)[number];

const ESTIMATE_OPTIONS = {
  /** `ratio`, the default, uses the genes without a zero. `poscounts` uses every positive count. */
  method: oneOf(SIZE_FACTOR_METHODS),
  /** Only these genes decide the factors. */
  controlGenes: geneList,
  ...COMPUTE_OPTIONS,
};
const OPTIONS = {
  ...ESTIMATE_OPTIONS,
  /** Natural logarithms of relative expected counts, depth included. Nothing is then estimated. */
  offsets: checkedOnUse<GeneMatrix>(),
};
export const GIVEN_FACTORS_OPTION = {
  /** One for each sample, depth included, in place of estimated ones. */
  sizeFactors: checkedOnUse<ArrayLike<number>>(),
};
export type SizeFactorOptions = OptionsOf<typeof ESTIMATE_OPTIONS>;
export type NormalizationFactorOptions = OptionsOf<typeof OPTIONS>;

export interface SizeNormalization {
  /** With `geneFactors`, only the part of them that all genes share. */
  readonly sizeFactors: Float64Array;
  /** Laid out as the counts, in shared memory. Where present, they replace the size factors. */
  readonly geneFactors?: Float64Array;
  readonly warnings: readonly Warning[];
}

/** DESeq2 rounds the estimated counts of imported transcripts before anything else. */
function countsAsDeseq(matrix: CountMatrix): Float64Array {
  const counts = countsOf(matrix);
  if (!matrix.averageLengths) return counts;
  return mapSamples(matrix, (result, values) => {
    result.set(values.map(roundHalfEven));
  });
}

function fromOffsets(matrix: CountMatrix, offsets: GeneMatrix): SizeNormalization {
  checkOffsets(matrix, offsets);
  const genes = matrix.geneIds.length;
  const logs = allocateValues(countsOf(matrix).length);
  logs.set(storedValues(offsets));
  const means = Float64Array.from(matrix.sampleNames, (_, at) => mean(sampleView(logs, genes, at)));
  const centre = mean(means);
  const sizeFactors = means.map((value) => Math.exp(value - centre));
  return {
    sizeFactors,
    geneFactors: exponentiateCentred(logs, genes),
    warnings: lengthsReplaced(matrix),
  };
}

function fromGivenFactors(matrix: CountMatrix, given: ArrayLike<number>): SizeNormalization {
  const message =
    'The given size factors are used alone, so changes in transcript length are not corrected for.';
  return {
    sizeFactors: positivePerSample(matrix, 'sizeFactors', given),
    warnings: matrix.averageLengths ? [{ code: 'LENGTHS_IGNORED', level: 'warning', message }] : [],
  };
}

/** The genes to take ratios of, and whether they are those of `poscounts`. */
function chooseGenes(
  chosen: CountRows,
  options: SizeFactorOptions,
  mayFallBack: boolean,
): { rows: Int32Array; allowsZeros: boolean; warnings: Warning[] } {
  const warnings: Warning[] = [];
  if (options.method !== 'poscounts') {
    const rows = rowsSeenIn('every', chosen);
    if (rows.length > 0) return { rows, allowsZeros: false, warnings };
    const problem = `Every ${options.controlGenes ? 'control ' : ''}gene has a zero in some sample`;
    if (!mayFallBack) {
      throw cannotNormalize(
        `${problem}, so there are no ratios to take the median of. Use the method poscounts.`,
      );
    }
    const message = `${problem}, so size factors come from the positive counts (poscounts).`;
    warnings.push({ code: 'POSCOUNTS_USED', level: 'warning', message });
  }
  return { rows: rowsSeenIn('some', chosen), allowsZeros: true, warnings };
}

async function estimate(
  matrix: CountMatrix,
  options: SizeFactorOptions,
  mayFallBack: boolean,
): Promise<SizeNormalization> {
  const genes = matrix.geneIds.length;
  const counts = countsAsDeseq(matrix);
  const chosen = { counts, genes, rows: rowsOf(matrix, options.controlGenes) };
  checkNoEmptySample(matrix, await summarizeSamples(chosen, { kind: 'total' }, options));
  if (options.controlGenes) await checkControlGenes(matrix, chosen, options);
  const { rows, allowsZeros, warnings } = chooseGenes(chosen, options, mayFallBack);
  const typical = await geometricMeans({ counts, genes, rows }, options);
  const geneFactors = matrix.averageLengths && lengthFactors(matrix.averageLengths);
  const source = { counts: geneFactors ? quotients(counts, geneFactors) : counts, genes, rows };
  const summary = { kind: 'median-ratio', typical, geometric: true } as const;
  const medians = await summarizeSamples(source, summary, options);
  // Observed in DESeq2: only the plain median of ratios is left as it comes.
  const sizeFactors = allowsZeros || geneFactors ? withUnitProduct(medians) : medians;
  if (!geneFactors) return { sizeFactors, warnings };
  for (let at = 0; at < counts.length; at++) geneFactors[at] *= sizeFactors[Math.floor(at / genes)];
  return { sizeFactors, geneFactors, warnings };
}

/**
 * What DESeq2 divides counts by. With `mayFallBack`, and no method asked for, `poscounts` steps in
 * with a warning if every gene has a zero. Options other than these are let through.
 */
export async function sizeNormalization(
  matrix: CountMatrix,
  options: NormalizationFactorOptions & OptionsOf<typeof GIVEN_FACTORS_OPTION>,
  { mayFallBack = false } = {},
): Promise<SizeNormalization> {
  const { method, controlGenes, offsets, sizeFactors: given } = options;
  checkDeclaredOptions({ method, controlGenes }, OPTIONS);
  if (given && (method ?? controlGenes ?? offsets)) {
    throw invalidOption(
      'sizeFactors are used as given, so sizeFactorMethod, controlGenes and offsets do not apply.',
    );
  }
  if (given) return fromGivenFactors(matrix, given);
  if (!offsets) return estimate(matrix, options, mayFallBack && !method);
  if (method ?? controlGenes) {
    throw invalidOption('offsets replace size factors, so a method or control genes do not apply.');
  }
  return fromOffsets(matrix, offsets);
}

/**
 * DESeq2's size factors. For imported transcripts they are those of the rounded counts, corrected
 * for length, and are only a part of the {@link normalizationFactors}.
 */
export async function sizeFactors(
  matrix: CountMatrix,
  options: SizeFactorOptions = {},
): Promise<Float64Array> {
  options = checkDeclaredOptions(options, ESTIMATE_OPTIONS);
  return (await sizeNormalization(matrix, options)).sizeFactors;
}

/** What each count is divided by: the size factor, adjusted for `averageLengths` or `offsets`. */
export async function normalizationFactors(
  matrix: CountMatrix,
  options: NormalizationFactorOptions = {},
): Promise<GeneMatrix> {
  options = checkDeclaredOptions(options, OPTIONS);
  const { sizeFactors, geneFactors } = await sizeNormalization(matrix, options);
  return withValues(
    matrix,
    geneFactors ?? mapSamples(matrix, (result, _, sample) => result.fill(sizeFactors[sample])),
  );
}

export function divideByFactors(
  matrix: CountMatrix,
  { sizeFactors, geneFactors }: SizeNormalization,
): GeneMatrix {
  if (geneFactors) return withValues(matrix, quotients(countsAsDeseq(matrix), geneFactors));
  const values = mapSamples(matrix, (result, counts, sample) => {
    const factor = sizeFactors[sample];
    for (let gene = 0; gene < counts.length; gene++) result[gene] = counts[gene] / factor;
  });
  return withValues(matrix, values);
}

/** DESeq2's `counts(dds, normalized = TRUE)`. */
export async function normalizedCounts(
  matrix: CountMatrix,
  options: NormalizationFactorOptions = {},
): Promise<GeneMatrix> {
  options = checkDeclaredOptions(options, OPTIONS);
  return divideByFactors(matrix, await sizeNormalization(matrix, options));
}
