// One figure for each sample of a matrix, computed on several threads.
import { valuesAt } from '../math/subsets.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { sampleView } from '../matrix/storage.js';
import type { Kernel } from '../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../parallel/run-kernel.js';
import { sharedFloats } from '../parallel/shared-arrays.js';
import { takeTurns } from '../take-turns.js';
import { named } from '../wording.js';
import { BucketSelector } from './bucket-selector.js';
import { cannotNormalize, samplesWithout, totalOf } from './library-sizes.js';

/** Some genes of a matrix. */
export interface CountRows {
  readonly counts: Float64Array;
  readonly genes: number;
  readonly rows: Int32Array;
}

export type Summary =
  /** Of all genes, whatever the rows. */
  | { readonly kind: 'total' }
  | { readonly kind: 'sum-of-roots' }
  | { readonly kind: 'quantile'; readonly share: number }
  /**
   * The median of the positive counts, each divided by its gene's entry in `typical`. Between two
   * middle ratios, DESeq2 takes the geometric mean and edgeR the arithmetic one.
   */
  | { readonly kind: 'median-ratio'; readonly typical: Float64Array; readonly geometric: boolean };

function medianRatio(
  counts: Float64Array,
  rows: Int32Array,
  { typical, geometric }: Extract<Summary, { kind: 'median-ratio' }>,
  selector: BucketSelector,
): number {
  const { values } = selector;
  let length = 0;
  for (let at = 0; at < rows.length; at++) {
    const count = counts[rows[at]];
    values[length] = count / typical[rows[at]];
    length += +(count > 0);
  }
  selector.index(length);
  if (!geometric || length % 2 === 1) return selector.quantile(0.5);
  return Math.sqrt(selector.select(length / 2 - 1) * selector.select(length / 2));
}

function summarize(
  counts: Float64Array,
  rows: Int32Array,
  summary: Summary,
  selector: BucketSelector,
): number {
  if (summary.kind === 'total') return totalOf(counts);
  if (summary.kind === 'median-ratio') return medianRatio(counts, rows, summary, selector);
  const values = valuesAt(counts, rows, selector.values);
  if (summary.kind === 'sum-of-roots') return totalOf(values.map(Math.sqrt));
  selector.index(rows.length);
  return selector.quantile(summary.share);
}

export const summaryKernel: Kernel<CountRows & { summary: Summary }, { figures: Float64Array }> = {
  location: 'normalize/sample-summaries.js#summaryKernel',
  prepare({ counts, genes, rows, summary }, { figures }) {
    const selector = new BucketSelector(rows.length);
    return (sample) => {
      figures[sample] = summarize(sampleView(counts, genes, sample), rows, summary, selector);
    };
  },
};

export async function summarizeSamples(
  source: CountRows,
  summary: Summary,
  options: ComputeOptions,
): Promise<Float64Array> {
  const items = source.counts.length / source.genes;
  const output = { figures: sharedFloats(items) };
  const input = { ...source, summary };
  await runKernel(summaryKernel, { stage: 'Measuring samples', items, input, output }, options);
  return output.figures.slice();
}

/** Those of the rows with a positive count in some sample, or in every sample. */
export function rowsSeenIn(
  where: 'some' | 'every',
  { counts, genes, rows }: CountRows,
): Int32Array {
  // Most rows are decided by the first few samples, and are not looked at again.
  let undecided = rows.slice();
  for (let start = 0; start < counts.length; start += genes) {
    let length = 0;
    for (let at = 0; at < undecided.length; at++) {
      const row = undecided[at];
      if (counts[start + row] > 0 === (where === 'every')) undecided[length++] = row;
    }
    undecided = undecided.subarray(0, length);
  }
  if (where === 'every') return undecided;
  const seen = new Int32Array(rows.length - undecided.length);
  for (let at = 0, silent = 0; at < rows.length; at++) {
    if (silent < undecided.length && rows[at] === undecided[silent]) silent++;
    else seen[at - silent] = rows[at];
  }
  return seen;
}

/** For each of the rows, the n-th root of the product of its positive counts in n samples. */
export async function geometricMeans(
  { counts, genes, rows }: CountRows,
  { signal }: ComputeOptions,
): Promise<Float64Array> {
  const pause = takeTurns(signal);
  const logSums = new Float64Array(genes);
  for (let start = 0; start < counts.length; start += genes) {
    addLogs(logSums, counts.subarray(start, start + genes), rows);
    await pause();
  }
  return logSums.map((logSum) => Math.exp(logSum / (counts.length / genes)));
}

function addLogs(logSums: Float64Array, counts: Float64Array, rows: Int32Array): void {
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    if (counts[row] > 0) logSums[row] += Math.log(counts[row]);
  }
}

export async function checkControlGenes(
  matrix: GeneMatrix,
  controls: CountRows,
  options: ComputeOptions,
): Promise<void> {
  const greatest = await summarizeSamples(controls, { kind: 'quantile', share: 1 }, options);
  const lacking = samplesWithout(matrix, greatest);
  if (lacking.length === 0) return;
  throw cannotNormalize(
    `No control gene has a read in ${named('sample', lacking)}. ` +
      'Choose control genes that are expressed in every sample.',
  );
}
