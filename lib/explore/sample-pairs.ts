// One figure for every pair of samples, which is where exploration spends its time.
import type { DenseMatrix } from '../math/dense-matrix.js';
import { selectInPlace } from '../math/order-statistics.js';
import { sampleView } from '../matrix/storage.js';
import type { Kernel } from '../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../parallel/run-kernel.js';
import { sharedFloats } from '../parallel/shared-arrays.js';

export interface PairMeasure {
  /** One sample after another. */
  readonly values: Float64Array;
  readonly samples: number;
  /** The inner product, or the sum of squared differences. */
  readonly kind: 'product' | 'squares';
  /** Sums only this many of the largest squared differences. */
  readonly top?: number;
}

type Measure = (a: Float64Array, b: Float64Array) => number;

/** Two running sums, since each addition has to wait for the one before it. */
function innerProduct(a: Float64Array, b: Float64Array): number {
  const odd = a.length % 2;
  let first = odd * a[0] * b[0];
  let second = 0;
  for (let at = odd; at < a.length; at += 2) {
    first += a[at] * b[at];
    second += a[at + 1] * b[at + 1];
  }
  return first + second;
}

export function squaredDistance(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) {
    const difference = a[at] - b[at];
    total += difference * difference;
  }
  return total;
}

/** Keeps candidates in a short buffer, and raises the bar for entry whenever that fills. */
function leadingSquares(top: number): Measure {
  const negated = new Float64Array(3 * top);
  return (a, b) => {
    let held = 0;
    let bar = 0;
    for (let at = 0; at < a.length; at++) {
      const difference = a[at] - b[at];
      if (difference * difference <= bar) continue;
      negated[held++] = -difference * difference;
      if (held < negated.length) continue;
      bar = -selectInPlace(negated, top - 1);
      held = top;
    }
    if (held > top) selectInPlace(negated, top - 1, held);
    return negated.subarray(0, Math.min(held, top)).reduce((total, value) => total - value, 0);
  };
}

export const pairKernel: Kernel<PairMeasure, { data: Float64Array }> = {
  location: 'explore/sample-pairs.js#pairKernel',
  prepare({ values, samples, kind, top = Infinity }, { data }) {
    const genes = values.length / samples;
    const squares = top < genes ? leadingSquares(top) : squaredDistance;
    const measure = kind === 'product' ? innerProduct : squares;
    return (sample) => {
      for (let other = 0; other <= sample; other++) {
        data[sample * samples + other] = data[other * samples + sample] = measure(
          sampleView(values, genes, sample),
          sampleView(values, genes, other),
        );
      }
    };
  },
};

export async function measurePairs(
  input: PairMeasure,
  options: ComputeOptions,
): Promise<DenseMatrix> {
  const { samples } = input;
  const output = { data: sharedFloats(samples * samples) };
  await runKernel(
    pairKernel,
    { stage: 'Comparing samples', items: samples, input, output },
    options,
  );
  return { rows: samples, columns: samples, data: new Float64Array(output.data) };
}
