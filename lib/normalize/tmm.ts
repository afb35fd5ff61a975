// The trimmed mean of M-values (Robinson and Oshlack 2010), and edgeR's variant that pairs the
// genes seen in only one of two samples. M is a gene's log-ratio, and A its mean log-abundance.
import { sampleView } from '../matrix/storage.js';
import type { Kernel } from '../parallel/kernel.js';
import { BucketSelector } from './bucket-selector.js';
import { roundedLog2 } from './rounded-log2.js';
import { type Ranking, Trimmer } from './trimmer.js';

export interface TmmInput {
  readonly counts: Float64Array;
  readonly genes: number;
  /** The genes to use. */
  readonly rows: Int32Array;
  readonly sizes: Float64Array;
  readonly reference: number;
  readonly pairsSingletons: boolean;
  readonly logRatioTrim: number;
  readonly abundanceTrim: number;
  readonly weighted: boolean;
}

/** Observed in edgeR: samples whose every M is smaller than this get a factor of exactly 1. */
const NEGLIGIBLE_M = 1e-6;
/** Observed in edgeR's TMMwsp: added to each variance, and to each count when ordering ties. */
const VARIANCE_FLOOR = 1e-6;
const TIE_PRIOR = 0.5;

/** Compares samples with the reference, one after another, in the same space. */
class Comparison {
  private readonly referenceCounts: Float64Array;
  private readonly referenceSize: number;
  /** The two positive counts of each pair. */
  private readonly own: Float64Array;
  private readonly other: Float64Array;
  private readonly byM: Ranking;
  private readonly byA: Ranking;
  private readonly trimmer: Trimmer;
  private size = 0;
  private pairs = 0;

  constructor(private readonly input: TmmInput) {
    const { counts, genes, rows, sizes, reference } = input;
    this.referenceCounts = sampleView(counts, genes, reference);
    this.referenceSize = sizes[reference];
    this.own = new Float64Array(rows.length);
    this.other = new Float64Array(rows.length);
    this.trimmer = new Trimmer(rows.length);
    // Equal ratios of small counts tie or not as rounding has it, and whole groups of genes go with
    // the outcome. So the exact keys are rounded step by step as in R.
    this.byM = {
      keys: new BucketSelector(rows.length),
      exactKey: (pair) => roundedLog2(this.ownShare(pair) / this.otherShare(pair)),
      compareTied: input.pairsSingletons
        ? (a, b) => this.shrunkM(a) - this.shrunkM(b) || a - b
        : undefined,
    };
    this.byA = {
      keys: new BucketSelector(rows.length),
      exactKey: input.pairsSingletons
        ? (pair) => roundedLog2(this.ownShare(pair) * this.otherShare(pair))
        : (pair) => roundedLog2(this.ownShare(pair)) + roundedLog2(this.otherShare(pair)),
      compareTied: input.pairsSingletons ? (a, b) => a - b : undefined,
    };
  }

  /** NaN if no gene is left to compare. */
  factorOf(sample: number): number {
    const { counts, genes, sizes, pairsSingletons, logRatioTrim, abundanceTrim } = this.input;
    const sampleCounts = sampleView(counts, genes, sample);
    this.size = sizes[sample];
    this.pairSharedGenes(sampleCounts);
    if (pairsSingletons) this.pairSingletons(sampleCounts);
    if (this.pairs === 0) return NaN;
    this.fillKeys();
    if (this.isLikeReference()) return 1;
    this.trimmer.start(this.pairs);
    this.trimmer.trim(this.byM, logRatioTrim);
    this.trimmer.trim(this.byA, abundanceTrim);
    return Math.exp(this.meanLogRatio());
  }

  private ownShare(pair: number): number {
    return this.own[pair] / this.size;
  }

  private otherShare(pair: number): number {
    return this.other[pair] / this.referenceSize;
  }

  private shrunkM(pair: number): number {
    const own = (this.own[pair] + TIE_PRIOR) / (this.size + TIE_PRIOR);
    return roundedLog2(own / ((this.other[pair] + TIE_PRIOR) / (this.referenceSize + TIE_PRIOR)));
  }

  private pairSharedGenes(sampleCounts: Float64Array): void {
    const { own, other, referenceCounts } = this;
    const { rows } = this.input;
    let pairs = 0;
    for (let at = 0; at < rows.length; at++) {
      const count = (own[pairs] = sampleCounts[rows[at]]);
      const referenceCount = (other[pairs] = referenceCounts[rows[at]]);
      pairs += +(count > 0) & +(referenceCount > 0);
    }
    this.pairs = pairs;
  }

  /** Pairs the counts that face a zero, from the largest down, while both samples have some. */
  private pairSingletons(sampleCounts: Float64Array): void {
    const { own, other, referenceCounts, pairs } = this;
    let ownEnd = pairs;
    let otherEnd = pairs;
    for (const row of this.input.rows) {
      if (sampleCounts[row] > 0 === referenceCounts[row] > 0) continue;
      if (sampleCounts[row] > 0) own[ownEnd++] = sampleCounts[row];
      else other[otherEnd++] = referenceCounts[row];
    }
    own.subarray(pairs, ownEnd).sort().reverse();
    other.subarray(pairs, otherEnd).sort().reverse();
    this.pairs = Math.min(ownEnd, otherEnd);
  }

  /** The ratio and the product of two counts are in the order of M and A, and need no logarithm. */
  private fillKeys(): void {
    const { own, other, pairs } = this;
    const ratios = this.byM.keys.values;
    const products = this.byA.keys.values;
    const scale = this.referenceSize / this.size;
    for (let pair = 0; pair < pairs; pair++) {
      ratios[pair] = (own[pair] / other[pair]) * scale;
      products[pair] = own[pair] * other[pair];
    }
  }

  private isLikeReference(): boolean {
    const ratios = this.byM.keys.values.subarray(0, this.pairs);
    return ratios.every((ratio) => Math.abs(Math.log2(ratio)) < NEGLIGIBLE_M);
  }

  /** Each gene is weighted by the inverse of its M's binomial variance. */
  private meanLogRatio(): number {
    const { own, other, pairs } = this;
    const { weighted, pairsSingletons } = this.input;
    const { kept } = this.trimmer;
    const ratios = this.byM.keys.values;
    const shift = (pairsSingletons ? VARIANCE_FLOOR : 0) - 1 / this.size - 1 / this.referenceSize;
    let total = 0;
    let weights = 0;
    for (let pair = 0; pair < pairs; pair++) {
      if (kept[pair] === 0) continue;
      const weight = weighted ? 1 / (1 / own[pair] + 1 / other[pair] + shift) : 1;
      total += weight * Math.log(ratios[pair]);
      weights += weight;
    }
    return total / weights;
  }
}

export const tmmKernel: Kernel<TmmInput, { factors: Float64Array }> = {
  location: 'normalize/tmm.js#tmmKernel',
  prepare(input, { factors }) {
    const comparison = new Comparison(input);
    return (sample) => {
      factors[sample] = comparison.factorOf(sample);
    };
  },
};
