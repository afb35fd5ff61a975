import { clear } from '../../../math/dense-matrix.js';
import { GeneralGlm } from './general-glm.js';

// These four were observed by running edgeR's mglmLevenberg one step at a time.
const MOST_STEPS = 250;
const FIRST_DAMPING = 1e-6;
const RELAXATION = 10;
const LAST_SQUARED_STEP = 1e-6;
/** A thirtieth of a standard error, squared. */
const STALLED = 1e-3;

/**
 * Fisher scoring with Levenberg's damping (McCarthy, Chen and Smyth 2012), for the fold changes that
 * are reported. For noisy genes it creeps, and edgeR ends some thousandths in log2 from the maximum.
 * That is far within the standard error, and the same path gives the same printed figures. Where
 * the damping stalls it further away, as a covariate of large values can, Newton's method goes on.
 */
export class ScoringGlm extends GeneralGlm {
  private readonly information = new Float64Array(this.cells);
  private readonly savedRates = new Float64Array(this.cells);

  override converge(lastStep: number): boolean {
    this.score();
    clear(this.equations.ridge);
    return this.findNewtonStep() < STALLED || super.converge(lastStep);
  }

  /** The same rate in every cell, as far as the model allows it. */
  protected override start(): void {
    const { counts, sizes, logRates } = this;
    const { cellSizes } = this.layout;
    let weightedRates = 0;
    let weights = 0;
    for (let at = 0; at < counts.length; at++) {
      const damping = this.weights[at] / (1 + this.dispersions[0] * sizes[at]);
      weightedRates += counts[at] * damping;
      weights += sizes[at] * damping;
    }
    const logRate = Math.log(weightedRates / weights);
    for (let cell = 0; cell < this.cells; cell++) logRates[cell] = cellSizes[cell] * logRate;
    this.startByLeastSquares(cellSizes);
  }

  private score(): void {
    const { equations, information, scores, steps } = this;
    let damping = 0;
    for (let iteration = 0; iteration < MOST_STEPS; iteration++) {
      this.differentiate();
      this.expectInformation();
      if (iteration === 0) {
        equations.factor(information);
        damping = FIRST_DAMPING * Math.max(...equations.diagonal);
      }
      for (let tries = 1; ; tries++, damping *= 2) {
        if (tries === MOST_STEPS) return;
        equations.ridge.fill(damping);
        equations.factor(information);
        for (let cell = 0; cell < this.cells; cell++) steps[cell] = scores[cell];
        const squaredStep = equations.project(steps);
        if (!this.isSureGain() && !this.isGain()) continue;
        this.advance(1);
        if (squaredStep < LAST_SQUARED_STEP) return;
        if (tries === 1) damping /= RELAXATION;
        break;
      }
    }
  }

  private expectInformation(): void {
    const { sizes, rates, dispersions, information } = this;
    const { cellStarts } = this.layout;
    for (let cell = 0; cell < rates.length; cell++) {
      let sum = 0;
      for (let at = cellStarts[cell]; at < cellStarts[cell + 1]; at++) {
        const mean = sizes[at] * rates[cell];
        sum += (this.weights[at] * mean) / (1 + dispersions[cell] * mean);
      }
      information[cell] = sum;
    }
  }

  /** From the bound on the growth of the curvature, which spares the logarithms of a deviance. */
  private isSureGain(): boolean {
    let gain = 0;
    for (let cell = 0; cell < this.cells; cell++) {
      const step = this.steps[cell];
      if (!(Math.abs(step) <= 1)) return false;
      gain +=
        step * (this.scores[cell] - step * this.curvatures[cell] * (0.5 + Math.abs(step) / 4));
    }
    return gain >= 0;
  }

  private isGain(): boolean {
    const { rates, savedRates } = this;
    const before = this.deviance();
    savedRates.set(rates);
    for (let cell = 0; cell < this.cells; cell++) rates[cell] *= Math.exp(this.steps[cell]);
    const after = this.deviance();
    rates.set(savedRates);
    return after <= before;
  }
}
