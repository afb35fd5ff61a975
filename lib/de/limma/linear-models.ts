import { checkDesignFits, requireReplicates } from '../../design/checks.js';
import type { Design } from '../../design/design.js';
import { invalidOption, type Warning } from '../../errors.js';
import type { DenseMatrix } from '../../math/dense-matrix.js';
import { mean } from '../../math/moments.js';
import { multiplySparse } from '../../math/sparse-matrix.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { createRegression } from '../../model/blocked-least-squares.js';
import { geneSource, isWeighted } from '../../model/gene-reader.js';
import { checkWeights, WEIGHTS_OPTION } from '../../model/given-weights.js';
import { createLayout } from '../../model/layout.js';
import { finiteValues } from '../../normalize/cell-values.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import type { OptionsOf } from '../../option-kinds.js';
import type { Kernel } from '../../parallel/kernel.js';
import { COMPUTE_OPTIONS, type ComputeOptions, runKernel } from '../../parallel/run-kernel.js';
import { sharedFloats } from '../../parallel/shared-arrays.js';
import { ExpressionReader, type ExpressionSource } from './expression-reader.js';
import { STRUCTURE_OPTIONS, withSampleStructure } from './sample-structure.js';

/** A linear model of each gene's log expression, as limma's lmFit gives it. */
export interface LinearModels {
  readonly geneIds: readonly string[];
  readonly design: Design;
  /** A row for each gene, and a column for each coefficient of the design. */
  readonly coefficients: DenseMatrix;
  /** The coefficients' standard errors, divided by the residual standard deviation. */
  readonly unscaledErrors: DenseMatrix;
  /** The square of limma's `sigma`. */
  readonly residualVariance: Float64Array;
  readonly residualDf: number;
  /** limma's `Amean`. */
  readonly meanLogExpression: Float64Array;
  /** Within the design's blocks, if it has any: limma's `consensus.correlation`. */
  readonly blockCorrelation?: number;
  /** For each sample, if they were estimated or given. */
  readonly sampleWeights?: Float64Array;
  /** @internal What was fitted. A contrast of several coefficients needs each gene's weights again. */
  readonly source: ExpressionSource;
  readonly warnings: readonly Warning[];
}

const OPTIONS = { ...WEIGHTS_OPTION, ...STRUCTURE_OPTIONS, ...COMPUTE_OPTIONS };
export type LinearModelOptions = OptionsOf<typeof OPTIONS>;

type ModelArrays = Record<
  'coefficients' | 'errors' | 'variances' | 'means' | 'toLogCounts',
  Float64Array
>;

/** It leaves out the coefficients if their array is empty. */
export const linearModelKernel: Kernel<ExpressionSource, ModelArrays> = {
  location: 'de/limma/linear-models.js#linearModelKernel',
  prepare(source, { coefficients, errors, variances, means, toLogCounts }) {
    const { layout } = source;
    const genes = source.rows.length;
    const reader = new ExpressionReader(source);
    const model = createRegression(layout, source.blocks);
    const hasWeights = source.trend !== undefined || isWeighted(source);
    const given = new Float64Array(coefficients.length / genes);
    return (gene) => {
      reader.read(gene);
      // Weights can be so unequal that rounding leaves a coefficient undetermined.
      const isDetermined = !hasWeights || model.weigh(reader.weights) === layout.columns;
      const squares = isDetermined ? model.residualSquares(reader.values) : NaN;
      variances[gene] = squares / (layout.samples.length - layout.columns);
      means[gene] = mean(reader.values);
      toLogCounts[gene] = reader.toLogCount;
      multiplySparse(layout.elimination.filledCoefficients, model.coefficients, given);
      for (let at = 0; at < given.length; at++) {
        coefficients[at * genes + gene] = isDetermined ? given[at] : NaN;
        errors[at * genes + gene] = Math.sqrt(model.equations.coefficientVariance(at));
      }
    };
  },
};

/** `columns` is the number of coefficients, or 0 if only the means and variances are wanted. */
export function runLinearModels(
  source: ExpressionSource,
  { stage, columns }: { readonly stage: string; readonly columns: number },
  options: ComputeOptions,
): Promise<ModelArrays> {
  const genes = source.rows.length;
  const output = {
    coefficients: sharedFloats(genes * columns),
    errors: sharedFloats(genes * columns),
    variances: sharedFloats(genes),
    means: sharedFloats(genes),
    toLogCounts: sharedFloats(genes),
  };
  return runKernel(linearModelKernel, { stage, items: genes, input: source, output }, options);
}

export async function fitSource(
  source: ExpressionSource,
  labels: Pick<LinearModels, 'geneIds' | 'design' | 'warnings'>,
  options: ComputeOptions,
): Promise<LinearModels> {
  const { rows: samples, columns } = labels.design.modelMatrix;
  const fit = await runLinearModels(source, { stage: 'Fitting linear models', columns }, options);
  return {
    ...labels,
    source,
    coefficients: { rows: source.rows.length, columns, data: fit.coefficients },
    unscaledErrors: { rows: source.rows.length, columns, data: fit.errors },
    residualVariance: fit.variances,
    residualDf: samples - columns,
    meanLogExpression: fit.means,
    ...(source.blocks && { blockCorrelation: source.blocks.correlation }),
    ...(source.sampleWeights && { sampleWeights: source.sampleWeights.slice() }),
  };
}

/** Fits the design to each gene's log2 expression by least squares, as limma's lmFit. */
export async function fitLinearModels(
  expression: GeneMatrix,
  design: Design,
  options: LinearModelOptions = {},
): Promise<LinearModels> {
  options = checkDeclaredOptions(options, OPTIONS);
  finiteValues(expression, 'log expression');
  const { geneIds } = expression;
  if (geneIds.length === 0) throw invalidOption('The matrix has no genes to fit.');
  checkDesignFits(design, expression);
  requireReplicates(design);
  const plain = {
    ...geneSource(expression, { weights: checkWeights(expression, options.weights) }),
    layout: createLayout(design.modelMatrix),
  };
  const source = await withSampleStructure(plain, design, options);
  return fitSource(source, { geneIds, design, warnings: [] }, options);
}
