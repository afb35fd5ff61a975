import { invalidInput, type Warning } from '../../errors.js';
import { type Curve, lowess } from '../../math/lowess.js';
import { mean } from '../../math/moments.js';
import { median } from '../../math/order-statistics.js';
import { valuesAt } from '../../math/subsets.js';
import { genesWithTotal } from '../../model/gene-reader.js';
import type { ComputeOptions } from '../../parallel/run-kernel.js';
import { fitMomentPrior } from '../moderation/moment-prior.js';
import type { ExpressionSource } from './expression-reader.js';
import { type LinearModels, runLinearModels } from './linear-models.js';

/**
 * The square root of the residual standard deviation (y) against mean expression (x), which for
 * voom is the log2 count and for limma-trend log-CPM.
 */
export interface MeanVarianceTrend {
  /** One for each gene, in the genes' order. */
  readonly points: Curve;
  /** In ascending order of x, to be joined by lines. */
  readonly curve: Curve;
}

/** A root of the standard deviation below this is rounding error. */
const NO_VARIATION = 1e-6;
const PLOTTED_CORNERS = 101;
/** Observed in limma: voom refuses fewer. */
export const FEWEST_GENES = 2;

function rootOfDeviation(variance: number): number {
  return Math.sqrt(Math.sqrt(variance));
}

function asPoints(means: Float64Array, shift: number, variances: Float64Array): Curve {
  return { x: means.map((each) => each + shift), y: variances.map(rootOfDeviation) };
}

/** Observed in limma: genes without any read have no part in the trend. */
function pointsWithReads(source: ExpressionSource, { x, y }: Curve): Curve {
  const genes = genesWithTotal(source, Number.MIN_VALUE);
  if (genes.length >= FEWEST_GENES) return { x: valuesAt(x, genes), y: valuesAt(y, genes) };
  throw invalidInput(
    `voom needs at least ${FEWEST_GENES} genes with reads to relate variance to expression, ` +
      `and has ${genes.length}. Give the counts of all genes.`,
  );
}

function checkVariation(y: readonly number[] | Float64Array): void {
  if (y.every((root) => Math.abs(root) > NO_VARIATION)) return;
  throw invalidInput(
    'Too many genes do not vary at all between replicates, so their precision is unknown. Check ' +
      'that no sample is a copy of another, and filter out weakly expressed genes.',
  );
}

/** Fits every gene without voom's weights, and smooths the spread of the residuals (Law et al. 2014). */
export async function fitVoomTrend(
  source: ExpressionSource,
  { span = 0.5, ...options }: ComputeOptions & { readonly span?: number },
): Promise<MeanVarianceTrend> {
  const task = { stage: 'Estimating the mean-variance trend', columns: 0 };
  const { means, variances, toLogCounts } = await runLinearModels(source, task, options);
  const toLogCount = mean(toLogCounts);
  const points = asPoints(means, toLogCount, variances);
  const { x, y } = pointsWithReads(source, points);
  const { curve } = lowess(x, y, { span });
  checkVariation(curve.y);
  return { points, curve };
}

/** The trend of limma-trend, which is the prior variance. */
export function priorTrend(models: LinearModels): MeanVarianceTrend {
  const { residualVariance: variances, meanLogExpression: covariate, residualDf } = models;
  checkVariation([rootOfDeviation(median(variances))]);
  const { scaleAt } = fitMomentPrior({ variances, df: variances.map(() => residualDf), covariate });
  const least = covariate.reduce((a, b) => Math.min(a, b));
  const step = (covariate.reduce((a, b) => Math.max(a, b)) - least) / (PLOTTED_CORNERS - 1);
  const x = new Float64Array(PLOTTED_CORNERS).map((_, at) => least + at * step);
  return {
    points: asPoints(covariate, 0, variances),
    curve: { x, y: x.map((each) => rootOfDeviation(scaleAt(each))) },
  };
}

/** Counts of 0 and 1 look precise on the log scale, so unfiltered genes bend the trend down. */
export function sparseGeneWarnings({ points }: MeanVarianceTrend): Warning[] {
  let sparse = 0;
  for (let gene = 0; gene < points.x.length; gene++) if (points.x[gene] < 0) sparse++;
  if (sparse < 0.05 * points.x.length) return [];
  const message =
    `${sparse} of ${points.x.length} genes have hardly any reads. They distort voom's ` +
    'mean-variance trend, and their fold changes mostly reflect library sizes. Filter them out.';
  return [{ code: 'VOOM_SPARSE_GENES', level: 'warning', message }];
}
