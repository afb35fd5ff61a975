// The exact test of two groups (Robinson and Smyth 2008), with the smaller tail doubled.
import { logBeta } from '../../math/gamma.js';
import { logBetaBelow, logGammaTail } from '../../math/incomplete-integrals.js';
import { gammaQuantile } from '../../math/quantiles.js';
import { oneGroupLayout } from '../../model/layout.js';
import { createGlm } from './glm/create-glm.js';
import { GeneTester, type TestKernel } from './test-kernel.js';

/** If both groups have more reads, a beta distribution takes over: edgeR's big.count. */
const BIG_COUNT = 900;
/** The conditional distribution is as good as binomial here, and its formulas stay finite. */
const LEAST_DISPERSION = 1e-10;

/**
 * The count at the same quantile under another mean. As observed in edgeR's q2qnbinom, it is the
 * average of the answers of a normal and of a gamma distribution with the same two moments.
 */
function moveCount(count: number, from: number, to: number, dispersion: number): number {
  const fromScale = 1 + dispersion * from;
  const toScale = 1 + dispersion * to;
  const byNormal = to + (count - from) * Math.sqrt((to * toScale) / (from * fromScale));
  if (count === 0) return byNormal / 2;
  const isUpper = count >= from;
  const logTail = logGammaTail(count / fromScale, from / fromScale, isUpper);
  return (byNormal + toScale * gammaQuantile(logTail, to / toScale, isUpper)) / 2;
}

/** The chance of at most `count` of `total` reads in one group, which is beta-binomial. */
function conditionalTail(count: number, total: number, shape: number, otherShape: number): number {
  const logChance =
    logBeta(count + shape, total - count + otherShape) -
    logBeta(shape, otherShape) -
    logBeta(count + 1, total - count + 1) -
    Math.log(total + 1);
  let term = 1;
  let sum = 1;
  for (let reads = count; reads > 0; reads--) {
    term *= (reads * (total - reads + otherShape)) / ((total - reads + 1) * (reads - 1 + shape));
    sum += term;
  }
  return Math.exp(logChance + Math.log(sum));
}

/** The chance of no more than a group's sum, where its share of all reads is nearly beta. */
function betaTail(sum: number, total: number, shape: number, otherShape: number): number {
  return Math.exp(
    logBetaBelow((sum + 0.5) / total, (total - sum - 0.5) / total, shape, otherShape),
  );
}

/** From the sums of the two groups' counts at equal library sizes, and their numbers of samples. */
function smallerTail(sums: Float64Array, samples: Float64Array, dispersion: number): number {
  const first = Math.round(sums[0]);
  const second = Math.round(sums[1]);
  if (first > BIG_COUNT && second > BIG_COUNT) {
    const total = sums[0] + sums[1];
    const shape = 1 / ((samples[0] + samples[1]) / total + dispersion);
    return Math.min(
      betaTail(sums[0], total, samples[0] * shape, samples[1] * shape),
      betaTail(sums[1], total, samples[1] * shape, samples[0] * shape),
    );
  }
  const excess = first * samples[1] - second * samples[0];
  if (excess === 0 || first + second <= 0) return 1;
  const low = excess < 0 ? 0 : 1;
  // Zeros can be moved below zero.
  const count = Math.max(0, excess < 0 ? first : second);
  const shape = samples[low] / dispersion;
  return conditionalTail(count, first + second, shape, samples[1 - low] / dispersion);
}

/** The source holds the samples of the two groups alone, and the layout's two cells are those. */
export const exactTestKernel: TestKernel<object> = {
  location: 'de/edger/exact-test.js#exactTestKernel',
  prepare(input, output) {
    const { samples, cellSizes, cellOfSample } = input.layout;
    const tester = new GeneTester(input, output);
    const { counts, sizes } = tester.reader;
    const pooled = createGlm(oneGroupLayout(samples.length));
    const sums = new Float64Array(2);

    const pValueOf = (_: number, given: number): number => {
      const dispersion = Math.max(given, LEAST_DISPERSION);
      const rate = tester.fit(pooled, dispersion).rates[0];
      let logSizes = 0;
      for (let at = 0; at < sizes.length; at++) logSizes += Math.log(sizes[at]);
      const commonMean = rate * Math.exp(logSizes / sizes.length);
      sums[0] = sums[1] = 0;
      for (let at = 0; at < counts.length; at++) {
        sums[cellOfSample[at]] += moveCount(counts[at], rate * sizes[at], commonMean, dispersion);
      }
      return Math.min(1, 2 * smallerTail(sums, cellSizes, dispersion));
    };

    return (gene) => {
      tester.test(gene, pValueOf);
    };
  },
};
