// dispersion = asymptote + extraPoisson / mean, by a gamma GLM that is fitted again without its
// outliers until it settles (Love et al. 2014, "Dispersion trend").
import { rowsWhere, valuesAt } from '../../../math/subsets.js';
import { takeTurns } from '../../../take-turns.js';

type Coefficients = readonly [asymptote: number, extraPoisson: number];

interface Points {
  readonly inverseMeans: Float64Array;
  readonly dispersions: Float64Array;
}

const LEAST_RATIO = 1e-4;
const GREATEST_RATIO = 15;
const SETTLED = 1e-6;
/** The start and the number of rounds are observed in DESeq2. */
const START: Coefficients = [0.1, 1];
const MOST_ROUNDS = 11;
/** The defaults of R's glm. */
const GLM_TOLERANCE = 1e-8;
const MOST_GLM_STEPS = 25;

/** The deviance, which is NaN if a fitted value is negative, and where scoring would go next. */
function score(
  { inverseMeans, dispersions }: Points,
  [asymptote, extraPoisson]: Coefficients,
): { deviance: number; next: Coefficients } {
  let [deviance, total, sumX, sumY, sumXX, sumXY] = [0, 0, 0, 0, 0, 0];
  for (let at = 0; at < dispersions.length; at++) {
    const x = inverseMeans[at];
    const y = dispersions[at];
    const inverse = 1 / (asymptote + extraPoisson * x);
    const weight = inverse * inverse;
    deviance += 2 * (y * inverse - 1 - Math.log(y * inverse));
    total += weight;
    sumX += weight * x;
    sumY += weight * y;
    sumXX += weight * x * x;
    sumXY += weight * x * y;
  }
  const slope = (total * sumXY - sumX * sumY) / (total * sumXX - sumX * sumX);
  return { deviance, next: [(sumY - slope * sumX) / total, slope] };
}

async function fitGamma(
  points: Points,
  start: Coefficients,
  pause: () => Promise<void>,
): Promise<{ coefficients: Coefficients; hasConverged: boolean } | undefined> {
  let coefficients = start;
  let state = score(points, start);
  for (let step = 0; step < MOST_GLM_STEPS; step++) {
    const [from, before] = [coefficients, state.deviance];
    coefficients = state.next;
    state = score(points, coefficients);
    for (let halvings = 0; !Number.isFinite(state.deviance); halvings++) {
      if (halvings === MOST_GLM_STEPS) return undefined;
      coefficients = [(coefficients[0] + from[0]) / 2, (coefficients[1] + from[1]) / 2];
      state = score(points, coefficients);
    }
    if (Math.abs(state.deviance - before) < GLM_TOLERANCE * (state.deviance + 0.1)) {
      return { coefficients, hasConverged: true };
    }
    await pause();
  }
  return { coefficients, hasConverged: false };
}

/** Undefined if a coefficient is not positive, or if the fit does not settle. */
export async function fitParametricTrend(
  means: Float64Array,
  dispersions: Float64Array,
  signal: AbortSignal | undefined,
): Promise<Coefficients | undefined> {
  const pause = takeTurns(signal);
  const inverseMeans = means.map((mean) => 1 / mean);
  let current = START;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [asymptote, extraPoisson] = current;
    const rows = rowsWhere(means.length, (at) => {
      const ratio = dispersions[at] / (asymptote + extraPoisson / means[at]);
      return ratio > LEAST_RATIO && ratio < GREATEST_RATIO;
    });
    const points = {
      inverseMeans: valuesAt(inverseMeans, rows),
      dispersions: valuesAt(dispersions, rows),
    };
    const fit = await fitGamma(points, current, pause);
    if (!fit?.coefficients.every((value) => value > 0)) return undefined;
    current = fit.coefficients;
    const change = Math.log(current[0] / asymptote) ** 2 + Math.log(current[1] / extraPoisson) ** 2;
    if (change < SETTLED && fit.hasConverged) return current;
  }
  return undefined;
}
