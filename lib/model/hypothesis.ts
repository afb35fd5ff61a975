import { conditionColumns } from '../math/conditioning.js';
import { columnOf, type DenseMatrix, denseMatrix } from '../math/dense-matrix.js';
import { QrDecomposition } from '../math/qr.js';

/** A contrast that shrinks by this much follows from those before it. */
const DEPENDENCE = 1e-9;

function positionOfLargest(weights: readonly number[]): number {
  const sizes = weights.map(Math.abs);
  return sizes.indexOf(Math.max(...sizes));
}

/**
 * The model matrix under which all the contrasts are zero. Each eliminates one coefficient, which
 * unlike a rotation keeps the matrix sparse and equal rows exactly equal.
 */
export function nullModelMatrix(
  modelMatrix: DenseMatrix,
  contrasts: readonly (readonly number[])[],
): DenseMatrix {
  if (contrasts.length === 0) return modelMatrix;
  const [weights, ...others] = contrasts;
  const pivot = positionOfLargest(weights);
  const eliminate = (row: ArrayLike<number>, column: number): number =>
    row[column] - (weights[column] / weights[pivot]) * row[pivot];
  const kept = [...weights.keys()].filter((column) => column !== pivot);
  const { rows, data } = modelMatrix;
  const rowsOfModel = Array.from({ length: rows }, (_, row) =>
    weights.map((_, column) => data[column * rows + row]),
  );
  const reduced = denseMatrix(rows, kept.length, (row, at) =>
    eliminate(rowsOfModel[row], kept[at]),
  );
  const remaining = others.flatMap((other) => {
    const rest = kept.map((column) => eliminate(other, column));
    const noise = DEPENDENCE * Math.abs(other[positionOfLargest(other)]);
    return rest.some((weight) => Math.abs(weight) > noise) ? [rest] : [];
  });
  return nullModelMatrix(reduced, remaining);
}

/**
 * What a contrast of 1 adds to each sample's log mean, less whatever the null model can absorb,
 * so that it stays small.
 */
export function unitShift(modelMatrix: DenseMatrix, weights: readonly number[]): Float64Array {
  const pivot = positionOfLargest(weights);
  const shift = columnOf(modelMatrix, pivot).map((value) => value / weights[pivot]);
  const { matrix } = conditionColumns(nullModelMatrix(modelMatrix, [weights]));
  return new QrDecomposition(matrix).residuals(shift);
}
