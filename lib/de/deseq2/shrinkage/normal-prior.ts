// Love et al. 2014, "Shrinkage estimation of logarithmic fold changes" and "Expanded design
// matrices".
import type { Contrast, Design, Factor, Term } from '../../../design/design.js';
import { invalidOption } from '../../../errors.js';
import { columnOf, denseMatrix, identity } from '../../../math/dense-matrix.js';
import { dot, mean, sum, variance } from '../../../math/moments.js';
import { contrastOfSamples } from '../../../model/contrasts.js';
import { createLayout } from '../../../model/layout.js';
import type { ComputeOptions } from '../../../parallel/run-kernel.js';
import { takeTurns } from '../../../take-turns.js';
import type { Deseq2Fit } from '../fit.js';
import { fitGlms } from '../glm-kernel.js';
import { WIDE_PRIOR } from '../model/gene-glm.js';
import type { GeneTable } from '../model/gene.js';
import { comparedSamples, estimateContrast } from '../tests/contrast.js';
import { matchedVariance, precisions } from './prior-width.js';
import type { Shrinkage } from './shrinkage.js';

/** Observed in DESeq2: larger log2 estimates count as infinite, and do not inform the prior. */
const GREATEST_ESTIMATE = 10;

/** A column of the model that is fitted with the prior. */
interface Column {
  readonly values: Float64Array;
  readonly priorVariance: number;
}

/** The prior variance that suits `scale` times the difference of two coefficients, where -1 is none. */
type WidthOf = (column: number, other: number, scale?: number) => Promise<number>;

function widthsIn(fit: Deseq2Fit, signal: AbortSignal | undefined): WidthOf {
  const weights = precisions(fit.baseMean, fit.dispersions.trend);
  const sizes = new Float64Array(weights.length);
  const pause = takeTurns(signal);
  const zeros = new Float64Array(weights.length);
  return (column, other, scale = 1) => {
    const [first, second] = [column, other].map((at) =>
      at < 0 ? zeros : columnOf(fit.coefficients, at),
    );
    for (let gene = 0; gene < sizes.length; gene++) {
      const size = scale * Math.abs(first[gene] - second[gene]);
      sizes[gene] = size < GREATEST_ESTIMATE ? size : NaN;
    }
    return matchedVariance([sizes], weights, pause);
  };
}

/** A column for every level, with the mean of the variances that suit the pairs of levels. */
async function levelColumns(factor: Factor, term: Term, widthOf: WidthOf): Promise<Column[]> {
  const columns = term.columns.length < factor.levels.length ? [-1, ...term.columns] : term.columns;
  const variances: number[] = [];
  for (const [at, column] of columns.entries()) {
    for (const other of columns.slice(0, at)) variances.push(await widthOf(column, other));
  }
  return factor.levels.map((_, level) => ({
    values: Float64Array.from(factor.levelOfSample, (each) => Number(each === level)),
    priorVariance: mean(variances),
  }));
}

/** The intercept comes first. */
async function priorColumns(
  design: Design,
  isExpanded: boolean,
  widthOf: WidthOf,
): Promise<Column[]> {
  const columns: Column[] = [
    { values: Float64Array.from(design.sampleNames, () => 1), priorVariance: WIDE_PRIOR },
  ];
  for (const term of design.terms) {
    const variable = design.variables.find(({ name }) => name === term.variables[0]);
    if (isExpanded && variable?.kind === 'factor') {
      columns.push(...(await levelColumns(variable, term, widthOf)));
      continue;
    }
    for (const at of term.columns) {
      const given = columnOf(design.modelMatrix, at);
      // A covariate is standardized, so that its origin and its unit do not matter.
      const [centre, scale] =
        variable?.kind === 'factor' ? [0, 1] : [mean(given), Math.sqrt(variance(given))];
      const values = given.map((value) => (value - centre) / scale);
      columns.push({ values, priorVariance: await widthOf(at, -1, scale) });
    }
  }
  return columns;
}

function checkSuitable({ terms, hasIntercept, variables, formula }: Design): void {
  const hasInteraction = terms.some((term) => term.variables.length > 1);
  if (!hasInteraction && (hasIntercept || variables.some(({ kind }) => kind === 'factor'))) return;
  throw invalidOption(
    `The normal prior does not suit the design '${formula}', which has ` +
      `${hasInteraction ? 'an interaction' : 'no intercept'}. Use the prior apeglm.`,
  );
}

/**
 * A lone coefficient is shrunk in the design as it is, as by `lfcShrink(coef = )`. For any other
 * contrast each level gets a column, so that the choice of reference levels does not matter.
 */
export async function shrinkWithNormalPrior(
  fit: Deseq2Fit,
  table: GeneTable,
  contrast: Contrast,
  compute: ComputeOptions,
): Promise<Shrinkage> {
  const { design } = fit;
  checkSuitable(design);
  const isExpanded =
    !design.hasIntercept || Boolean(contrast.levels) || contrast.weights.filter(Boolean).length > 1;
  const columns = await priorColumns(design, isExpanded, widthsIn(fit, compute.signal));
  const ofSamples = contrastOfSamples(createLayout(design.modelMatrix), contrast.weights);
  const weights = Float64Array.from(columns, ({ values }) => dot(values, ofSamples));
  const matrix = denseMatrix(
    ofSamples.length,
    columns.length,
    (row, at) => columns[at].values[row],
  );
  const problem = {
    table,
    // The priors are on these very columns, so they are not conditioned.
    layout: createLayout(matrix, { matrix, transform: identity(columns.length) }),
    priorVariances: Float64Array.from(columns, (column) => column.priorVariance),
    isExpanded: columns.length > design.coefficients.length,
    dispersions: fit.dispersions.final,
  };
  const { coefficients, flags } = await fitGlms('Shrinking fold changes', problem, compute);
  const compared = comparedSamples(design, contrast);
  const { log2FoldChange, lfcSE } = await estimateContrast(
    { ...problem, coefficients, weights, compared },
    compute,
  );
  const total = sum(weights.map((weight, at) => weight ** 2 * columns[at].priorVariance));
  return { log2FoldChange, lfcSE, flags, priorScale: Math.sqrt(total) };
}
