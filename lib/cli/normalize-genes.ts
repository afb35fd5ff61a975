// The genes that `normalize` keeps, and those that decide its factors.
import type { Command } from 'commander';

import type { Design } from '../design/design.js';
import { TallyseqError, type Warning } from '../errors.js';
import { readTable, type Table } from '../io/table/read-table.js';
import type { TextOptions } from '../io/text-encoding.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { findListed } from '../matrix/match-ids.js';
import { someNames } from '../matrix/name-lists.js';
import { selectGenes } from '../matrix/select.js';
import { filterByCpm, filterByExpression, filterByTotal } from '../normalize/filters.js';
import { grouped } from '../wording.js';
import { invalidOption } from '../option-checks.js';
import {
  type Declarations,
  numberBetween,
  onOff,
  type OptionsOf,
  wholeNumber,
} from '../option-kinds.js';
import { declaredValues } from './declared-flags.js';

const group = 'Filters (applied first; by default every gene is kept)';

export const FILTER_FLAGS = {
  byExpression: {
    flag: '--filter-by-expression',
    kind: onOff,
    group,
    help: "edgeR's filterByExpr: enough reads in as many samples as the smallest group of --design.",
  },
  minCount: {
    flag: '--min-count <count>',
    kind: numberBetween(0),
    group,
    help: 'For --filter-by-expression: enough reads, in a library of the median size. Default: 10.',
  },
  minTotal: {
    flag: '--min-total <count>',
    kind: numberBetween(0),
    group,
    help: 'Keep genes with at least this many reads in all. With --filter-by-expression, default: 15.',
  },
  minCpm: {
    flag: '--min-cpm <cpm>',
    kind: numberBetween(0),
    group,
    help: 'Keep genes with a CPM above this in --min-samples samples.',
  },
  minSamples: {
    flag: '--min-samples <number>',
    kind: wholeNumber(1),
    group,
    help: 'For --min-cpm. Default: 1.',
  },
} satisfies Declarations;

export type Filters = OptionsOf<typeof FILTER_FLAGS>;

export function filtersOf(command: Command): Filters {
  const filters = declaredValues(command, FILTER_FLAGS);
  if (filters.minCount !== undefined && !filters.byExpression) {
    throw invalidOption('--min-count needs --filter-by-expression. For a total, use --min-total.');
  }
  if (filters.minSamples !== undefined && filters.minCpm === undefined) {
    throw invalidOption('--min-samples needs --min-cpm.');
  }
  return filters;
}

/** Keeps the genes that pass every filter, each judged on the whole matrix. */
export function applyFilters(
  matrix: CountMatrix,
  filters: Filters,
  design: Design | undefined,
): CountMatrix {
  const { byExpression, minCount, minTotal, minCpm, minSamples } = filters;
  const masks: boolean[][] = [];
  if (byExpression) masks.push(filterByExpression(matrix, { design, minCount, minTotal }));
  else if (minTotal !== undefined) masks.push(filterByTotal(matrix, { minTotal }));
  if (minCpm !== undefined) masks.push(filterByCpm(matrix, { minCpm, minSamples }));
  const kept = matrix.geneIds.map((_, gene) => masks.every((mask) => mask[gene]));
  if (!kept.includes(false)) return matrix;
  if (!kept.includes(true)) {
    throw invalidOption(
      `No gene passes the filters in these ${matrix.sampleNames.length} samples. Lower them.`,
    );
  }
  const filtered = selectGenes(matrix, kept);
  const emptied = matrix.sampleNames.filter(
    (_, at) => !filtered.column(at).some(Boolean) && matrix.column(at).some(Boolean),
  );
  if (emptied.length === 0) return filtered;
  throw invalidOption(
    `The filters leave no read in ${someNames(emptied)}. Lower them, or leave such samples out.`,
  );
}

/** Without a design, filterByExpr drops the genes that only one of several groups expresses. */
export function filterWarnings({ byExpression }: Filters, design: Design | undefined): Warning[] {
  if (!byExpression || design) return [];
  const message =
    '--filter-by-expression took all samples as one group, and so drops genes that only some ' +
    'groups express. Give --samples and --design to keep them.';
  return [{ code: 'FILTER_WITHOUT_GROUPS', level: 'warning', message }];
}

export function readControlGenes(path: string, options: TextOptions): Promise<Table> {
  return readTable(path, { ...options, expected: 'a list of control genes', header: false });
}

const HEADING = /^(x|id|name|symbol|(control[ _.]?)?genes?([ _.]?(id|name|symbol))?)?$/i;

/** The rows of the genes in the list's first column, by ID or else by gene_name. */
export function findControlGenes(
  matrix: CountMatrix,
  { file, rows }: Table,
): { rows: number[]; warnings: Warning[] } {
  const listed = [...new Set(rows.map(([id]) => id))];
  const names = 'gene_name' in matrix.genes ? matrix.genes.gene_name.map(String) : [];
  const byName = findListed(listed, names);
  const found = findListed(listed, matrix.geneIds).map((row, at) => (row < 0 ? byName[at] : row));
  const matched = [...found].filter((row) => row >= 0);
  if (matched.length === 0) {
    throw new TallyseqError(
      'INPUT_INVALID',
      `${file} names none of the genes to be normalized, whose IDs are like ` +
        `${someNames(matrix.geneIds.slice(0, 2))}. List one ID or gene name on each line.`,
    );
  }
  const absent = listed.filter((id, at) => found[at] < 0 && !(at === 0 && HEADING.test(id)));
  if (absent.length === 0) return { rows: matched, warnings: [] };
  const message =
    `${file}: ${grouped(absent.length)} of ${grouped(absent.length + matched.length)} control ` +
    `genes were not used, being absent, filtered out or ambiguous: ${someNames(absent)}.`;
  return {
    rows: matched,
    warnings: [{ code: 'CONTROL_GENES_MISSING', level: 'warning', message, file }],
  };
}
