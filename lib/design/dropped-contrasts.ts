import { invalidOption } from '../errors.js';
import { conditionColumns } from '../math/conditioning.js';
import { columnOf, multiply } from '../math/dense-matrix.js';
import { QrDecomposition } from '../math/qr.js';
import { checkIsDesign } from './checks.js';
import { unitWeights } from './contrast-names.js';
import { describeWeights } from './describe-contrast.js';
import type { Contrast, Design } from './design.js';
import { checkIndependent } from './repeated-measures.js';

/** A smaller share of a column is rounding error. */
const NEGLIGIBLE = 1e-7;

function lengthOf(values: Float64Array): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0));
}

/** Each column of the reduced design, as a combination of the full one's columns at unit length. */
function reducedInFull(design: Design, reduced: Design, lengths: readonly number[]): number[][] {
  const { matrix, transform } = conditionColumns(design.modelMatrix);
  const conditioned = conditionColumns(reduced.modelMatrix).matrix;
  let qr: QrDecomposition | undefined;
  return reduced.coefficients.map((name, at) => {
    const column = columnOf(reduced.modelMatrix, at);
    // Most columns are simply shared, which spares a decomposition where there are hundreds.
    const shared = design.coefficients.indexOf(name);
    if (
      shared >= 0 &&
      columnOf(design.modelMatrix, shared).every((value, row) => value === column[row])
    ) {
      return unitWeights(design, shared);
    }
    qr ??= new QrDecomposition(matrix);
    const length = lengthOf(column);
    const centred = columnOf(conditioned, at);
    if (lengthOf(qr.residuals(centred)) > NEGLIGIBLE * lengthOf(centred)) {
      throw invalidOption(
        `The reduced design '${reduced.formula}' is not nested in '${design.formula}': its column ` +
          `'${name}' is no part of the full design. Make it by removing terms from the full one.`,
      );
    }
    const { data } = multiply(transform, {
      rows: matrix.columns,
      columns: 1,
      data: qr.solve(column),
    });
    return Array.from(data, (weight, own) => (weight * lengths[own]) / length);
  });
}

/** Gauss-Jordan elimination in place. Returns each row's leading column. */
function reduceRows(rows: number[][]): number[] {
  const leading: number[] = [];
  for (let column = 0; column < rows[0].length && leading.length < rows.length; column++) {
    const top = leading.length;
    const sizes = rows.map((row, at) => (at < top ? 0 : Math.abs(row[column])));
    const best = sizes.indexOf(Math.max(...sizes));
    if (sizes[best] < NEGLIGIBLE) continue;
    const pivot = rows[best].map((value) => value / rows[best][column]);
    rows[best] = rows[top];
    rows.forEach((row, at) => {
      if (at === top) rows[at] = pivot;
      else if (row[column] !== 0)
        rows[at] = row.map((value, own) => value - row[column] * pivot[own]);
    });
    leading.push(column);
  }
  return leading;
}

/**
 * Independent contrasts that are all zero exactly when the reduced design holds, for F and
 * likelihood-ratio tests. Where it just omits columns, they are those coefficients.
 */
export function droppedContrasts(design: Design, reduced: Design): Contrast[] {
  checkIsDesign(design);
  checkIsDesign(reduced);
  if (JSON.stringify(design.sampleNames) !== JSON.stringify(reduced.sampleNames)) {
    throw invalidOption(
      'The full and the reduced design must be of the same samples, in the same order.',
    );
  }
  const lengths = design.coefficients.map((_, at) => lengthOf(columnOf(design.modelMatrix, at)));
  const rows = reducedInFull(design, reduced, lengths);
  if (rows.length === lengths.length) {
    throw invalidOption(
      `The reduced design '${reduced.formula}' is the same model as '${design.formula}', ` +
        'so there is nothing to test. Remove the terms that are to be tested.',
    );
  }
  const leading = reduceRows(rows);
  return lengths.flatMap((length, free) => {
    if (leading.includes(free)) return [];
    const weights = unitWeights(design, free);
    leading.forEach((column, row) => {
      if (Math.abs(rows[row][free]) < NEGLIGIBLE) return;
      weights[column] = Number(((-rows[row][free] * lengths[column]) / length).toPrecision(12));
    });
    checkIndependent(design, weights);
    return [{ ...describeWeights(design, weights), weights, coefficients: design.coefficients }];
  });
}
