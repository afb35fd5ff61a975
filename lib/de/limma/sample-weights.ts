// A weight for each sample, from how well it follows the design in all genes: limma's arrayWeights.
// The samples' log variances are updated by one step of REML scoring for each gene in turn, with the
// information of all genes so far (Ritchie et al. 2006).
import { mean } from '../../math/moments.js';
import { LeastSquares } from '../../model/least-squares.js';
import { mapInTurns } from '../../parallel/map-in-turns.js';
import type { ComputeOptions } from '../../parallel/run-kernel.js';
import { ExpressionReader, type ExpressionSource } from './expression-reader.js';

/** The start counts for this many genes with equal variances: limma's prior.n. */
const PRIOR_GENES = 10;
/** Observed in limma: a gene with a smaller residual variance is passed over. */
const NO_VARIANCE = 1e-15;
const NEGLIGIBLE_STEP = 1e-11;
/** With more samples, the part of the information that is not diagonal moves no weight by 1e-6. */
const MOST_COUPLED = 64;

/**
 * The sum over genes of diag(a) - aa' / sum(a), where a is 1 less each sample's leverage. The second
 * term is for the gene's own variance, which is estimated too.
 */
class Information {
  private readonly diagonal: Float64Array;
  private readonly coupling: Float64Array;
  private readonly change: Float64Array;

  constructor(samples: number) {
    this.diagonal = new Float64Array(samples).fill(PRIOR_GENES);
    this.coupling = new Float64Array(samples > MOST_COUPLED ? 0 : samples * samples);
    this.change = new Float64Array(samples);
  }

  add(shares: Float64Array, total: number): void {
    const { diagonal, coupling } = this;
    for (let at = 0; at < shares.length; at++) diagonal[at] += shares[at];
    for (let row = 0, at = 0; at < coupling.length; row++) {
      const factor = shares[row] / total;
      for (let column = 0; column < shares.length; column++)
        coupling[at++] += factor * shares[column];
    }
  }

  /** For scores that add up to zero, the diagonal alone nearly solves it, so a few rounds finish. */
  solve(scores: Float64Array, step: Float64Array): void {
    const { diagonal, coupling, change } = this;
    step.fill(0);
    change.set(scores);
    for (;;) {
      for (let at = 0; at < step.length; at++) change[at] /= diagonal[at];
      const centre = mean(change);
      let largest = 0;
      for (let at = 0; at < step.length; at++) {
        step[at] += change[at] - centre;
        largest = Math.max(largest, Math.abs(change[at] - centre));
      }
      if (coupling.length === 0 || !(largest > NEGLIGIBLE_STEP)) return;
      for (let row = 0, at = 0; row < step.length; row++) {
        let left = scores[row] - diagonal[row] * step[row];
        for (let column = 0; column < step.length; column++) left += coupling[at++] * step[column];
        change[row] = left;
      }
    }
  }
}

/** They multiply the source's weights, and their product is 1. */
export async function estimateSampleWeights(
  source: ExpressionSource,
  { signal, onProgress }: ComputeOptions,
): Promise<Float64Array> {
  const { cellOfSample, columns, cells } = source.layout;
  const samples = cellOfSample.length;
  const reader = new ExpressionReader(source);
  const model = new LeastSquares(source.layout);
  const information = new Information(samples);
  const [logVariances, weights, shares, scores, step] = Array.from(
    { length: 5 },
    () => new Float64Array(samples),
  );
  const cellVariances = new Float64Array(cells);
  const learnFrom = (gene: number): number => {
    const { values } = reader;
    reader.read(gene);
    for (let at = 0; at < samples; at++)
      weights[at] = reader.weights[at] * Math.exp(-logVariances[at]);
    const isDetermined = model.weigh(weights) === columns;
    const variance = model.residualSquares(values) / (samples - columns);
    if (!isDetermined || variance < NO_VARIANCE) return variance;
    model.equations.cellVariances(cellVariances);
    for (let at = 0; at < samples; at++) {
      const residual = values[at] - model.fitted[cellOfSample[at]];
      shares[at] = 1 - weights[at] * cellVariances[cellOfSample[at]];
      scores[at] = (weights[at] * residual * residual) / variance - shares[at];
    }
    information.add(shares, samples - columns);
    information.solve(scores, step);
    for (let at = 0; at < samples; at++) logVariances[at] += step[at];
    return variance;
  };
  const total = source.rows.length;
  onProgress?.({ stage: 'Estimating sample weights', done: 0, total });
  await mapInTurns(total, learnFrom, signal);
  return logVariances.map((value) => Math.exp(-value));
}
