import { type Density, kernelDensity } from '../math/kernel-density.js';
import { quantileInPlace } from '../math/order-statistics.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { sampleView } from '../matrix/storage.js';
import { mapSamples, withValues } from '../normalize/cell-values.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { kindOf, type OptionsOf, wholeNumber } from '../option-kinds.js';
import { explorableValues } from './variable-genes.js';

/** The figures of a box plot. */
export interface BoxSummary {
  /** The least value within 1.5 interquartile ranges of the box. */
  readonly lowerWhisker: number;
  readonly lowerQuartile: number;
  readonly median: number;
  readonly upperQuartile: number;
  readonly upperWhisker: number;
}

const DENSITY_OPTIONS = {
  /** At how many points the density is given (512). */
  points: wholeNumber(2, 2 ** 16),
  /** The default is Silverman's rule of thumb, for each sample. */
  bandwidth: kindOf<number>(
    'a positive number',
    (value) => Number.isFinite(value) && (value as number) > 0,
  ),
};
export type DensityOptions = OptionsOf<typeof DENSITY_OPTIONS>;

function eachSample<Result>(matrix: GeneMatrix, of: (values: Float64Array) => Result): Result[] {
  const values = explorableValues(matrix, 'A distribution');
  return matrix.sampleNames.map((_, at) => of(sampleView(values, matrix.geneIds.length, at)));
}

/** Each sample's Gaussian kernel density, as R's density. */
export function sampleDensities(matrix: GeneMatrix, options: DensityOptions = {}): Density[] {
  checkDeclaredOptions(options, DENSITY_OPTIONS);
  const { points = 512, bandwidth } = options;
  return eachSample(matrix, (values) => kernelDensity(values, points, bandwidth));
}

function summarize(values: Float64Array): BoxSummary {
  const copy = values.slice();
  const [lowerQuartile, median, upperQuartile] = [0.25, 0.5, 0.75].map((share) =>
    quantileInPlace(copy, share),
  );
  const reach = 1.5 * (upperQuartile - lowerQuartile);
  let [lowerWhisker, upperWhisker] = [lowerQuartile, upperQuartile];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value < lowerWhisker && value >= lowerQuartile - reach) lowerWhisker = value;
    if (value > upperWhisker && value <= upperQuartile + reach) upperWhisker = value;
  }
  return { lowerWhisker, lowerQuartile, median, upperQuartile, upperWhisker };
}

/** Each sample's quartiles, by R's default rule, and Tukey's whiskers. */
export function boxSummaries(matrix: GeneMatrix): BoxSummary[] {
  return eachSample(matrix, summarize);
}

/** Each log value less its gene's median over the samples (Gandolfo and Speed 2018). */
export function relativeLogExpression(matrix: GeneMatrix): GeneMatrix {
  const values = explorableValues(matrix, 'Relative log expression');
  const genes = matrix.geneIds.length;
  const row = new Float64Array(matrix.sampleNames.length);
  const medians = new Float64Array(genes).map((_, gene) => {
    for (let sample = 0; sample < row.length; sample++) row[sample] = values[sample * genes + gene];
    return quantileInPlace(row, 0.5);
  });
  const relative = mapSamples(matrix, (result, given) => {
    for (let gene = 0; gene < genes; gene++) result[gene] = given[gene] - medians[gene];
  });
  return withValues(matrix, relative);
}
