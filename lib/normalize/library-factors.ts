import type { Warning } from '../errors.js';
import { median } from '../math/order-statistics.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { checkDeclaredOptions, refuseIdle } from '../option-checks.js';
import { fraction, oneOf, onOff, type OptionsOf } from '../option-kinds.js';
import { COMPUTE_OPTIONS, runKernel } from '../parallel/run-kernel.js';
import { sharedFloats } from '../parallel/shared-arrays.js';
import { named } from '../wording.js';
import {
  cannotNormalize,
  checkNoEmptySample,
  countsOf,
  samplesWithout,
  totalOf,
  withUnitProduct,
} from './library-sizes.js';
import {
  geneList,
  nameOrIndex,
  positivePerSample,
  rowsOf,
  SIZES_OPTION,
  trimShare,
} from './options.js';
import {
  checkControlGenes,
  type CountRows,
  geometricMeans,
  rowsSeenIn,
  summarizeSamples,
} from './sample-summaries.js';
import { tmmKernel } from './tmm.js';

export const LIBRARY_FACTOR_METHODS = ['tmm', 'tmmwsp', 'rle', 'upper-quartile', 'none'] as const;
export type LibraryFactorMethod = (typeof LIBRARY_FACTOR_METHODS)[number];

const TMM = ['tmm', 'tmmwsp'];

const OPTIONS = {
  /** The default is `tmm`. */
  method: oneOf(LIBRARY_FACTOR_METHODS),
  /** The default is each sample's total count. */
  librarySizes: SIZES_OPTION.librarySizes,
  /** Only these genes decide the factors. Library sizes are still the totals of all genes. */
  controlGenes: geneList,
  /** TMM and TMMwsp: the sample that the others are compared with. By default it is chosen. */
  referenceSample: { ...nameOrIndex, methods: TMM },
  /** TMM and TMMwsp: the share of genes trimmed from each end of the log-ratios (0.3). */
  logRatioTrim: { ...trimShare, methods: TMM },
  /** TMM and TMMwsp: the share of genes trimmed from each end of the abundances (0.05). */
  abundanceTrim: { ...trimShare, methods: TMM },
  /** TMM and TMMwsp: whether log-ratios are weighted by their precision (true). */
  weighted: { ...onOff, methods: TMM },
  /** The quantile of `upper-quartile` (0.75). */
  quantile: { ...fraction, methods: ['upper-quartile'] },
  ...COMPUTE_OPTIONS,
};
export type LibraryFactorOptions = OptionsOf<typeof OPTIONS>;

export interface LibraryFactors {
  readonly librarySizes: Float64Array;
  /** edgeR's `norm.factors`. They multiply to 1. */
  readonly factors: Float64Array;
  /** Each library size times its factor. */
  readonly effectiveSizes: Float64Array;
  /** Of TMM and TMMwsp. */
  readonly referenceSample?: string;
  readonly warnings: readonly Warning[];
}

const UPPER_QUARTILE = 0.75;

interface Task {
  readonly matrix: CountMatrix;
  /** The genes that decide, less those without any read. */
  readonly source: CountRows;
  readonly sizes: Float64Array;
  readonly options: LibraryFactorOptions;
}

type Estimate = Pick<LibraryFactors, 'factors' | 'referenceSample'> & { warnings?: Warning[] };

async function relativeQuantiles(
  { source, sizes, options }: Task,
  share: number,
): Promise<Float64Array> {
  const quantiles = await summarizeSamples(source, { kind: 'quantile', share }, options);
  return quantiles.map((quantile, sample) => quantile / sizes[sample]);
}

async function chooseReference(task: Task): Promise<number> {
  const { matrix, source, options } = task;
  if (options.referenceSample !== undefined) return matrix.sampleIndex(options.referenceSample);
  if (options.method !== 'tmmwsp') {
    const quartiles = await relativeQuantiles(task, UPPER_QUARTILE);
    // Observed in edgeR: where most upper quartiles are zero, TMM chooses as TMMwsp does.
    if (median(quartiles) > 0) {
      const centre = totalOf(quartiles) / quartiles.length;
      const distances = quartiles.map((quartile) => Math.abs(quartile - centre));
      return distances.indexOf(distances.reduce((a, b) => Math.min(a, b)));
    }
  }
  const sums = await summarizeSamples(source, { kind: 'sum-of-roots' }, options);
  return sums.indexOf(sums.reduce((a, b) => Math.max(a, b)));
}

