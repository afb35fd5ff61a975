import { intervalOf } from './order-statistics.js';

/**
 * The cubic spline of Forsythe, Malcolm and Moler (1977) through four or more points, as R's
 * splinefun. Each end piece has the third derivative of the cubic through the four nearest points.
 * One spline can be fitted again and again at the same x, without allocating.
 */
export class CubicSpline {
  private readonly widths: Float64Array;
  /** The reciprocals of the pivots of the tridiagonal system, which depend only on x. */
  private readonly pivots: Float64Array;
  /** A sixth of the second derivative at each point. */
  private readonly bends: Float64Array;
  private y: Float64Array;

  /** x must ascend. */
  constructor(private readonly x: Float64Array) {
    const widths = (this.widths = x.slice(1).map((right, at) => right - x[at]));
    const pivots = (this.pivots = new Float64Array(x.length).fill(-1 / widths[0]));
    for (let at = 1; at < x.length; at++) {
      const diagonal = at < widths.length ? 2 * (widths[at - 1] + widths[at]) : -widths[at - 1];
      pivots[at] = 1 / (diagonal - widths[at - 1] ** 2 * pivots[at - 1]);
    }
    this.bends = new Float64Array(x.length);
    this.y = new Float64Array(x.length);
  }

  fit(y: Float64Array): this {
    const { widths, pivots, bends } = this;
    const last = widths.length;
    this.y = y;
    for (let at = 1; at < last; at++) {
      bends[at] = (y[at + 1] - y[at]) / widths[at] - (y[at] - y[at - 1]) / widths[at - 1];
    }
    bends[0] = this.thirdDifference(0) * widths[0] ** 2;
    bends[last] = -this.thirdDifference(last - 3) * widths[last - 1] ** 2;
    for (let at = 0; at < last; at++) bends[at + 1] -= widths[at] * pivots[at] * bends[at];
    bends[last] *= pivots[last];
    for (let at = last - 1; at >= 0; at--) {
      bends[at] = (bends[at] - widths[at] * bends[at + 1]) * pivots[at];
    }
    return this;
  }

  /** The end pieces go on beyond the points. */
  valueAt(position: number): number {
    const { x } = this;
    const left = intervalOf(x, position);
    return this.valueInPiece(left, position - x[left]);
  }

  /** The position of the maximum that is next to the highest point. */
  peak(): number {
    const { x, y, widths, bends } = this;
    let best = 0;
    for (let at = 1; at < y.length; at++) if (y[at] > y[best]) best = at;
    let position = x[best];
    let height = y[best];
    for (let left = Math.max(0, best - 1); left <= Math.min(best, x.length - 2); left++) {
      const linear = this.slopeAt(left);
      const square = 3 * bends[left];
      const cube = (bends[left + 1] - bends[left]) / widths[left];
      // The root of the slope at which the curve is concave, in the form that does not cancel.
      const root = Math.sqrt(square * square - 3 * cube * linear);
      const step = square > 0 ? -(square + root) / (3 * cube) : linear / (root - square);
      const value = this.valueInPiece(left, step);
      if (step > 0 && step < widths[left] && value > height) {
        position = x[left] + step;
        height = value;
      }
    }
    return position;
  }

  /** The leading coefficient of the cubic through four points, while `bends` holds changes of slope. */
  private thirdDifference(start: number): number {
    const { x, bends } = this;
    const first = bends[start + 1] / (x[start + 2] - x[start]);
    const second = bends[start + 2] / (x[start + 3] - x[start + 1]);
    return (second - first) / (x[start + 3] - x[start]);
  }

  private slopeAt(at: number): number {
    const { y, widths, bends } = this;
    return (y[at + 1] - y[at]) / widths[at] - widths[at] * (2 * bends[at] + bends[at + 1]);
  }

  private valueInPiece(left: number, step: number): number {
    const { y, widths, bends } = this;
    const cube = (bends[left + 1] - bends[left]) / widths[left];
    return y[left] + step * (this.slopeAt(left) + step * (3 * bends[left] + step * cube));
  }
}
