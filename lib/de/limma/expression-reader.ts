// Log-CPM and voom's weights are worked out for one gene at a time, since storing them for all
// would take twice the memory of the counts.
import type { Curve } from '../../math/lowess.js';
import { mean } from '../../math/moments.js';
import { type Blocks, createRegression } from '../../model/blocked-least-squares.js';
import { GeneReader, type GeneSource } from '../../model/gene-reader.js';
import type { Layout } from '../../model/layout.js';
import type { Regression } from '../../model/least-squares.js';

export interface ExpressionSource extends GeneSource {
  readonly layout: Layout;
  /**
   * What the counts get before their logarithm is taken: voom's half (Law et al. 2014), or on
   * average this many, as for logCpm. Without it they are log expression already.
   */
  readonly priorCount?: 'voom' | number;
  readonly blocks?: Blocks;
  readonly trend?: VoomTrend;
}

/** What gives voom's weights. The sample weights and blocks are those of the fit behind the curve. */
export interface VoomTrend extends Pick<ExpressionSource, 'sampleWeights' | 'blocks'> {
  /** The root of the standard deviation against the log2 count. */
  readonly curve: Curve;
}

/** What is taken from a log2 count to give log-CPM. */
function log2Millions(librarySize: number): number {
  return Math.log2((librarySize + 1) / 1e6);
}

const PRIOR_COUNT = 0.5;
/** Most counts are whole and below this, and a table is several times faster than a logarithm. */
const TABULATED_COUNTS = 4096;
const GRID_STEPS = 1024;

/** The weight for a fitted log2 count. A grid finds the curve's segment without a search. */
function weightFunction({ x, y }: Curve): (logCount: number) => number {
  const last = x.length - 1;
  const perUnit = GRID_STEPS / (x[last] - x[0]);
  const slopes = x.map((corner, at) => (y[at + 1] - y[at]) / (x[at + 1] - corner));
  const segments = new Int32Array(GRID_STEPS + 1);
  for (let step = 1, segment = 0; step <= GRID_STEPS; step++) {
    while (segment + 1 < last && (x[segment + 1] - x[0]) * perUnit < step) segment++;
    segments[step] = segment;
  }
  return (logCount) => {
    let root = logCount <= x[0] ? y[0] : y[last];
    if (logCount > x[0] && logCount < x[last]) {
      let segment = segments[((logCount - x[0]) * perUnit) | 0];
      while (x[segment + 1] < logCount) segment++;
      root = y[segment] + slopes[segment] * (logCount - x[segment]);
    }
    return 1 / (root * root * root * root);
  };
}

export class ExpressionReader extends GeneReader {
  /** The log2 expression of the gene last read, by sample. */
  readonly values: Float64Array;
  /** For voom, what turns the mean of these values into a mean log2 count. */
  toLogCount: number;
  private readonly logSizes = this.sizes.map(log2Millions);
  private readonly logCounts = new Float64Array(TABULATED_COUNTS);
  /** Its fitted counts are where the trend is read. */
  private readonly pilot: Regression;
  /** What voom's weights are multiplied by. */
  private readonly priorWeights: Float64Array;
  private readonly weightAt: ((logCount: number) => number) | undefined;

  constructor(override readonly source: ExpressionSource) {
    super(source);
    this.values = source.priorCount ? new Float64Array(this.counts.length) : this.counts;
    this.toLogCount = mean(this.logSizes);
    for (let count = 0; count < TABULATED_COUNTS; count++) {
      this.logCounts[count] = Math.log2(count + PRIOR_COUNT);
    }
    const { layout, trend } = source;
    this.priorWeights = source.weights ? this.weights : this.weights.slice();
    this.pilot = createRegression(layout, trend?.blocks);
    if (trend?.sampleWeights) this.pilot.weigh(trend.sampleWeights);
    this.weightAt = trend && weightFunction(trend.curve);
  }

  override read(gene: number): void {
    const { values, counts, sizes } = this;
    const { priorCount } = this.source;
    super.read(gene);
    if (priorCount === 'voom') this.transformAsVoom();
    if (typeof priorCount !== 'number') return;
    this.addPriorCount(priorCount);
    for (let at = 0; at < values.length; at++)
      values[at] = Math.log2((counts[at] * 1e6) / sizes[at]);
  }

  private transformAsVoom(): void {
    const { values, counts, weights, logSizes, logCounts, weightAt, pilot, priorWeights } = this;
    if (this.source.offsets) {
      for (let at = 0; at < logSizes.length; at++) logSizes[at] = log2Millions(this.sizes[at]);
      this.toLogCount = mean(logSizes);
    }
    for (let sample = 0; sample < values.length; sample++) {
      const count = counts[sample];
      const isTabulated = count < TABULATED_COUNTS && (count | 0) === count;
      const logCount = isTabulated ? logCounts[count | 0] : Math.log2(count + PRIOR_COUNT);
      values[sample] = logCount - logSizes[sample];
    }
    if (!weightAt) return;
    if (this.source.weights) pilot.weigh(priorWeights);
    pilot.fit(values);
    const { fitted } = pilot;
    const { cellOfSample } = this.source.layout;
    for (let sample = 0; sample < values.length; sample++) {
      weights[sample] =
        priorWeights[sample] * weightAt(fitted[cellOfSample[sample]] + logSizes[sample]);
    }
  }
}
