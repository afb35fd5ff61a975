// How large a gene's contrasts are beside their noise, before the residual variance is known.
import type { Contrast } from '../../design/design.js';
import { columnOf, type DenseMatrix, denseMatrix } from '../../math/dense-matrix.js';
import { dot } from '../../math/moments.js';
import { symmetricEigen } from '../../math/symmetric-eigen.js';
import { createRegression } from '../../model/blocked-least-squares.js';
import { fittedContrast } from '../../model/contrasts.js';
import { nullModelMatrix } from '../../model/hypothesis.js';
import { createLayout, type Layout } from '../../model/layout.js';
import { ExpressionReader, type ExpressionSource } from './expression-reader.js';
import type { LinearModels } from './linear-models.js';

/** Observed in limma: an axis with a smaller share of the largest one's variance is redundant. */
const REDUNDANT = 1e-8;

export interface ContrastInput {
  readonly source: ExpressionSource;
  readonly unscaledErrors: DenseMatrix;
  readonly contrasts: readonly Float64Array[];
  /** The model in which all the contrasts are zero. */
  readonly nullLayout: Layout;
  /** Only for limma's approximation. Its columns turn the t-statistics into uncorrelated ones. */
  readonly whitening?: DenseMatrix;
}

/** Both are for a residual variance of 1. */
export interface ContrastMeasures {
  /** The standard error of the first contrast. */
  error(gene: number): number;
  /** The sum of squares that all contrasts explain together, given their estimates. */
  squares(gene: number, estimates: Float64Array): number;
}

/** With the gene's own weights, so that the coding of the design does not matter. */
function exactMeasures({
  source,
  unscaledErrors,
  contrasts,
  nullLayout,
}: ContrastInput): ContrastMeasures {
  const reader = new ExpressionReader(source);
  const [full, reduced] = [source.layout, nullLayout].map((layout) =>
    createRegression(layout, source.blocks),
  );
  const [contrast] = contrasts;
  const fitted = fittedContrast(source.layout, contrast);
  const used = contrast.findIndex(Boolean);
  const isCoefficient = contrast.filter(Boolean).length === 1;
  return {
    error(gene) {
      if (isCoefficient)
        return Math.abs(contrast[used]) * unscaledErrors.data[used * unscaledErrors.rows + gene];
      reader.read(gene);
      full.weigh(reader.weights);
      return Math.sqrt(full.equations.contrastVariance(fitted));
    },
    squares(gene) {
      const { values, weights } = reader;
      reader.read(gene);
      full.weigh(weights);
      reduced.weigh(weights);
      return Math.max(0, reduced.residualSquares(values) - full.residualSquares(values));
    },
  };
}

/**
 * limma's contrasts.fit does not fit each gene again. It combines the gene's own standard errors
 * with the correlations that the coefficients would have without weights.
 */
function approximateMeasures(input: ContrastInput, whitening: DenseMatrix): ContrastMeasures {
  const { source, unscaledErrors, contrasts } = input;
  const { equations } = createRegression(source.layout, source.blocks);
  const plainErrors = contrasts[0].map((_, at) => Math.sqrt(equations.coefficientVariance(at)));
  const axes = Array.from({ length: whitening.columns }, (_, axis) => columnOf(whitening, axis));
  const error = (gene: number, contrast = contrasts[0]): number => {
    const scaled = contrast.map(
      (weight, at) => (weight * columnOf(unscaledErrors, at)[gene]) / plainErrors[at],
    );
    return Math.sqrt(equations.contrastVariance(fittedContrast(source.layout, scaled)));
  };
  const squares = (gene: number, estimates: Float64Array): number => {
    const ratios = estimates.map((estimate, at) => estimate / error(gene, contrasts[at]));
    return axes.reduce((sum, axis) => sum + dot(axis, ratios) ** 2, 0);
  };
  return { error, squares };
}

export function contrastMeasures(input: ContrastInput): ContrastMeasures {
  return input.whitening ? approximateMeasures(input, input.whitening) : exactMeasures(input);
}

/**
 * A root of the pseudo-inverse of the contrasts' correlations without weights, so that redundant
 * ones do no harm (Smyth 2004, section 7).
 */
function whiteningOf(
  { layout, blocks }: ExpressionSource,
  contrasts: readonly Float64Array[],
): DenseMatrix {
  const { equations } = createRegression(layout, blocks);
  const standardized = contrasts.map((contrast) => {
    const fitted = fittedContrast(layout, contrast);
    const error = Math.sqrt(equations.contrastVariance(fitted));
    return fitted.map((weight) => weight / error);
  });
  const { values, vectors } = symmetricEigen(
    denseMatrix(contrasts.length, contrasts.length, (one, other) => {
      const total = standardized[one].map((weight, at) => weight + standardized[other][at]);
      return equations.contrastVariance(total) / 2 - 1;
    }),
  );
  const rank = values.filter((value) => value > REDUNDANT * values[0]).length;
  return denseMatrix(
    contrasts.length,
    rank,
    (contrast, axis) => vectors[axis][contrast] / Math.sqrt(values[axis]),
  );
}

/** `df` is the number of contrasts that are independent. */
export function planContrasts(
  models: LinearModels,
  given: readonly Contrast[],
  isApproximate: boolean,
): Omit<ContrastInput, 'source' | 'unscaledErrors'> & { df: number } {
  const { design, source } = models;
  const contrasts = given.map(({ weights }) => Float64Array.from(weights));
  const reduced = nullModelMatrix(
    design.modelMatrix,
    given.map(({ weights }) => weights),
  );
  const whitening = isApproximate ? whiteningOf(source, contrasts) : undefined;
  const df = whitening?.columns ?? design.modelMatrix.columns - reduced.columns;
  return { contrasts, nullLayout: createLayout(reduced), whitening, df };
}
