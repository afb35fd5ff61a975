// How large a gene's contrasts are beside their noise, before the residual variance is known.
import type { Contrast } from '../../design/design.js';
import { conditionColumns } from '../../math/conditioning.js';
import { columnOf, type DenseMatrix, denseMatrix } from '../../math/dense-matrix.js';
import { dot } from '../../math/moments.js';
import { QrDecomposition } from '../../math/qr.js';
import { nullModelMatrix } from '../hypothesis.js';
import { createGeneReader, type ExpressionSource } from './gene-reader.js';
import { LeastSquares } from './least-squares.js';
import { type SparseLayout, sparseLayout } from './sparse-layout.js';

export interface ContrastInput {
  readonly source: ExpressionSource;
  readonly unscaledErrors: DenseMatrix;
  readonly contrasts: readonly Float64Array[];
  /** The model in which all the contrasts are zero. */
  readonly nullLayout: SparseLayout;
  /** Only for limma's approximation. Its columns turn the t-statistics into uncorrelated ones. */
  readonly whitening?: DenseMatrix;
}

/** Both are for a residual variance of 1. */
export interface ContrastMeasures {
  /** The standard error of one contrast. */
  error(gene: number, contrast: Float64Array): number;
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
  const reader = createGeneReader(source);
  const [full, reduced] = [source.layout, nullLayout].map((layout) => new LeastSquares(layout));
  const used = contrasts[0].findIndex(Boolean);
  const isCoefficient = contrasts[0].filter(Boolean).length === 1;
  return {
    error(gene, contrast) {
      if (isCoefficient)
        return Math.abs(contrast[used]) * unscaledErrors.data[used * source.genes + gene];
      reader.read(gene);
      full.factor(reader.weights);
      return Math.sqrt(full.contrastVariance(contrast));
    },
    squares(gene) {
      const { values, weights } = reader;
      reader.read(gene);
      full.factor(weights);
      reduced.factor(weights);
      return Math.max(0, reduced.solve(values, weights) - full.solve(values, weights));
    },
  };
}

/**
 * limma's contrasts.fit does not fit each gene again. It combines the gene's own standard errors
 * with the correlations that the coefficients would have without weights.
 */
function approximateMeasures(input: ContrastInput, whitening: DenseMatrix): ContrastMeasures {
  const { source, unscaledErrors, contrasts } = input;
  const unweighted = new LeastSquares(source.layout);
  const plainErrors = contrasts[0].map((_, at, { length }) =>
    Math.sqrt(unweighted.contrastVariance(new Float64Array(length).fill(1, at, at + 1))),
  );
  const axes = Array.from({ length: whitening.columns }, (_, axis) => columnOf(whitening, axis));
  const error = (gene: number, contrast: Float64Array): number => {
    const scaled = contrast.map(
      (weight, at) => (weight * unscaledErrors.data[at * source.genes + gene]) / plainErrors[at],
    );
    return Math.sqrt(unweighted.contrastVariance(scaled));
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
function whiteningOf(modelMatrix: DenseMatrix, contrasts: readonly Float64Array[]): DenseMatrix {
  const { rows } = modelMatrix;
  const { matrix, transform } = conditionColumns(modelMatrix);
  const decomposition = new QrDecomposition(matrix);
  const units = (length: number): Float64Array[] =>
    Array.from({ length }, (_, at) => new Float64Array(length).fill(1, at, at + 1));
  const influences = units(rows).map((unit) => decomposition.solve(unit));
  const directions = contrasts.map((contrast) => {
    const weights = contrast.map((_, at) => dot(contrast, columnOf(transform, at)));
    const direction = Float64Array.from(influences, (influence) => dot(influence, weights));
    return direction.map((value) => value / Math.hypot(...direction));
  });
  const span = new QrDecomposition(
    denseMatrix(rows, contrasts.length, (row, at) => directions[at][row]),
  );
  for (const direction of directions) span.rotate(direction);
  const coordinates = new QrDecomposition(
    denseMatrix(contrasts.length, span.rank, (contrast, axis) => directions[contrast][axis]),
  );
  const solutions = units(contrasts.length).map((unit) => coordinates.solve(unit));
  return denseMatrix(contrasts.length, span.rank, (contrast, axis) => solutions[contrast][axis]);
}

/** `df` is the number of contrasts that are independent. */
export function planContrasts(
  modelMatrix: DenseMatrix,
  given: readonly Contrast[],
  isApproximate: boolean,
): Omit<ContrastInput, 'source' | 'unscaledErrors'> & { df: number } {
  const contrasts = given.map(({ weights }) => Float64Array.from(weights));
  const reduced = nullModelMatrix(
    modelMatrix,
    given.map(({ weights }) => weights),
  );
  const whitening = isApproximate ? whiteningOf(modelMatrix, contrasts) : undefined;
  const df = whitening?.columns ?? modelMatrix.columns - reduced.columns;
  return { contrasts, nullLayout: sparseLayout(reduced), whitening, df };
}
