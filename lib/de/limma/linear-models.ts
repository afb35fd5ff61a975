import { checkDesignFits, requireReplicates } from '../../design/checks.js';
import type { Design } from '../../design/design.js';
import type { Warning } from '../../errors.js';
import type { DenseMatrix } from '../../math/dense-matrix.js';
import { mean } from '../../math/moments.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { storedValues } from '../../matrix/storage.js';
import { describeCell } from '../../normalize/cell-values.js';
import { checkSameNames } from '../../normalize/options.js';
import { checkDeclaredOptions, invalidOption } from '../../option-checks.js';
import type { Kernel } from '../../parallel/kernel.js';
import { COMPUTE_OPTION_NAMES, type ComputeOptions, runKernel } from '../../parallel/run-kernel.js';
import { sharedFloats } from '../../parallel/shared-arrays.js';
import { createGeneReader, type ExpressionSource, hasWeights } from './gene-reader.js';
import { LeastSquares } from './least-squares.js';
import { sparseLayout } from './sparse-layout.js';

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
  /** @internal What was fitted. A contrast of several coefficients needs each gene's weights again. */
  readonly source: ExpressionSource;
  readonly warnings: readonly Warning[];
}

export interface LinearModelOptions extends ComputeOptions {
  /** The precision of each value. All must be positive. */
  readonly weights?: GeneMatrix;
}

type ModelArrays = Record<
  'coefficients' | 'errors' | 'variances' | 'means' | 'toLogCounts',
  Float64Array
>;

/** It leaves out the coefficients if their array is empty. */
export const linearModelKernel: Kernel<ExpressionSource, ModelArrays> = {
  module: 'de/limma/linear-models.js',
  name: 'linearModelKernel',
  prepare(source, { coefficients, errors, variances, means, toLogCounts }) {
    const { genes, layout } = source;
    const reader = createGeneReader(source);
    const { values, weights } = reader;
    const model = new LeastSquares(layout);
    const isWeighted = hasWeights(source);
    const df = values.length - model.coefficients.length;
    const columns = coefficients.length / genes;
    return (gene) => {
      reader.read(gene);
      if (isWeighted) model.factor(weights);
      variances[gene] = model.solve(values, weights) / df;
      means[gene] = mean(values);
      toLogCounts[gene] = reader.toLogCount;
      for (let column = 0; column < columns; column++) {
        const at = layout.coefficientOfColumn[column] * genes + gene;
        coefficients[at] = model.coefficients[column];
        errors[at] = Math.sqrt(model.unscaledVariance(column));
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
  const { genes } = source;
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
    coefficients: { rows: source.genes, columns, data: fit.coefficients },
    unscaledErrors: { rows: source.genes, columns, data: fit.errors },
    residualVariance: fit.variances,
    residualDf: samples - columns,
    meanLogExpression: fit.means,
  };
}

/** The values of a matrix, each of which must be finite and above `bound`. */
function valuesAbove(matrix: GeneMatrix, bound: number, what: string, rule: string): Float64Array {
  const values = storedValues(matrix);
  for (let at = 0; at < values.length; at++) {
    if (values[at] > bound && values[at] < Infinity) continue;
    const cell = describeCell(matrix, at);
    throw invalidOption(`The ${what} of ${cell} is ${values[at]}. It must be ${rule}.`);
  }
  return values;
}

/** Fits the design to each gene's log2 expression by least squares, as limma's lmFit. */
export async function fitLinearModels(
  expression: GeneMatrix,
  design: Design,
  options: LinearModelOptions = {},
): Promise<LinearModels> {
  checkDeclaredOptions(options, {}, ['weights', ...COMPUTE_OPTION_NAMES]);
  const values = valuesAbove(expression, -Infinity, 'log expression', 'finite');
  const weights =
    options.weights && valuesAbove(options.weights, 0, 'weight', 'finite and positive');
  const { geneIds, sampleNames } = expression;
  if (geneIds.length === 0) throw invalidOption('The matrix has no genes to fit.');
  checkDesignFits(design, expression);
  requireReplicates(design);
  if (options.weights) {
    checkSameNames('the weights', 'gene', options.weights.geneIds, geneIds);
    checkSameNames('the weights', 'sample', options.weights.sampleNames, sampleNames);
  }
  const layout = sparseLayout(design.modelMatrix);
  const source = { genes: geneIds.length, layout, values, weights };
  return fitSource(source, { geneIds, design, warnings: [] }, options);
}
