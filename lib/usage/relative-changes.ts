// Tests each feature's fold change against that of the rest of its gene, as limma's diffSplice does
// (Ritchie et al. 2015). A gene's features share one variance.
import { squeezeVariances } from '../de/moderation/squeeze-variances.js';
import { fAbove, tAbove } from '../math/distributions.js';
import { dot, mean, sum } from '../math/moments.js';
import { valuesAt } from '../math/subsets.js';

/** With a value for each feature that was fitted. */
export interface FeatureFits {
  readonly changes: Float64Array;
  /** Their standard errors, over the residual standard deviation. */
  readonly unscaledErrors: Float64Array;
  readonly residualVariance: Float64Array;
  readonly residualDf: number;
}

export interface GeneUsage {
  /** For each of its features. */
  readonly log2FoldChange: Float64Array;
  readonly stat: Float64Array;
  readonly pvalue: Float64Array;
  readonly simes: number;
  /** Of the test that all its features change alike. */
  readonly f: number;
  readonly fPvalue: number;
}

/** Observed in limma: the largest p-value is left out, since n features give only n - 1 comparisons. */
function simesOf(pvalues: Float64Array): number {
  const ascending = pvalues.toSorted().subarray(0, -1);
  return ascending.reduce((least, p, at) => Math.min(least, (p * ascending.length) / (at + 1)), 1);
}

function testGene(
  changes: Float64Array,
  errors: Float64Array,
  variance: number,
  df: number,
): GeneUsage {
  const weights = errors.map((error) => error ** -2);
  const total = sum(weights);
  const common = dot(weights, changes) / total;
  const others = weights.map((weight) => 1 - weight / total);
  const scores = changes.map((change, at) => (change - common) / errors[at] / Math.sqrt(variance));
  const stat = scores.map((score, at) => score / Math.sqrt(others[at]));
  const pvalue = stat.map((t) => 2 * tAbove(Math.abs(t), df));
  const f = dot(scores, scores) / (changes.length - 1);
  return {
    log2FoldChange: changes.map((change, at) => (change - common) / others[at]),
    ...{ stat, pvalue, f },
    simes: simesOf(pvalue),
    fPvalue: fAbove(f, changes.length - 1, df),
  };
}

/** `genes` has each one's features, of which there is at least one. A gene with just one gets nothing. */
export function testRelativeChanges(
  fits: FeatureFits,
  genes: readonly (readonly number[])[],
): (GeneUsage | undefined)[] {
  const df = genes.map(({ length }) => length * fits.residualDf);
  const variances = genes.map((features) => mean(valuesAt(fits.residualVariance, features)));
  // Observed in limma: genes of one feature count towards the prior, but not towards the limit on the df.
  const { posterior, priorDf } = squeezeVariances(variances, df);
  const mostDf = sum(df.filter((_, gene) => genes[gene].length > 1));
  return genes.map((features, gene) =>
    features.length < 2
      ? undefined
      : testGene(
          valuesAt(fits.changes, features),
          valuesAt(fits.unscaledErrors, features),
          posterior[gene],
          Math.min(mostDf, df[gene] + priorDf[gene]),
        ),
  );
}
