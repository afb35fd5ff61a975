import { checkDesignFits, requireReplicates } from '../../design/checks.js';
import type { Design } from '../../design/design.js';
import { invalidOption, type Warning } from '../../errors.js';
import { blockOf } from '../../matrix/block.js';
import { CountMatrix } from '../../matrix/count-matrix.js';
import { countsFromAbundance } from '../../matrix/import/average-lengths.js';
import { createLayout } from '../../model/layout.js';
import {
  keptSource,
  type PreparationOptions,
  prepareCounts,
  type PreparedCounts,
} from '../../model/prepare-counts.js';
import { rawCountsOf } from '../../model/raw-counts.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { fitSource, type LinearModels } from './linear-models.js';
import { FEWEST_GENES, type MeanVarianceTrend, priorTrend } from './mean-variance.js';
import { VOOM_FIT_OPTIONS, type VoomFitOptions } from './options.js';
import { withSampleStructure } from './sample-structure.js';
import { weighCounts } from './voom-transform.js';

type Kept = 'keptGenes' | 'librarySizes' | 'scalingFactors';

/** Plain data, which any number of tests can share. Its genes are those that passed the filter. */
export interface VoomFit extends LinearModels, Pick<PreparedCounts, Kept> {
  /** @internal Of every gene of the matrix, kept or not. */
  readonly allBaseMeans: Float64Array;
  readonly limmaTrend: boolean;
  readonly meanVariance: MeanVarianceTrend;
}

type Models = LinearModels & Pick<VoomFit, 'meanVariance'>;

/** Beyond this ratio of library sizes, the help of limma's eBayes prefers voom to limma-trend. */
const WIDEST_DEPTH_RATIO = 3;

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

/** As for edgeR, but imported transcripts are corrected for length in the counts themselves. */
export async function prepareVoom(
  matrix: CountMatrix,
  design: Design,
  options: PreparationOptions,
): Promise<PreparedCounts> {
  rawCountsOf(matrix);
  checkDesignFits(design, matrix);
  requireReplicates(design);
  const isScaled = options.offsets ?? options.sizeFactors;
  const analysed = matrix.averageLengths && !isScaled ? lengthScaledCounts(matrix) : matrix;
  const counts = await prepareCounts(matrix, design, options, {
    fewestGenes: FEWEST_GENES,
    analysed,
  });
  return analysed === matrix
    ? counts
    : { ...counts, warnings: [LENGTH_SCALED, ...counts.warnings] };
}

async function fitWithWeights(counts: PreparedCounts, options: VoomFitOptions): Promise<Models> {
  if (options.priorCount !== undefined) {
    throw invalidOption('priorCount is for limmaTrend. voom always adds 0.5 to each count.');
  }
  const { geneIds, design } = counts;
  const { source, meanVariance, warnings } = await weighCounts(keptSource(counts), design, options);
  const models = await fitSource(source, { geneIds, design, warnings }, options);
  return { ...models, meanVariance };
}

async function fitLogCpm(
  counts: PreparedCounts,
  { priorCount = 3, ...options }: VoomFitOptions,
): Promise<Models> {
  if (options.span !== undefined)
    throw invalidOption("span is for voom's trend, not for limmaTrend.");
  const { geneIds, design } = counts;
  const plain = { ...keptSource(counts), layout: createLayout(design.modelMatrix), priorCount };
  const source = await withSampleStructure(plain, design, options);
  const ratio = Math.max(...source.sizes) / Math.min(...source.sizes);
  const message = `Library sizes differ ${ratio.toFixed(1)}-fold. limma-trend takes them to be alike, so voom is the better choice.`;
  const warnings =
    ratio > WIDEST_DEPTH_RATIO
      ? [{ code: 'UNEQUAL_DEPTHS', level: 'warning', message } as const]
      : [];
  const models = await fitSource(source, { geneIds, design, warnings }, options);
  return { ...models, meanVariance: priorTrend(models) };
}

/** Fits a design to counts as filterByExpr, calcNormFactors, voom and lmFit do (Law et al. 2014). */
export async function fitVoom(
  matrix: CountMatrix,
  design: Design,
  options: VoomFitOptions = {},
): Promise<VoomFit> {
  options = checkDeclaredOptions(options, VOOM_FIT_OPTIONS);
  const { limmaTrend = false } = options;
  const prepared = await prepareVoom(matrix, design, options);
  const models = await (limmaTrend ? fitLogCpm : fitWithWeights)(prepared, options);
  const { keptGenes, librarySizes, scalingFactors, allBaseMeans } = prepared;
  const warnings = [...prepared.warnings, ...models.warnings];
  return { ...models, keptGenes, librarySizes, scalingFactors, allBaseMeans, limmaTrend, warnings };
}
