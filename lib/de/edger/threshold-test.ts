// The test against a fold-change threshold (McCarthy and Smyth 2009), as edgeR's glmTreat. The
// estimate's distance from each bound is the root of a likelihood ratio, in standard errors.
import { logTAbove, normalAbove } from '../../math/distributions.js';
import { HALF_LOG_TWO_PI } from '../../math/gamma.js';
import { normalQuantileAbove } from '../../math/quantiles.js';
import type { Layout } from '../../model/layout.js';
import { createGlm, isOneWay } from './glm/create-glm.js';
import { GeneTester, type QuasiScale, type TestKernel } from './test-kernel.js';

/** In standard errors. It is not published, and was solved for from glmTreat's p-values. */
const NULL_INTERVAL = 1.470402;
/** Below this, a difference of integrals is less exact than the value at the middle. */
const NARROW = 1e-5;

interface Threshold {
  readonly nullLayout: Layout;
  readonly quasi?: QuasiScale;
  /** On the natural log scale. */
  readonly threshold: number;
  /** What a contrast equal to the threshold multiplies each sample's mean by. */
  readonly factors: Float64Array;
  readonly isWorstCase: boolean;
}

/** The normal deviate of a likelihood ratio's root, which with `quasi` has a t distribution. */
function zScore(ratio: number, gene: number, quasi: QuasiScale | undefined): number {
  const root = Math.sqrt(Math.max(0, ratio) / (quasi ? quasi.variances[gene] : 1));
  return quasi ? normalQuantileAbove(logTAbove(root, quasi.df[gene])) : root;
}

/** The integral of the normal upper tail from z to infinity. */
function tailIntegral(z: number): number {
  return Math.max(0, Math.exp(-0.5 * z * z - HALF_LOG_TWO_PI) - z * normalAbove(z));
}

function meanTail(from: number, width: number): number {
  if (width < NARROW) return normalAbove(from + width / 2);
  return Math.max(0, tailIntegral(from) - tailIntegral(from + width)) / width;
}

/**
 * The chance of an estimate as far from zero, averaged over true values that reach inwards from the
 * nearer bound. `near` is negative for an estimate within the bounds. As observed in edgeR, the
 * interval ends at the other bound if `far - near` is less than its usual width.
 */
function intervalPValue(near: number, far: number): number {
  const width = Math.min(NULL_INTERVAL, far - near);
  return meanTail(near, width) + meanTail(far - width, width);
}

export const thresholdTestKernel: TestKernel<Threshold> = {
  location: 'de/edger/threshold-test.js#thresholdTestKernel',
  prepare(input, output) {
    const { nullLayout, quasi, threshold, factors, isWorstCase, contrasts } = input;
    // As observed in edgeR, a gene without reads has a p-value here only in a one-way layout.
    const tester = new GeneTester(input, output, isOneWay(input.layout) ? 1 : NaN);
    const reduced = createGlm(nullLayout);
    const { counts, sizes, weights } = tester.reader;
    const shifted = { counts, sizes: sizes.slice(), weights };

    const devianceAtBound = (isUpper: boolean, dispersion: number): number => {
      for (let at = 0; at < sizes.length; at++) {
        shifted.sizes[at] = isUpper ? sizes[at] * factors[at] : sizes[at] / factors[at];
      }
      return tester.fit(reduced, dispersion, shifted).deviance();
    };

    const testAt = (gene: number, dispersion: number, scale?: QuasiScale): number => {
      const deviance = tester.fit(tester.full, dispersion).deviance();
      const isWithin = Math.abs(tester.full.contrast(contrasts[0])) <= threshold;
      const upper = zScore(devianceAtBound(true, dispersion) - deviance, gene, scale);
      const lower = zScore(devianceAtBound(false, dispersion) - deviance, gene, scale);
      const near = Math.min(upper, lower) * (isWithin ? -1 : 1);
      const far = Math.max(upper, lower);
      const pValue = isWorstCase ? normalAbove(near) + normalAbove(far) : intervalPValue(near, far);
      return Math.min(1, pValue);
    };

    const pValueOf = (gene: number, dispersion: number): number => {
      const pValue = testAt(gene, dispersion, quasi);
      const isBounded = quasi && tester.isBounded(quasi, dispersion);
      return isBounded ? Math.max(pValue, testAt(gene, 0)) : pValue;
    };

    return (gene) => {
      tester.test(gene, pValueOf);
    };
  },
};
