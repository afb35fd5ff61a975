// Smooth quantile normalization (Hicks et al. 2018). At each quantile, a group's target is a blend
// of the overall mean and the group's own, according to how much of the variation groups explain.
import type { Warning } from '../errors.js';
import { mean } from '../math/moments.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { fraction, type OptionsOf } from '../option-kinds.js';
import { COMPUTE_OPTIONS, type ComputeOptions } from '../parallel/run-kernel.js';
import { takeTurns } from '../take-turns.js';
import {
  type Grouping,
  GROUPING_OPTIONS,
  type GroupLabels,
  replicatedGroups,
  sumsOfSquares,
} from './groups.js';
import {
  imposeQuantiles,
  offsetsBehind,
  QUANTILE_OFFSET_OPTIONS,
  type QuantileOffsetOptions,
  sortSamples,
} from './quantile.js';
import { runningMedian } from './running-median.js';

const OPTIONS = {
  ...GROUPING_OPTIONS,
  /** The width of the running median that smooths the weights, as a share of the genes (0.05). */
  window: fraction,
  ...COMPUTE_OPTIONS,
};
export type QsmoothOptions = OptionsOf<typeof OPTIONS> & { readonly groups: GroupLabels };

export interface QsmoothResult {
  readonly normalized: GeneMatrix;
  /** For each rank, from the least value: 1 where all samples share a target, 0 where no groups do. */
  readonly weights: Float64Array;
  readonly warnings: readonly Warning[];
}

/** Each has a value for every rank. */
interface QuantileFit {
  readonly overall: Float64Array;
  readonly ofGroups: readonly Float64Array[];
  /** The share of the variation that lies within groups. */
  readonly unexplained: Float64Array;
}

async function fitQuantiles(
  sorted: Float64Array,
  grouping: Grouping,
  { signal }: ComputeOptions,
): Promise<QuantileFit> {
  const pause = takeTurns(signal);
  const quantiles = new Float64Array(grouping.groupOfSample.length);
  const genes = sorted.length / quantiles.length;
  const overall = new Float64Array(genes);
  const unexplained = new Float64Array(genes);
  const ofGroups = grouping.sizes.map(() => new Float64Array(genes));
  const groupMeans = new Float64Array(ofGroups.length);
  for (let rank = 0; rank < genes; rank++) {
    for (let at = 0; at < quantiles.length; at++) quantiles[at] = sorted[at * genes + rank];
    const { between, total } = sumsOfSquares(quantiles, grouping, groupMeans);
    overall[rank] = mean(quantiles);
    // The paper leaves 0 / 0 open. Samples that all agree give no reason to keep groups apart.
    unexplained[rank] = total > 0 ? 1 - between / total : 1;
    ofGroups.forEach((means, group) => (means[rank] = groupMeans[group]));
    if (rank % 256 === 0) await pause();
  }
  return { overall, ofGroups, unexplained };
}

/** Quantile normalization that keeps differences between the groups' distributions. */
export async function qsmooth(matrix: GeneMatrix, options: QsmoothOptions): Promise<QsmoothResult> {
  options = checkDeclaredOptions(options, OPTIONS);
  const { window = 0.05 } = options;
  const grouping = replicatedGroups(matrix, options, 'qsmooth');
  const sorted = await sortSamples(matrix, options);
  const { overall, ofGroups, unexplained } = await fitQuantiles(sorted, grouping, options);
  const genes = overall.length;
  const radius = Math.floor(Math.min(window * genes, genes - 1) / 2);
  const weights = runningMedian(unexplained, radius);
  const blends = ofGroups.map((own) =>
    weights.map((weight, rank) => weight * overall[rank] + (1 - weight) * own[rank]),
  );
  const targets = Array.from(grouping.groupOfSample, (group) => blends[group]);
  const normalized = await imposeQuantiles(matrix, sorted, targets, options);
  return { normalized, weights, warnings: grouping.warnings };
}

/** qsmooth of log-CPM values, as `offsets` for differential expression. */
export async function qsmoothOffsets(
  matrix: CountMatrix,
  options: QsmoothOptions & QuantileOffsetOptions,
): Promise<GeneMatrix> {
  options = checkDeclaredOptions(options, { ...OPTIONS, ...QUANTILE_OFFSET_OPTIONS });
  const { librarySizes, priorCount, ...smoothing } = options;
  const normalize = async (logs: GeneMatrix): Promise<GeneMatrix> =>
    (await qsmooth(logs, smoothing)).normalized;
  return offsetsBehind(matrix, { librarySizes, priorCount }, normalize);
}
