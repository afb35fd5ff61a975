// One gene's posterior of Zhu, Ibrahim and Love (2019): a Cauchy prior on one effect, and a wide
// normal one on the other coefficients. All is on the natural log scale.
import { clear } from '../../../math/dense-matrix.js';
import { dot } from '../../../math/moments.js';
import { multiplySparse } from '../../../math/sparse-matrix.js';
import type { Layout } from '../../../model/layout.js';
import { NormalEquations } from '../../../model/normal-equations.js';
import { Gene } from '../model/gene.js';
import { countLoss } from '../model/negative-binomial.js';

/** The standard deviation that ?apeglm gives for the coefficients that are not shrunk. */
const WIDE_DEVIATION = 15;
const MOST_STEPS = 200;
const MOST_HALVINGS = 40;
/** Of the loss that Newton's method still expects to shed. */
const TOLERANCE = 1e-11;
/** No cell's log mean moves further in one step, since far from the data the curvature vanishes. */
const LONGEST_MOVE = 5;

export interface CauchyPrior {
  /** The effect is these weights times the coefficients. */
  readonly weights: Float64Array;
  /** The coefficient whose place it takes. */
  readonly pivot: number;
  readonly scale: number;
}

export class CauchyPosterior {
  /** Where a descent starts, and where it ends. */
  readonly coefficients: Float64Array;
  dispersion = NaN;
  /** The negative log posterior, up to a constant. */
  loss = NaN;
  /** The Laplace approximation of the effect's standard deviation. */
  deviation = NaN;
  private readonly ridge: Float64Array;
  private readonly equations: NormalEquations;
  private readonly cellMeans: Float64Array;
  private readonly cellScores: Float64Array;
  private readonly cellWeights: Float64Array;
  private readonly gradient: Float64Array;
  private readonly step: Float64Array;
  private readonly influence: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly gene: Gene,
    private readonly prior: CauchyPrior,
  ) {
    const zeros = (like: Float64Array): Float64Array => new Float64Array(like.length);
    this.ridge = prior.weights.map((_, at) => (at === prior.pivot ? 0 : WIDE_DEVIATION ** -2));
    this.equations = new NormalEquations(layout, this.ridge);
    this.coefficients = zeros(prior.weights);
    this.gradient = zeros(prior.weights);
    this.step = zeros(prior.weights);
    this.influence = zeros(prior.weights);
    this.cellMeans = zeros(layout.cellSizes);
    this.cellScores = zeros(layout.cellSizes);
    this.cellWeights = zeros(layout.cellSizes);
  }

  get effect(): number {
    return dot(this.prior.weights, this.coefficients);
  }

  /**
   * Goes to a mode by Newton's method, and says whether it got there. `isTethered` swaps the
   * Cauchy prior for the normal one that has its curvature at zero.
   */
  descend(isTethered: boolean): boolean {
    this.loss = this.evaluate(isTethered);
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const expected = this.chooseStep(isTethered);
      if (!(expected > TOLERANCE)) return !Number.isNaN(expected);
      // Near the mode of a gene with huge counts, rounding can hide what is left to gain.
      if (!this.takeStep(isTethered)) return expected < Math.sqrt(TOLERANCE);
    }
    return false;
  }

  private evaluate(isTethered: boolean): number {
    const { layout, cellMeans, cellScores, cellWeights, coefficients, dispersion } = this;
    const { counts, sizes, shares } = this.gene;
    const squared = (this.effect / this.prior.scale) ** 2;
    let loss = isTethered ? squared : Math.log1p(squared);
    for (let at = 0; at < coefficients.length; at++)
      loss += 0.5 * this.ridge[at] * coefficients[at] * coefficients[at];
    multiplySparse(layout.rows, coefficients, cellMeans);
    for (let cell = 0; cell < cellMeans.length; cell++) cellMeans[cell] = Math.exp(cellMeans[cell]);
    clear(cellScores);
    clear(cellWeights);
    for (let sample = 0; sample < counts.length; sample++) {
      const cell = layout.cellOfSample[sample];
      const mean = sizes[sample] * cellMeans[cell];
      const damping = 1 / (1 + dispersion * mean);
      loss += shares[sample] * countLoss(counts[sample], mean, 1 / dispersion);
      cellScores[cell] += shares[sample] * (counts[sample] - mean) * damping;
      cellWeights[cell] +=
        shares[sample] * mean * (1 + dispersion * counts[sample]) * damping * damping;
    }
    return loss;
  }

  /** The prior adds a term of rank one to the curvature. Returns twice the expected gain. */
  private chooseStep(isTethered: boolean): number {
    const { gradient, step, influence, effect } = this;
    const { weights, scale } = this.prior;
    const spread = scale * scale + (isTethered ? 0 : effect * effect);
    const pull = 2 / spread;
    multiplySparse(this.layout.transposed, this.cellScores, gradient);
    for (let at = 0; at < gradient.length; at++) {
      gradient[at] -= this.ridge[at] * this.coefficients[at] + pull * effect * weights[at];
      step[at] = gradient[at];
      influence[at] = weights[at];
    }
    if (this.equations.factor(this.cellWeights, 0) < step.length) return NaN;
    this.equations.solve(step);
    this.equations.solve(influence);
    const variance = dot(weights, influence);
    const exact = (pull * (2 * scale * scale - spread)) / spread;
    // Where the posterior is not concave, the likelihood's own curvature still leads downhill.
    const curvature = 1 + exact * variance > 0 ? exact : 0;
    const correction = (curvature * dot(weights, step)) / (1 + curvature * variance);
    for (let at = 0; at < step.length; at++) step[at] -= correction * influence[at];
    this.deviation = Math.sqrt(variance / (1 + curvature * variance));
    return dot(gradient, step);
  }

  private takeStep(isTethered: boolean): boolean {
    const { coefficients, step, cellMeans: moves } = this;
    multiplySparse(this.layout.rows, step, moves);
    let move = LONGEST_MOVE;
    for (let cell = 0; cell < moves.length; cell++) move = Math.max(move, Math.abs(moves[cell]));
    let change = LONGEST_MOVE / move;
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      for (let at = 0; at < step.length; at++) coefficients[at] += change * step[at];
      const loss = this.evaluate(isTethered);
      if (loss < this.loss) {
        this.loss = loss;
        return true;
      }
      change = -Math.abs(change) / 2;
    }
    return false;
  }
}
