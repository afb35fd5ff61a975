// The largest eigenvalues of a positive semidefinite matrix that is known only by its products, by
// Lanczos' method with full reorthogonalization (Golub and Van Loan, section 10.1).
import { takeTurns } from '../take-turns.js';
import { addMultiple, denseMatrix } from './dense-matrix.js';
import { dot } from './moments.js';
import { lengthFrom } from './qr.js';
import { Random } from './random.js';
import { type Eigensystem, symmetricEigen, withLargestPositive } from './symmetric-eigen.js';

export interface LeadingEigenOptions {
  /** The number of rows. */
  readonly size: number;
  readonly count: number;
  /** Of each eigenvector's residual, as a share of the largest eigenvalue. */
  readonly tolerance?: number;
  readonly signal?: AbortSignal;
}

/** A vector that shrinks by this much lies in the span of those before it. */
const EXHAUSTED = 1e-12;

/** Takes out its part along each of the axes, twice for the sake of rounding. Returns what length is left. */
function orthogonalize(vector: Float64Array, axes: readonly Float64Array[]): number {
  for (const axis of [...axes, ...axes]) addMultiple(vector, axis, -dot(vector, axis));
  return lengthFrom(vector);
}

export async function leadingEigen(
  times: (vector: Float64Array) => Float64Array,
  { size, count, tolerance = 1e-10, signal }: LeadingEigenOptions,
): Promise<Eigensystem> {
  const pause = takeTurns(signal);
  const random = new Random(1);
  const axes: Float64Array[] = [];
  const [diagonal, beside]: number[][] = [[], []];
  let next: Float64Array = new Float64Array(size);
  for (let length = 0, checkAt = count + 4; ;) {
    if (length === 0) {
      next = next.map(() => random.normal());
      length = orthogonalize(next, axes);
    }
    const axis = next.map((value) => value / length);
    const steps = axes.push(axis);
    next = times(axis);
    diagonal.push(dot(next, axis));
    length = orthogonalize(next, axes);
    if (length <= EXHAUSTED * Math.max(...diagonal)) length = 0;
    beside.push(length);
    await pause();
    if (steps < Math.min(size, checkAt)) continue;
    checkAt = steps * 1.25;
    const { values, vectors } = symmetricEigen(
      denseMatrix(steps, steps, (row, at) =>
        row === at ? diagonal[at] : Math.abs(row - at) === 1 ? beside[Math.min(row, at)] : 0,
      ),
    );
    const leading = vectors.slice(0, count);
    const isRough = (shares: Float64Array): boolean =>
      length * Math.abs(shares[steps - 1]) > tolerance * values[0];
    if (steps < size && leading.some(isRough)) continue;
    const combine = (shares: Float64Array): Float64Array => {
      const vector = new Float64Array(size);
      axes.forEach((each, at) => {
        addMultiple(vector, each, shares[at]);
      });
      return withLargestPositive(vector);
    };
    return { values: values.slice(0, count), vectors: leading.map(combine) };
  }
}

/** The product with A'A, where A has rows of `size` values, one after another, each times any scale. */
export function timesGram(
  rows: Float64Array,
  size: number,
  scales?: Float64Array,
): (vector: Float64Array) => Float64Array {
  return (vector) => {
    const product = new Float64Array(size);
    for (let start = 0, row = 0; start < rows.length; start += size, row++) {
      let factor = 0;
      for (let at = 0; at < size; at++) factor += rows[start + at] * vector[at];
      if (scales) factor *= scales[row] * scales[row];
      for (let at = 0; at < size; at++) product[at] += factor * rows[start + at];
    }
    return product;
  };
}
