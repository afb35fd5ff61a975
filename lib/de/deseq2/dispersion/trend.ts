import { invalidInput, TallyseqError, type Warning } from '../../../errors.js';
import {
  fitLocalRegression,
  type LocalRegression,
  predictLocalRegression,
} from '../../../math/local-regression.js';
import { rowsWhere, valuesAt } from '../../../math/subsets.js';
import { trimmedMeanInPlace } from '../../../math/trimmed-mean.js';
import { fitParametricTrend } from './parametric-trend.js';
import { LEAST_DISPERSION } from './search.js';

/** Each gives way to the next if it fails. */
export const TREND_TYPES = ['parametric', 'local', 'mean'] as const;
export type Deseq2TrendType = (typeof TREND_TYPES)[number];

/** Dispersion as a function of the mean normalized count. */
export type Deseq2Curve =
  | { readonly type: 'parametric'; readonly asymptote: number; readonly extraPoisson: number }
  | {
      readonly type: 'local';
      /** @internal */
      readonly regression: LocalRegression;
    }
  | { readonly type: 'mean'; readonly dispersion: number };

export interface Deseq2Trend {
  /** The genes that it is of. Data of other genes refuse it. */
  readonly geneIds?: readonly string[];
  readonly curve: Deseq2Curve;
  /** The curve at each gene's mean. */
  readonly trend: Float64Array;
  readonly warnings: readonly Warning[];
}

/** An estimate below this only says that the counts vary no more than Poisson ones. */
export const LEAST_INFORMATIVE = 100 * LEAST_DISPERSION;
/** With fewer, a neighbourhood has too few points of any weight for a parabola. */
const LEAST_LOCAL_GENES = 6;

/** NaN for a mean of zero. */
export function dispersionsAt(curve: Deseq2Curve, means: Float64Array): Float64Array {
  const known = means.map((mean) => mean || NaN);
  switch (curve.type) {
    case 'parametric':
      return known.map((mean) => curve.asymptote + curve.extraPoisson / mean);
    case 'local':
      return predictLocalRegression(curve.regression, known.map(Math.log)).data.map(Math.exp);
    case 'mean':
      return known.map((mean) => (mean > 0 ? curve.dispersion : NaN));
  }
}

async function parametricCurve(
  means: Float64Array,
  dispersions: Float64Array,
  signal: AbortSignal | undefined,
): Promise<Deseq2Curve | undefined> {
  const fit = await fitParametricTrend(means, dispersions, signal);
  return fit && { type: 'parametric', asymptote: fit[0], extraPoisson: fit[1] };
}

function localCurve(means: Float64Array, dispersions: Float64Array): Deseq2Curve | undefined {
  if (new Set(means).size < LEAST_LOCAL_GENES) return undefined;
  const response = { rows: means.length, columns: 1, data: dispersions.map(Math.log) };
  const options = { span: 0.7, degree: 2, weights: means } as const;
  return { type: 'local', regression: fitLocalRegression(means.map(Math.log), response, options) };
}

/** Its threshold and its trimming are observed in DESeq2. */
function flatCurve(geneWise: Float64Array): Deseq2Curve {
  const usable = geneWise.filter((dispersion) => dispersion > 10 * LEAST_DISPERSION);
  return { type: 'mean', dispersion: trimmedMeanInPlace(usable, 0.001) };
}

function substitution(wanted: Deseq2TrendType, used: Deseq2TrendType): Warning {
  const substitute = used === 'local' ? 'a local regression' : 'their mean';
  const message = `The dispersions do not fit a ${wanted} trend, so ${substitute} is used instead.`;
  return { code: 'TREND_SUBSTITUTED', level: 'notice', message };
}

export async function fitTrend(
  baseMean: Float64Array,
  geneWise: Float64Array,
  { fitType: type = 'parametric', signal }: { fitType?: Deseq2TrendType; signal?: AbortSignal },
): Promise<Deseq2Trend> {
  const rows = rowsWhere(geneWise.length, (gene) => geneWise[gene] > LEAST_INFORMATIVE);
  if (rows.length === 0) {
    throw invalidInput(
      'No gene varies among replicates more than counting alone explains, so there is no trend of ' +
        'dispersions to fit. Check that the samples are biological replicates, not copies of each ' +
        'other, and that the counts are raw.',
    );
  }
  const [means, dispersions] = [valuesAt(baseMean, rows), valuesAt(geneWise, rows)];
  const fitters = {
    parametric: () => parametricCurve(means, dispersions, signal),
    local: () => localCurve(means, dispersions),
    mean: () => flatCurve(geneWise),
  };
  for (const tried of TREND_TYPES.slice(TREND_TYPES.indexOf(type))) {
    const curve = await fitters[tried]();
    if (!curve) continue;
    const trend = dispersionsAt(curve, baseMean);
    if (trend.every((value, gene) => baseMean[gene] === 0 || (value > 0 && value < Infinity))) {
      return { curve, trend, warnings: tried === type ? [] : [substitution(type, tried)] };
    }
  }
  throw new TallyseqError('INTERNAL', 'The mean of the dispersions is not a positive number.');
}
