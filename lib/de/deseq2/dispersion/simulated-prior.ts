// With three residual degrees of freedom or fewer, the prior variance is the one for which
// simulated log residuals diverge least from the real ones (Love et al. 2014). The noise of that
// simulation moves results by more than their tolerance, so it is repeated draw for draw.
// docs/provenance.md states its seed, sizes, bins and smoothing, which are not published.
import { loess } from '../../../math/loess.js';
import { MersenneTwister } from '../../../math/mersenne-twister.js';
import { dot, sum } from '../../../math/moments.js';
import { drawNormal, gammaSampler } from '../../../math/variates.js';
import { takeTurns } from '../../../take-turns.js';

const SEED = 2;
const DRAWS = 10_000;
const GREATEST_VARIANCE = 8;
const BINS = 40;
const BIN_WIDTH = 0.5;
const SPAN = 0.2;

const SIMULATED_VARIANCES = evenVariances(200);
const CANDIDATES = evenVariances(1000);

function evenVariances(points: number): Float64Array {
  return new Float64Array(points).map((_, at) => (GREATEST_VARIANCE * at) / (points - 1));
}

/** The share of each bin, among the residuals that are in any. */
function binShares(residuals: Float64Array): Float64Array {
  const tallies = new Float64Array(BINS);
  for (let at = 0; at < residuals.length; at++) {
    const bin = Math.ceil(residuals[at] / BIN_WIDTH) + BINS / 2 - 1;
    if (bin >= 0 && bin < BINS) tallies[bin]++;
  }
  const total = sum(tallies);
  return tallies.map((tally) => tally / total);
}

/** A residual is the log of a chi-squared variable over its df, plus a normal one. */
function drawResiduals(random: MersenneTwister, df: number, variance: number): Float64Array {
  const deviation = Math.sqrt(variance);
  const drawGamma = gammaSampler(random, df / 2);
  const draws = new Float64Array(DRAWS);
  for (let at = 0; at < DRAWS; at++) draws[at] = Math.log((2 * drawGamma()) / df);
  for (let at = 0; variance > 0 && at < DRAWS; at++) draws[at] += deviation * drawNormal(random);
  return draws;
}

/** They depend only on the degrees of freedom, so a process simulates them once. */
const sharesByDf = new Map<number, Float64Array[]>();

async function simulatedShares(df: number, signal?: AbortSignal): Promise<Float64Array[]> {
  const pause = takeTurns(signal);
  const random = new MersenneTwister(SEED);
  const shares = sharesByDf.get(df) ?? [];
  for (const variance of SIMULATED_VARIANCES.slice(shares.length)) {
    shares.push(binShares(drawResiduals(random, df, variance)));
    await pause();
  }
  sharesByDf.set(df, shares);
  return shares;
}

/** Kullback and Leibler's, with the least share of any bin added so that none is empty. */
function divergence(observed: Float64Array, simulated: Float64Array): number {
  const padding = Math.min(...[...observed, ...simulated].filter((share) => share > 0));
  return dot(
    observed,
    observed.map((share, bin) => Math.log((share + padding) / (simulated[bin] + padding))),
  );
}

export async function priorVarianceBySimulation(
  residuals: Float64Array,
  df: number,
  signal: AbortSignal | undefined,
): Promise<number> {
  const observed = binShares(residuals);
  const simulated = await simulatedShares(df, signal);
  const divergences = Float64Array.from(simulated, (each) => divergence(observed, each));
  const smoothAt = loess(SIMULATED_VARIANCES, divergences, SPAN);
  return CANDIDATES.reduce((best, each) => (smoothAt(each) < smoothAt(best) ? each : best));
}
