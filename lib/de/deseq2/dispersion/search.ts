// Gradient ascent on the log dispersion with Armijo's rule (Love et al. 2014). It often stops short
// of the maximum, so an exact optimiser would not agree with DESeq2. docs/provenance.md states the
// rules for its steps and its end, which are not published.
import type { DispersionLikelihood } from './likelihood.js';

export const LEAST_DISPERSION = 1e-8;
const MOST_TRIALS = 100;
const TOLERANCE = 1e-6;
const ARMIJO_SHARE = 1e-4;
const TRIAL_RANGE = { lowest: -30, highest: 10 };
/** An ascent that gets below this has left the range of dispersions for good. */
const HOPELESS = Math.log(LEAST_DISPERSION / 10);
const GRID_POINTS = 20;

export function clampDispersion(dispersion: number, samples: number): number {
  return Math.min(Math.max(10, samples), Math.max(LEAST_DISPERSION, dispersion));
}

interface Ascent {
  readonly dispersion: number;
  readonly trials: number;
  /** Whether the likelihood ended clearly above where it began. */
  readonly hasRisen: boolean;
}

/** The rate, or the lesser one at which a step from this position ends at the range's edge. */
function rateWithinRange(rate: number, position: number, slope: number): number {
  const target = position + rate * slope;
  const allowed = Math.min(TRIAL_RANGE.highest, Math.max(TRIAL_RANGE.lowest, target));
  return allowed === target ? rate : (allowed - position) / slope;
}

/** The rate grows by a tenth with each step that is taken, up to 1, and every fifth halves it. */
function rateAfterStep(rate: number, steps: number): number {
  return Math.min(1, 1.1 * rate) / (steps % 5 === 0 ? 2 : 1);
}

function ascend(likelihood: DispersionLikelihood, start: number): Ascent {
  let position = Math.log(start);
  const first = likelihood.valueAt(position);
  let height = first;
  let trials = 0;
  for (let steps = 1, rate = 1; trials < MOST_TRIALS; steps++) {
    const slope = likelihood.slope();
    let reached = NaN;
    let isAccepted = false;
    while (!isAccepted && trials < MOST_TRIALS) {
      trials++;
      rate = rateWithinRange(rate, position, slope);
      reached = likelihood.valueAt(position + rate * slope);
      // Not a test of the gain: at the maximum, the demand must vanish in the value's rounding.
      isAccepted = reached >= height + ARMIJO_SHARE * rate * slope * slope;
      if (!isAccepted) rate /= 2;
    }
    if (!isAccepted) break;
    position += rate * slope;
    const isLevel = reached - height < TOLERANCE;
    if (isLevel || position >= HOPELESS) height = reached;
    if (isLevel || position < HOPELESS) break;
    rate = rateAfterStep(rate, steps);
  }
  const hasRisen = height >= first + Math.abs(first) * TOLERANCE;
  return { dispersion: Math.exp(position), trials, hasRisen };
}

/** The best point of a coarse grid over all dispersions, refined between its two neighbours. */
function searchGrid(likelihood: DispersionLikelihood): number {
  const bestBetween = (low: number, high: number): number => {
    const pointAt = (at: number): number => low + ((high - low) * at) / (GRID_POINTS - 1);
    const values = Array.from({ length: GRID_POINTS }, (_, at) => likelihood.valueAt(pointAt(at)));
    return pointAt(values.reduce((best, value, at) => (value > values[best] ? at : best), 0));
  };
  const [low, high] = [0, Infinity].map((end) =>
    Math.log(clampDispersion(end, likelihood.means.length)),
  );
  const spacing = (high - low) / (GRID_POINTS - 1);
  const coarse = bestBetween(low, high);
  return Math.exp(bestBetween(coarse - spacing, coarse + spacing));
}

/** The grid decides where the ascent ended at once or never, unless that was at the least dispersion. */
export function geneWiseDispersion(likelihood: DispersionLikelihood, start: number): number {
  const { dispersion, trials, hasRisen } = ascend(likelihood, start);
  const estimate = hasRisen ? dispersion : start;
  const isDoubtful = (trials === 1 || trials === MOST_TRIALS) && estimate > 10 * LEAST_DISPERSION;
  return clampDispersion(isDoubtful ? searchGrid(likelihood) : estimate, likelihood.means.length);
}

export function posteriorDispersion(likelihood: DispersionLikelihood, start: number): number {
  const { dispersion, trials } = ascend(likelihood, start);
  const mode = trials < MOST_TRIALS ? dispersion : searchGrid(likelihood);
  return clampDispersion(mode, likelihood.means.length);
}
