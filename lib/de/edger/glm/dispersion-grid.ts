import { CubicSpline } from '../../../math/cubic-spline.js';
import { columnOf, type DenseMatrix } from '../../../math/dense-matrix.js';
import { sum } from '../../../math/moments.js';
import { mapInTurns } from '../../../parallel/map-in-turns.js';

/** Dispersions at even steps of their logarithm, between which likelihoods are interpolated. */
export class DispersionGrid {
  readonly dispersions: Float64Array;
  private readonly spline: CubicSpline;

  /** From `centre` halved `doublings` times to `centre` doubled as often. */
  constructor(centre: number, doublings: number, points: number) {
    const step = (2 * doublings) / (points - 1);
    this.dispersions = Float64Array.from(
      { length: points },
      (_, at) => centre * 2 ** (at * step - doublings),
    );
    this.spline = new CubicSpline(this.dispersions.map((_, at) => at * step));
  }

  /** The dispersion with the greatest likelihood over all genes. */
  maximizeTotal(likelihoods: DenseMatrix): number {
    return this.maximize(this.dispersions.map((_, at) => sum(columnOf(likelihoods, at))));
  }

  /** For each gene, the dispersion with the greatest likelihood. */
  maximizeEach(
    { rows, columns, data }: DenseMatrix,
    signal: AbortSignal | undefined,
  ): Promise<Float64Array> {
    const values = new Float64Array(columns);
    const bestOf = (gene: number): number => {
      for (let at = 0; at < columns; at++) values[at] = data[at * rows + gene];
      return this.maximize(values);
    };
    return mapInTurns(rows, bestOf, signal);
  }

  private maximize(likelihoods: Float64Array): number {
    return this.dispersions[0] * 2 ** this.spline.fit(likelihoods).peak();
  }
}
