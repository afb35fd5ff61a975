import { clear } from '../../../math/dense-matrix.js';
import { dot } from '../../../math/moments.js';
import type { Layout } from '../../../model/layout.js';
import { NormalEquations } from '../../../model/normal-equations.js';
import { GeneGlm, MOST_ITERATIONS } from './gene-glm.js';

/** Up to this size, the series below is exact in double precision. */
const SMALL_STEP = 0.02;
/** Rates on their way to zero take long steps for ever, but cease to change the deviance. */
const NO_GAIN = 1e-9;
/** With equal weights, a pivot that shrinks by this much belongs to a dependent column. */
const DEPENDENT = 1e-10;

function expOfSmall(x: number): number {
  const tail = 1 / 24 + x * (1 / 120 + x * (1 / 720 + x * (1 / 5040)));
  return 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * tail)));
}

/** A model with fewer coefficients than cells, by Newton's method with the observed information. */
export class GeneralGlm extends GeneGlm {
  protected readonly equations: NormalEquations;
  protected readonly logRates: Float64Array;
  protected readonly scores: Float64Array;
  protected readonly curvatures: Float64Array;
  protected readonly steps: Float64Array;

  constructor(layout: Layout) {
    super(layout);
    this.equations = new NormalEquations(layout);
    this.logRates = new Float64Array(this.cells);
    this.scores = new Float64Array(this.cells);
    this.curvatures = new Float64Array(this.cells);
    this.steps = new Float64Array(this.cells);
  }

  converge(lastStep: number): boolean {
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const squaredStep = this.findNewtonStep();
      const longest = this.longestStep();
      this.advance(longest > 1 ? this.safeShare() : 1);
      if (Number.isNaN(squaredStep)) return false;
      if (longest < lastStep || squaredStep < NO_GAIN) return this.isInRange();
    }
    return false;
  }

  contrast(weights: Float64Array): number {
    return dot(weights, this.logRates);
  }

  logDeterminant(weights: Float64Array): number {
    this.equations.factor(weights);
    return this.equations.logDeterminant();
  }

  toVariancesOfCells(weights: Float64Array): void {
    this.equations.factor(weights);
    this.equations.cellVariances(weights);
  }

  /** Weighted least squares on the logarithms of the cells' own rates. */
  protected start(): void {
    const { logRates, curvatures } = this;
    for (let cell = 0; cell < this.cells; cell++) {
      const total = this.totals[cell] + 0.25;
      const meanCount = total / this.layout.cellSizes[cell];
      curvatures[cell] = total / (1 + (this.dispersions[cell] + 1e-3) * meanCount);
      logRates[cell] = curvatures[cell] * Math.log(total / this.totalSizes[cell]);
    }
    this.startByLeastSquares(curvatures);
  }

  /** `logRates` holds the targets times their weights. */
  protected startByLeastSquares(weights: Float64Array): void {
    const { equations, logRates } = this;
    clear(equations.ridge);
    equations.factor(weights);
    equations.project(logRates);
    for (let cell = 0; cell < this.cells; cell++) this.rates[cell] = Math.exp(logRates[cell]);
  }

  protected restrict(): number {
    const { equations, curvatures } = this;
    curvatures.set(this.included);
    const rank = equations.factor(curvatures, DEPENDENT);
    // The columns that the remaining cells do not determine stay out of the fits that follow.
    equations.inversePivots.forEach((isUsed, at) => (equations.ridge[at] = isUsed ? 0 : Infinity));
    return rank;
  }

  /** Fills `steps`, and returns their squared length in standard errors. */
  protected findNewtonStep(): number {
    this.differentiate();
    this.equations.factor(this.curvatures);
    return this.equations.project(this.steps);
  }

  protected differentiate(): void {
    const { counts, sizes, weights, rates, dispersions, included, steps, scores, curvatures } =
      this;
    const { cellStarts } = this.layout;
    for (let cell = 0; cell < rates.length; cell++) {
      const rate = rates[cell];
      const dispersion = dispersions[cell];
      const end = included[cell] === 0 ? 0 : cellStarts[cell + 1];
      let score = 0;
      let curvature = 0;
      for (let at = cellStarts[cell]; at < end; at++) {
        const count = counts[at];
        const mean = sizes[at] * rate;
        const damping = 1 / (1 + dispersion * mean);
        score += weights[at] * (count - mean) * damping;
        curvature += weights[at] * mean * damping * (1 + dispersion * count) * damping;
      }
      steps[cell] = scores[cell] = score;
      curvatures[cell] = curvature;
    }
  }

  private longestStep(): number {
    const { steps, included } = this;
    let longest = 0;
    for (let cell = 0; cell < steps.length; cell++) {
      const length = Math.abs(steps[cell]);
      if (length > longest && included[cell] === 1) longest = length;
    }
    return longest;
  }

  /**
   * The share of the step that is sure to raise the likelihood, which need therefore not be
   * computed: a cell's curvature grows at most by the exponential of its step (Bach 2010). It does
   * not grow on the way down from a small mean, and does not matter while the mean is negligible.
   */
  private safeShare(): number {
    let longest = 0;
    for (let cell = 0; cell < this.cells; cell++) {
      const step = this.steps[cell];
      if (Math.abs(step) <= Math.max(1, longest) || this.included[cell] === 0) continue;
      const size = this.totalSizes[cell];
      const isHarmless =
        step < 0
          ? this.dispersions[cell] * size * this.rates[cell] < 1
          : size * Math.exp(this.logRates[cell] + step) * (1 + this.totals[cell]) < NO_GAIN;
      if (!isHarmless) longest = Math.abs(step);
    }
    return longest === 0 ? 1 : Math.log1p(longest) / longest;
  }

  /** A cell with reads whose rate underflows has no finite deviance. */
  private isInRange(): boolean {
    const { rates, totals } = this;
    for (let cell = 0; cell < rates.length; cell++) {
      if (!(rates[cell] > 1e-290) && totals[cell] > 0) return false;
    }
    return true;
  }

  protected advance(share: number): void {
    const { rates, logRates, included, steps } = this;
    for (let cell = 0; cell < rates.length; cell++) {
      if (included[cell] === 0) continue;
      const step = share * steps[cell];
      logRates[cell] += step;
      rates[cell] =
        Math.abs(step) < SMALL_STEP ? rates[cell] * expOfSmall(step) : Math.exp(logRates[cell]);
    }
  }
}