async function trimmedMeans(task: Task): Promise<Estimate> {
  const { matrix, source, sizes, options } = task;
  const { method, logRatioTrim = 0.3, abundanceTrim = 0.05, weighted = true } = options;
  const reference = await chooseReference(task);
  const settings = { logRatioTrim, abundanceTrim, weighted, pairsSingletons: method === 'tmmwsp' };
  const input = { ...source, ...settings, sizes, reference };
  const output = { factors: sharedFloats(sizes.length) };
  await runKernel(tmmKernel, { stage: 'TMM', items: sizes.length, input, output }, options);
  const referenceSample = matrix.sampleNames[reference];
  const unscaled = samplesWithout(matrix, output.factors);
  const message =
    `TMM had no gene left to compare between ${named('sample', unscaled)} and the ` +
    `reference '${referenceSample}', and took their library sizes as they are, as edgeR does.`;
  return {
    factors: output.factors.map((factor) => factor || 1),
    referenceSample,
    warnings: unscaled.length > 0 ? [{ code: 'TMM_WITHOUT_GENES', level: 'warning', message }] : [],
  };
}

/** Bullard et al. 2010. */
async function upperQuartiles(task: Task): Promise<Estimate> {
  const { quantile = UPPER_QUARTILE } = task.options;
  const factors = await relativeQuantiles(task, quantile);
  const sparse = samplesWithout(task.matrix, factors);
  if (sparse.length === 0) return { factors };
  throw cannotNormalize(
    `The ${quantile} quantile of the counts is zero in ${named('sample', sparse)}, so it ` +
      'cannot be scaled by. Filter out weakly expressed genes, or use the method tmmwsp.',
  );
}

/** Anders and Huber 2010, relative to the library sizes. */
async function relativeLogExpression({ source, sizes, options }: Task): Promise<Estimate> {
  const complete = { ...source, rows: rowsSeenIn('every', source) };
  if (complete.rows.length === 0) {
    throw cannotNormalize(
      'Every gene has a zero in some sample, so RLE has no ratios to take the median of. ' +
        'Use the method tmmwsp, or size factors by poscounts.',
    );
  }
  const typical = await geometricMeans(complete, options);
  const summary = { kind: 'median-ratio', typical, geometric: false } as const;
  const medians = await summarizeSamples(complete, summary, options);
  return { factors: medians.map((ratio, sample) => ratio / sizes[sample]) };
}

const ESTIMATORS: Record<LibraryFactorMethod, (task: Task) => Promise<Estimate>> = {
  tmm: trimmedMeans,
  tmmwsp: trimmedMeans,
  rle: relativeLogExpression,
  'upper-quartile': upperQuartiles,
  none: ({ sizes }) => Promise.resolve({ factors: sizes.map(() => 1) }),
};

/**
 * Factors that correct library sizes for composition, as edgeR's calcNormFactors gives them.
 * Average transcript lengths play no part: see {@link lengthOffsets}.
 */
export async function libraryFactors(
  matrix: CountMatrix,
  options: LibraryFactorOptions = {},
): Promise<LibraryFactors> {
  options = checkDeclaredOptions(options, OPTIONS);
  refuseIdle(options, OPTIONS, options.method ?? 'tmm');
  const counts = countsOf(matrix);
  const chosen = {
    counts,
    genes: matrix.geneIds.length,
    rows: rowsOf(matrix, options.controlGenes),
  };
  const totals = await summarizeSamples(chosen, { kind: 'total' }, options);
  checkNoEmptySample(matrix, totals);
  if (options.controlGenes) await checkControlGenes(matrix, chosen, options);
  const given = options.librarySizes;
  const sizes = given ? positivePerSample(matrix, 'librarySizes', given) : totals;
  return factorsOfRows(matrix, chosen, sizes, options);
}

/** The same for rows and sizes that have been checked. */
export async function factorsOfRows(
  matrix: CountMatrix,
  chosen: CountRows,
  sizes: Float64Array,
  options: LibraryFactorOptions,
): Promise<LibraryFactors> {
  const source = { ...chosen, rows: rowsSeenIn('some', chosen) };
  const estimate = await ESTIMATORS[options.method ?? 'tmm']({ matrix, source, sizes, options });
  const factors = withUnitProduct(estimate.factors);
  const effectiveSizes = sizes.map((size, sample) => size * factors[sample]);
  return { warnings: [], ...estimate, librarySizes: sizes, factors, effectiveSizes };
}
