// Householder reduction, then QR steps with Wilkinson's shift (Golub and Van Loan, section 8.3).
import { addMultiple, columnOf, type DenseMatrix, denseMatrix } from './dense-matrix.js';

export interface Eigensystem {
  /** In descending order. */
  readonly values: Float64Array;
  /** Of unit length, each with its largest element positive. */
  readonly vectors: readonly Float64Array[];
}

interface Tridiagonal {
  readonly diagonal: Float64Array;
  /** Element k joins rows k and k + 1. */
  readonly beside: Float64Array;
  readonly basis: DenseMatrix;
}

/** Elements this close in size count as tied, so that rounding cannot decide a vector's sign. */
const TIE = 1 - 1e-8;

/** The product of a matrix's columns from `start` on with a vector. */
function timesVector(matrix: DenseMatrix, vector: Float64Array, start: number): Float64Array {
  const product = new Float64Array(matrix.rows);
  for (let at = start; at < matrix.columns; at++) {
    addMultiple(product, columnOf(matrix, at), vector[at]);
  }
  return product;
}

function tridiagonalize(matrix: DenseMatrix): Tridiagonal {
  const size = matrix.rows;
  const work = { ...matrix, data: matrix.data.slice() };
  const basis = denseMatrix(size, size, (row, column) => +(row === column));
  const beside = new Float64Array(size);
  for (let step = 0, next = 1; next < size; step++, next++) {
    const normal = columnOf(work, step).slice().fill(0, 0, next);
    const length = Math.hypot(...normal);
    if (length === 0) continue;
    beside[step] = normal[next] > 0 ? -length : length;
    normal[next] -= beside[step];
    const scale = Math.SQRT2 / Math.hypot(...normal);
    for (let at = next; at < size; at++) normal[at] *= scale;
    const image = timesVector(work, normal, next);
    addMultiple(image, normal, -normal.reduce((sum, value, at) => sum + value * image[at], 0) / 2);
    const turned = timesVector(basis, normal, next);
    for (let at = next; at < size; at++) {
      addMultiple(columnOf(work, at), normal, -image[at]);
      addMultiple(columnOf(work, at), image, -normal[at]);
      addMultiple(columnOf(basis, at), turned, -normal[at]);
    }
  }
  return { diagonal: beside.map((_, at) => work.data[at * size + at]), beside, basis };
}

function rotateColumns({ rows, data }: DenseMatrix, first: number, cos: number, sin: number): void {
  for (let at = first * rows; at < (first + 1) * rows; at++) {
    const left = data[at];
    data[at] = cos * left + sin * data[at + rows];
    data[at + rows] = cos * data[at + rows] - sin * left;
  }
}

/** One implicitly shifted step on the rows from `first` to `last`. */
function chaseBulge({ diagonal, beside, basis }: Tridiagonal, first: number, last: number): void {
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const corner = beside[last - 1];
  const shift =
    diagonal[last] - corner * (corner / (half + (half < 0 ? -1 : 1) * Math.hypot(half, corner)));
  let kept = diagonal[first] - shift;
  let bulge = beside[first];
  for (let at = first; at < last; at++) {
    const length = Math.hypot(kept, bulge);
    const [cos, sin] = length === 0 ? [1, 0] : [kept / length, bulge / length];
    if (at > first) beside[at - 1] = length;
    const [upper, lower, link] = [diagonal[at], diagonal[at + 1], beside[at]];
    diagonal[at] = cos * cos * upper + 2 * cos * sin * link + sin * sin * lower;
    diagonal[at + 1] = upper + lower - diagonal[at];
    kept = beside[at] = cos * sin * (lower - upper) + (cos * cos - sin * sin) * link;
    if (at + 1 < last) {
      bulge = sin * beside[at + 1];
      beside[at + 1] *= cos;
    }
    rotateColumns(basis, at, cos, sin);
  }
}

export function withLargestPositive(vector: Float64Array): Float64Array {
  const largest = Math.max(...vector.map(Math.abs));
  const sign = Math.sign(vector.find((value) => Math.abs(value) >= TIE * largest) ?? 1);
  return vector.map((value) => sign * value);
}

/** The matrix must be symmetric and finite. */
export function symmetricEigen(matrix: DenseMatrix): Eigensystem {
  const form = tridiagonalize(matrix);
  const { diagonal, beside, basis } = form;
  const negligible = Number.EPSILON * Math.hypot(...diagonal, ...beside);
  for (let last = matrix.rows - 1; last > 0;) {
    let first = last;
    while (first > 0 && Math.abs(beside[first - 1]) > negligible) first--;
    if (first === last) last--;
    else chaseBulge(form, first, last);
  }
  const order = [...diagonal.keys()].sort((a, b) => diagonal[b] - diagonal[a]);
  return {
    values: Float64Array.from(order, (at) => diagonal[at]),
    vectors: order.map((at) => withLargestPositive(columnOf(basis, at))),
  };
}
