// Columns whose combinations are smooth curves in x. They are those of R's ns and poly.
import { denseMatrix } from './dense-matrix.js';
import { dot } from './moments.js';
import { QrDecomposition } from './qr.js';

/** Gives each column's value at any x within the range of the data. */
export type CurveBasis = (x: number) => number[];

const CUBIC = 4;

/** The B-splines of this order at x, or their derivatives, by the recurrences of de Boor (1978). */
function bSplines(knots: readonly number[], x: number, order: number, derivative = 0): number[] {
  if (order === 1) {
    const end = knots[knots.length - 1];
    const holds = (from: number, to: number): boolean =>
      x < end ? from <= x && x < to : from < end && to === end;
    return knots.slice(1).map((to, at) => Number(holds(knots[at], to)));
  }
  const lower = bSplines(knots, x, order - 1, Math.max(0, derivative - 1)).map(
    (value, at) => value && value / (knots[at + order - 1] - knots[at]),
  );
  return lower
    .slice(1)
    .map((next, at) =>
      derivative > 0
        ? (order - 1) * (lower[at] - next)
        : (x - knots[at]) * lower[at] + (knots[at + order] - x) * next,
    );
}

/**
 * Cubic splines that are zero at `least` and have no curvature at either end (Hastie 1992).
 * There is one more than there are `inner` knots.
 */
export function naturalSplineBasis(
  [least, most]: readonly number[],
  inner: readonly number[],
): CurveBasis {
  const repeated = (end: number): number[] => new Array<number>(CUBIC).fill(end);
  const knots = [...repeated(least), ...inner, ...repeated(most)];
  // The first B-spline is the only one that is not zero at the start.
  const splinesAt = (x: number, derivative = 0): number[] =>
    bSplines(knots, x, CUBIC, derivative).slice(1);
  const curvatures = [least, most].map((end) => splinesAt(end, 2));
  const constraints = new QrDecomposition(
    denseMatrix(curvatures[0].length, 2, (spline, end) => curvatures[end][spline]),
  );
  return (x) => Array.from(constraints.rotate(Float64Array.from(splinesAt(x))).subarray(2));
}

/**
 * Polynomials of degree 1 and up that are orthonormal over these values, and orthogonal to a
 * constant, by the three-term recurrence of Forsythe (1957).
 */
export function orthogonalPolynomials(values: readonly number[], degree: number): CurveBasis {
  const centres: number[] = [];
  const squares = [values.length];
  const monicAt = (x: number): number[] => {
    const terms = [1];
    for (const [at, centre] of centres.entries()) {
      const earlier = at > 0 ? (squares[at] / squares[at - 1]) * terms[at - 1] : 0;
      terms.push((x - centre) * terms[at] - earlier);
    }
    return terms;
  };
  const squaresOfLast = (): Float64Array =>
    Float64Array.from(values, (x) => monicAt(x)[centres.length] ** 2);
  while (centres.length < degree) {
    centres.push(dot(squaresOfLast(), Float64Array.from(values)) / squares[centres.length]);
    squares.push(squaresOfLast().reduce((total, square) => total + square));
  }
  return (x) =>
    monicAt(x)
      .map((term, at) => term / Math.sqrt(squares[at]))
      .slice(1);
}
