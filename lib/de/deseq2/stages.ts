// DESeq2's fit (Love, Huber and Anders 2014), whole or stage by stage.
import { refuseBlock } from '../../design/blocks.js';
import type { Design } from '../../design/design.js';
import { invalidOption } from '../../errors.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { rawCountsOf } from '../../model/raw-counts.js';
import { checkSameNames } from '../../normalize/options.js';
import { checkDeclaredOptions, pickOptions } from '../../option-checks.js';
import { COMPUTE_OPTIONS, type ComputeOptions } from '../../parallel/run-kernel.js';
import { type Deseq2Data, prepareData, problemOf, residualDf } from './data.js';
import { maximiseDispersions, remembering } from './dispersion/kernel.js';
import { type Deseq2Dispersions, estimatePrior, shrinkDispersions } from './dispersion/shrink.js';
import { type Deseq2Trend, fitTrend } from './dispersion/trend.js';
import { type Deseq2Fit, fitModels } from './fit.js';
import {
  DATA_OPTIONS,
  type Deseq2DataOptions,
  type Deseq2FitOptions,
  type Deseq2GlmOptions,
  type Deseq2PriorOptions,
  type Deseq2TrendOptions,
  FIT_OPTIONS,
  GLM_OPTIONS,
  PRIOR_OPTIONS,
  TREND_OPTIONS,
} from './options.js';

function checkIsData(data: Deseq2Data): void {
  if (!(data as Partial<Deseq2Data> | undefined)?.baseMean || 'maxCooks' in data) {
    throw invalidOption('The data must come from prepareDeseq2, awaited.');
  }
}

/** A copy with a positive value for each gene that has reads, and NaN for the others. */
function checkedDispersions(
  data: Deseq2Data,
  name: string,
  values: ArrayLike<number> | undefined,
): Float64Array {
  checkIsData(data);
  const { baseMean, geneIds } = data;
  if (values?.length !== geneIds.length) {
    throw invalidOption(
      `The ${name} dispersions must have a value for each of the ${geneIds.length} genes.`,
    );
  }
  return baseMean.map((mean, gene) => {
    if (mean === 0) return NaN;
    if (Number.isFinite(values[gene]) && values[gene] > 0) return values[gene];
    throw invalidOption(
      `The ${name} dispersion of gene '${geneIds[gene]}' is ${values[gene]}. It must be positive.`,
    );
  });
}

/** What a stage takes from the one before, with what a caller's own may lack. */
function checkedTrend<Trend extends Deseq2Trend>({ geneIds }: Deseq2Data, given: Trend): Trend {
  const { geneIds: own = geneIds, warnings = [] } = given as Partial<Deseq2Trend>;
  checkSameNames('the dispersions', 'gene', own, geneIds);
  return { ...given, geneIds, warnings };
}

/** Rounds the counts and normalizes them, as `estimateSizeFactors`. */
export async function prepareDeseq2(
  matrix: CountMatrix,
  design: Design,
  options: Deseq2DataOptions = {},
): Promise<Deseq2Data> {
  rawCountsOf(matrix);
  refuseBlock(design, 'deseq2');
  return prepareData(matrix, design, checkDeclaredOptions(options, DATA_OPTIONS));
}

/** Each gene's own Cox-Reid estimate, as `estimateDispersionsGeneEst`. */
export async function estimateDeseq2Dispersions(
  data: Deseq2Data,
  options: ComputeOptions = {},
): Promise<Float64Array> {
  checkIsData(data);
  options = checkDeclaredOptions(options, COMPUTE_OPTIONS);
  return maximiseDispersions(problemOf(data), undefined, options);
}

/** As `estimateDispersionsFit`. */
export async function fitDeseq2Trend(
  data: Deseq2Data,
  geneWise: ArrayLike<number>,
  options: Deseq2TrendOptions = {},
): Promise<Deseq2Trend> {
  options = checkDeclaredOptions(options, TREND_OPTIONS);
  const estimates = checkedDispersions(data, 'gene-wise', geneWise);
  return { ...(await fitTrend(data.baseMean, estimates, options)), geneIds: data.geneIds };
}

/** The prior and the posterior modes, as `estimateDispersionsMAP`. */
export async function shrinkDeseq2Dispersions(
  data: Deseq2Data,
  geneWise: ArrayLike<number>,
  trend: Deseq2Trend,
  options: Deseq2PriorOptions = {},
): Promise<Deseq2Dispersions> {
  options = checkDeclaredOptions(options, PRIOR_OPTIONS);
  const fitted = checkedDispersions(data, 'trend', (trend as Deseq2Trend | undefined)?.trend);
  const estimates = checkedDispersions(data, 'gene-wise', geneWise);
  const prior = await estimatePrior(estimates, fitted, residualDf(data.design), options);
  return shrinkDispersions(
    problemOf(data),
    { ...checkedTrend(data, trend), ...prior, trend: fitted, geneWise: estimates },
    options,
  );
}

/** The coefficients and Cook's distances, as `nbinomWaldTest`, and then replacement as in `DESeq`. */
export async function fitDeseq2Glm(
  data: Deseq2Data,
  dispersions: Deseq2Dispersions,
  options: Deseq2GlmOptions = {},
): Promise<Deseq2Fit> {
  options = checkDeclaredOptions(options, GLM_OPTIONS);
  const final = checkedDispersions(
    data,
    'final',
    (dispersions as Deseq2Dispersions | undefined)?.final,
  );
  return fitModels(data, { ...checkedTrend(data, dispersions), final }, options);
}

/** All stages with DESeq2's defaults, as `DESeq`. Any number of tests can share the fit. */
export async function fitDeseq2(
  matrix: CountMatrix,
  design: Design,
  options: Deseq2FitOptions = {},
): Promise<Deseq2Fit> {
  options = checkDeclaredOptions(options, FIT_OPTIONS);
  const data = await prepareDeseq2(matrix, design, pickOptions(options, DATA_OPTIONS));
  const problem = remembering(problemOf(data));
  const geneWise = await maximiseDispersions(problem, undefined, options);
  const trend = await fitTrend(data.baseMean, geneWise, options);
  const prior = await estimatePrior(geneWise, trend.trend, residualDf(design), options);
  const dispersions = await shrinkDispersions(
    problem,
    { ...trend, ...prior, geneWise, geneIds: data.geneIds },
    options,
  );
  return fitModels(data, dispersions, options);
}
