// Reduces samples to the inner products of their quantile functions, which is all quantro needs.
import { sum } from '../math/moments.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { sampleView } from '../matrix/storage.js';
import { onOff, type OptionsOf, wholeNumber } from '../option-kinds.js';
import type { Kernel } from '../parallel/kernel.js';
import { COMPUTE_OPTIONS, runKernel } from '../parallel/run-kernel.js';
import { sharedFloats } from '../parallel/shared-arrays.js';
import { geneMeans } from './cell-values.js';
import { NEGLIGIBLE_SQUARES } from './groups.js';
import { sortSamples } from './quantile.js';

export const COMPARISON_OPTIONS = {
  /** Whether each sample's median is subtracted first, so that only shapes are compared (true). */
  subtractMedians: onOff,
  /** Compares only this many evenly spaced quantiles, which is faster for hundreds of samples. */
  quantiles: wholeNumber(2),
  ...COMPUTE_OPTIONS,
};

export interface SampleComparison {
  readonly medians: Float64Array;
  /** Of the samples' departures from the mean quantile function: a lower triangle, row by row. */
  readonly products: Float64Array;
  /** The sum of its diagonal. */
  readonly total: number;
}

function meanProduct(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total / a.length;
}

export const productKernel: Kernel<
  { curves: Float64Array; samples: number },
  { products: Float64Array }
> = {
  location: 'normalize/quantile-products.js#productKernel',
  prepare({ curves, samples }, { products }) {
    const curveOf = (sample: number): Float64Array =>
      sampleView(curves, curves.length / samples, sample);
    return (sample) => {
      for (let other = 0; other <= sample; other++) {
        products[sample * samples + other] = meanProduct(curveOf(sample), curveOf(other));
      }
    };
  },
};

/** The value at a position that may lie between two of the sorted values. */
function valueAt(sorted: Float64Array, position: number): number {
  const below = sorted[Math.floor(position)];
  return below + (position % 1) * (sorted[Math.ceil(position)] - below);
}

export async function compareSamples(
  matrix: GeneMatrix,
  options: OptionsOf<typeof COMPARISON_OPTIONS>,
): Promise<SampleComparison> {
  const genes = matrix.geneIds.length;
  const samples = matrix.sampleNames.length;
  const points = Math.min(options.quantiles ?? genes, genes);
  const sorted = await sortSamples(matrix, options);
  const medians = new Float64Array(samples);
  const curves = points < genes ? sharedFloats(points * samples) : sorted;
  const magnitude = meanProduct(sorted, sorted) * samples;
  for (let sample = 0; sample < samples; sample++) {
    const values = sampleView(sorted, genes, sample);
    medians[sample] = valueAt(values, (genes - 1) / 2);
    const shift = options.subtractMedians === false ? 0 : medians[sample];
    for (let at = 0; at < points; at++) {
      curves[sample * points + at] =
        valueAt(values, at && (at * (genes - 1)) / (points - 1)) - shift;
    }
  }
  const centre = geneMeans(curves, points);
  for (let at = 0; at < curves.length; at++) curves[at] -= centre[at % points];
  const output = { products: sharedFloats(samples * samples) };
  const run = {
    stage: 'Comparing distributions',
    items: samples,
    input: { curves, samples },
    output,
  };
  const { products } = await runKernel(productKernel, run, options);
  const total = sum(medians.map((_, sample) => products[sample * samples + sample]));
  const areAlike = total <= NEGLIGIBLE_SQUARES * magnitude;
  return { medians, products: areAlike ? products.fill(0) : products, total: areAlike ? 0 : total };
}
