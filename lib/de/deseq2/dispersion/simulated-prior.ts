// With three residual degrees of freedom or fewer, the prior variance is the one for which
// simulated log residuals diverge least from the real ones (Love et al. 2014). The noise of that
// simulation moves results by more than their tolerance, so it is repeated draw for draw. Its
// seed, sizes, bins and smoothing are not published: they are confirmed by DESeq2's answers.
import { takeTurns } from '../../../take-turns.js';
import { loess } from '../../../math/loess.js';
import { MersenneTwister } from '../../../math/mersenne-twister.js';
import { sum } from '../../../math/moments.js';
import { drawNormal, gammaSampler } from '../../../math/variates.js';

const SEED = 2;
const DRAWS = 10_000;
const GREATEST_VARIANCE = 8;
const BINS = 40;
const BIN_WIDTH = 0.5;
const SPAN = 0.2;

function varianceGrid(points: number): Float64Array {
  return new Float64Array(points).map((_, at) => (GREATEST_VARIANCE * at) / (points - 1));
}

/** The share of each bin, among the residuals that are in any. */
function histogram(residuals: Float64Array): Float64Array {
  const tallies = new Float64Array(BINS);
  for (let at = 0; at < residuals.length; at++) {
    const bin = Math.ceil(residuals[at] / BIN_WIDTH) + BINS / 2 - 1;
    if (bin >= 0 && bin < BINS) tallies[bin]++;
  }
  const total = sum(tallies);
  return tallies.map((tally) => tally / total);
}

function drawResiduals(
  random: MersenneTwister,
  df: number,
  variance: number,
  draws: Float64Array,
): void {
  const deviation = Math.sqrt(variance);
  const drawGamma = gammaSampler(random, df / 2);
  for (let at = 0; at < DRAWS; at++) draws[at] = Math.log((2 * drawGamma()) / df);
  for (let at = 0; variance > 0 && at < DRAWS; at++) draws[at] += deviation * drawNormal(random);
}

/** They depend only on the degrees of freedom, so a process simulates them once. */
const simulations = new Map<number, Float64Array[]>();

async function simulate(
  variances: Float64Array,
  df: number,
  signal?: AbortSignal,
): Promise<Float64Array[]> {
  const pause = takeTurns(signal);
  const random = new MersenneTwister(SEED);
  const draws = new Float64Array(DRAWS);
  const histograms = [];
  for (const variance of variances) {
    drawResiduals(random, df, variance, draws);
    histograms.push(histogram(draws));
    await pause();
  }
  simulations.set(df, histograms);
  return histograms;
}

/** Kullback and Leibler's, with the least share of any bin added so that none is empty. */
function divergence(observed: Float64Array, simulated: Float64Array): number {
  const padding = Math.min(...[...observed, ...simulated].filter((share) => share > 0));
  return sum(
    observed.map((share, bin) => share * Math.log((share + padding) / (simulated[bin] + padding))),
  );
}

export async function priorVarianceBySimulation(
  residuals: Float64Array,
  df: number,
  signal: AbortSignal | undefined,
): Promise<number> {
  const variances = varianceGrid(200);
  const simulated = simulations.get(df) ?? (await simulate(variances, df, signal));
  const observed = histogram(residuals);
  const divergences = Float64Array.from(simulated, (each) => divergence(observed, each));
  const candidates = varianceGrid(1000);
  const smoothed = candidates.map(loess(variances, divergences, SPAN));
  return candidates[Math.max(0, smoothed.indexOf(Math.min(...smoothed)))];
}
