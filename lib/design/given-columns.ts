// Columns of a model matrix that come as numbers, and not from a formula.
import { columnsOf, matrixOfColumns } from '../math/dense-matrix.js';
import type { Contrast, Covariate, Design } from './design.js';
import { backticked } from './r-names.js';

export function formulaWith(formula: string, covariates: readonly Covariate[]): string {
  return [formula, ...covariates.map(({ name }) => backticked(name))].join(' + ');
}

/** The design with a further column for each covariate. Its rank is for the caller to check. */
export function withCovariates(design: Design, covariates: readonly Covariate[]): Design {
  const { rows, columns } = design.modelMatrix;
  const names = covariates.map(({ name }) => name);
  const terms = names.map((name, at) => ({
    label: name,
    variables: [name],
    columns: [columns + at],
  }));
  return {
    ...design,
    formula: formulaWith(design.formula, covariates),
    coefficients: [...design.coefficients, ...names],
    modelMatrix: matrixOfColumns(rows, [
      ...columnsOf(design.modelMatrix),
      ...covariates.map(({ values }) => values),
    ]),
    terms: [...design.terms, ...terms],
    variables: [...design.variables, ...covariates],
    columnParts: [...design.columnParts, ...names.map((variable) => [{ variable }])],
  };
}

/** The same contrast, in a design that {@link withCovariates} has made of its own. */
export function contrastIn({ coefficients }: Design, contrast: Contrast): Contrast {
  return {
    ...contrast,
    coefficients,
    weights: coefficients.map((_, at) => contrast.weights[at] ?? 0),
  };
}
