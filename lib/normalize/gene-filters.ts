// The filters of genes that the commands offer.
import type { Design } from '../design/design.js';
import { invalidOption } from '../errors.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { sampleView } from '../matrix/storage.js';
import { inGroup, numberBetween, onOff, type OptionsOf, wholeNumber } from '../option-kinds.js';
import { someNames } from '../wording.js';
import { filterByCpm, filterByExpression, filterByTotal } from './filters.js';
import { countsOf } from './library-sizes.js';

export const GENE_FILTERS = inGroup('Filters (applied first; by default every gene is kept)', {
  filterByExpression: {
    flag: '--filter-by-expression',
    kind: onOff,
    help: "edgeR's filterByExpr: enough reads in as many samples as the smallest group of --design.",
  },
  minCount: {
    flag: '--min-count <count>',
    kind: numberBetween(0),
    help: 'For --filter-by-expression: enough reads, in a library of the median size. Default: 10.',
  },
  minTotal: {
    flag: '--min-total <count>',
    kind: numberBetween(0),
    help: 'Keep genes with at least this many reads in all. With --filter-by-expression, default: 15.',
  },
  minCpm: {
    flag: '--min-cpm <cpm>',
    kind: numberBetween(0),
    help: 'Keep genes with a CPM above this in --min-samples samples.',
  },
  minSamples: {
    flag: '--min-samples <number>',
    kind: wholeNumber(1),
    help: 'For --min-cpm. Default: 1.',
  },
});

export type GeneFilters = OptionsOf<typeof GENE_FILTERS>;

export function checkFilters({
  filterByExpression,
  minCount,
  minCpm,
  minSamples,
}: GeneFilters): void {
  if (minCount !== undefined && !filterByExpression) {
    throw invalidOption('--min-count needs --filter-by-expression. For a total, use --min-total.');
  }
  if (minSamples !== undefined && minCpm === undefined) {
    throw invalidOption('--min-samples needs --min-cpm.');
  }
}

function checkLeavesReads(matrix: CountMatrix, kept: readonly boolean[]): void {
  const { sampleNames } = matrix;
  if (!kept.includes(true)) {
    throw invalidOption(
      `No gene passes the filters in these ${sampleNames.length} samples. Lower them.`,
    );
  }
  const emptied = sampleNames.filter((_, sample) => {
    const counts = sampleView(countsOf(matrix), kept.length, sample);
    return !counts.some((count, gene) => count > 0 && kept[gene]) && counts.some(Boolean);
  });
  if (emptied.length === 0) return;
  throw invalidOption(
    `The filters leave no read in ${someNames(emptied)}. Lower them, or leave such samples out.`,
  );
}

/** Whether each gene passes every filter, each judged on the whole matrix. Without filters, nothing. */
export function passFilters(
  matrix: CountMatrix,
  filters: GeneFilters,
  design: Design | undefined,
): boolean[] | undefined {
  const { filterByExpression: byExpression, minCount, minTotal, minCpm, minSamples } = filters;
  const masks: boolean[][] = [];
  if (byExpression) masks.push(filterByExpression(matrix, { design, minCount, minTotal }));
  else if (minTotal !== undefined) masks.push(filterByTotal(matrix, { minTotal }));
  if (minCpm !== undefined) masks.push(filterByCpm(matrix, { minCpm, minSamples }));
  if (masks.length === 0) return undefined;
  const kept = matrix.geneIds.map((_, gene) => masks.every((mask) => mask[gene]));
  checkLeavesReads(matrix, kept);
  return kept;
}
