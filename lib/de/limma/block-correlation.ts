// The correlation within blocks that all genes share, as limma's duplicateCorrelation (Smyth,
// Michaud and Scott 2005): each gene's REML estimate, and their trimmed mean on Fisher's scale.
import { positionsByKey } from '../../lists-by-key.js';
import { brentMinimum } from '../../math/brent-minimum.js';
import { BlockedLeastSquares } from '../../model/blocked-least-squares.js';
import type { Kernel } from '../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../parallel/run-kernel.js';
import { missingValues } from '../../parallel/shared-arrays.js';
import { trimmedMeanInPlace } from '../../math/trimmed-mean.js';
import { ExpressionReader, type ExpressionSource } from './expression-reader.js';

const TRIM = 0.15;
/** Observed in limma: estimates stay this far from the ends of the possible range. */
const MARGIN = 0.01;

/** On Fisher's scale. */
const STRIDE = 0.25;

interface Input {
  readonly source: ExpressionSource;
  readonly ofSample: readonly number[];
}

/** Below this, the correlation matrix of the largest block is not positive definite. */
export function leastCorrelation(ofSample: readonly number[]): number {
  return 1 / (1 - Math.max(...[...positionsByKey(ofSample).values()].map(({ length }) => length)));
}

/** With few blocks there can be a minimum on either side. limma is observed to go downhill from 0. */
function nearestMinimum(objective: (z: number) => number, low: number, high: number): number {
  let height = objective(0);
  // A gene that the design fits exactly has no likelihood.
  if (!Number.isFinite(height)) return NaN;
  const end = objective(1e-4) < height ? high : low;
  let [behind, here] = [0, 0];
  for (;;) {
    const ahead = Math.sign(end) * Math.min(Math.abs(here) + STRIDE, Math.abs(end));
    const next = ahead === end ? Infinity : objective(ahead);
    if (!(next < height))
      return brentMinimum(objective, Math.min(behind, ahead), Math.max(behind, ahead));
    [behind, here, height] = [here, ahead, next];
  }
}

export const correlationKernel: Kernel<Input, { estimates: Float64Array }> = {
  location: 'de/limma/block-correlation.js#correlationKernel',
  prepare({ source, ofSample }, { estimates }) {
    const reader = new ExpressionReader(source);
    const model = new BlockedLeastSquares(source.layout, { ofSample, correlation: 0 });
    const [low, high] = [Math.min(0, leastCorrelation(ofSample) + MARGIN), 1 - MARGIN].map(
      Math.atanh,
    );
    const deviance = (z: number): number => model.restrictedDeviance(Math.tanh(z));
    return (gene) => {
      reader.read(gene);
      model.weigh(reader.weights);
      model.load(reader.values);
      estimates[gene] = nearestMinimum(deviance, low, high);
    };
  },
};

export async function estimateCorrelation(input: Input, options: ComputeOptions): Promise<number> {
  const items = input.source.rows.length;
  const output = { estimates: missingValues(items) };
  const run = { stage: 'Estimating the correlation within blocks', items, input, output };
  const known = (await runKernel(correlationKernel, run, options)).estimates.filter(
    Number.isFinite,
  );
  return known.length > 0 ? Math.tanh(trimmedMeanInPlace(known, TRIM)) : 0;
}
