import { takeTurns } from '../../../take-turns.js';
import { columnOf, type DenseMatrix } from '../../../math/dense-matrix.js';
import { sum } from '../../../math/moments.js';
import { SplineMaximum } from '../../../math/spline-maximum.js';

const GENES_PER_TURN = 2048;

/** Dispersions at even steps of their logarithm, between which likelihoods are interpolated. */
export class DispersionGrid {
  readonly dispersions: Float64Array;
  private readonly spline: SplineMaximum;
  private readonly logStep: number;

  /** From `centre` halved `doublings` times to `centre` doubled as often. */
  constructor(centre: number, doublings: number, points: number) {
    const step = (2 * doublings) / (points - 1);
    this.logStep = step * Math.LN2;
    this.dispersions = Float64Array.from(
      { length: points },
      (_, at) => centre * 2 ** (at * step - doublings),
    );
    this.spline = new SplineMaximum(points);
  }

  /** The dispersion with the greatest likelihood over all genes. */
  maximizeTotal(likelihoods: DenseMatrix): number {
    return this.maximize(this.dispersions.map((_, at) => sum(columnOf(likelihoods, at))));
  }

  /** For each gene, the dispersion with the greatest likelihood. */
  async maximizeEach(
    { rows, columns, data }: DenseMatrix,
    signal: AbortSignal | undefined,
  ): Promise<Float64Array> {
    const pause = takeTurns(signal);
    const best = new Float64Array(rows);
    const values = new Float64Array(columns);
    const maximizeFrom = (first: number): void => {
      for (let gene = first; gene < Math.min(rows, first + GENES_PER_TURN); gene++) {
        for (let at = 0; at < columns; at++) values[at] = data[at * rows + gene];
        best[gene] = this.maximize(values);
      }
    };
    for (let first = 0; first < rows; first += GENES_PER_TURN) {
      maximizeFrom(first);
      await pause();
    }
    return best;
  }

  private maximize(likelihoods: Float64Array): number {
    return this.dispersions[0] * Math.exp(this.logStep * this.spline.locate(likelihoods));
  }
}
