import { invalidOption } from '../../errors.js';
import { rowsWhere, valuesAt } from '../../math/subsets.js';
import { fitMomentPrior, type SampleVariances } from './moment-prior.js';
import { fitRobustPrior, type RobustPrior } from './robust-prior.js';

export interface SqueezeOptions {
  /** Lets the prior variance follow a trend in this, usually each gene's mean log expression. */
  readonly covariate?: ArrayLike<number>;
  /** Keeps outlying variances from moving the prior, and squeezes the large ones less. */
  readonly robust?: boolean;
}

/** One value for each gene, even where all are the same. */
export interface SqueezedVariances {
  readonly posterior: Float64Array;
  readonly priorVariance: Float64Array;
  /** Infinite if the variances differ no more than chance explains. */
  readonly priorDf: Float64Array;
}

function checkInputs({ variances, df, covariate }: SampleVariances): void {
  const { length } = variances;
  if (df.length !== length || (covariate && covariate.length !== length)) {
    throw invalidOption(`Each of the ${length} variances needs one df and one covariate, if any.`);
  }
  for (let gene = 0; gene < length; gene++) {
    if (variances[gene] < -1e-15 || !(df[gene] >= 0)) {
      throw invalidOption(`The variance at index ${gene} and its df must not be negative.`);
    }
    if (covariate && !Number.isFinite(covariate[gene])) {
      throw invalidOption(
        `The covariate at index ${gene} is ${covariate[gene]}. It must be finite.`,
      );
    }
  }
}

function isInformative({ variances, df }: SampleVariances, gene: number): boolean {
  return df[gene] > 0 && Number.isFinite(variances[gene] + df[gene]);
}

function informativePart(all: SampleVariances): SampleVariances {
  const genes = rowsWhere(all.df.length, (gene) => isInformative(all, gene));
  if (genes.length === all.df.length) return all;
  const [variances, df] = [valuesAt(all.variances, genes), valuesAt(all.df, genes)];
  return { variances, df, covariate: all.covariate && valuesAt(all.covariate, genes) };
}

/**
 * Empirical Bayes posterior variances, as limma's squeezeVar (Smyth 2004; Phipson et al. 2016).
 * A gene without degrees of freedom gets the prior, whatever its variance. With them, NaN stays NaN.
 */
export function squeezeVariances(
  variances: ArrayLike<number>,
  df: number | ArrayLike<number>,
  { covariate, robust = false }: SqueezeOptions = {},
): SqueezedVariances {
  const { length } = variances;
  const all: SampleVariances = {
    variances: new Float64Array(variances),
    df: typeof df === 'number' ? new Float64Array(length).fill(df) : new Float64Array(df),
    covariate: covariate && new Float64Array(covariate),
  };
  checkInputs(all);
  const prior: RobustPrior = (robust ? fitRobustPrior : fitMomentPrior)(informativePart(all));
  const [posterior, priorVariance, priorDf] = [0, 1, 2].map(() => new Float64Array(length));
  for (let gene = 0, used = 0; gene < length; gene++) {
    const scale = prior.scaleAt(all.covariate ? all.covariate[gene] : 0);
    const weight = prior.dfOfGenes && isInformative(all, gene) ? prior.dfOfGenes[used++] : prior.df;
    const own = all.df[gene];
    priorVariance[gene] = scale;
    priorDf[gene] = weight;
    posterior[gene] =
      own === 0 || weight === Infinity
        ? scale
        : (own * all.variances[gene] + weight * scale) / (own + weight);
  }
  return { posterior, priorVariance, priorDf };
}
