// The genes that `normalize` keeps, and those that decide its factors.
import type { Design } from '../../design/design.js';
import { invalidInput, invalidOption, type Warning } from '../../errors.js';
import type { TextOptions } from '../../io/text-encoding.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { selectGenes } from '../../matrix/select.js';
import { filterByCpm, filterByExpression, filterByTotal } from '../../normalize/filters.js';
import type { OptionsOf } from '../../option-kinds.js';
import { geneFinder } from '../../tables/find-genes.js';
import { findListed, readGeneList } from '../../tables/gene-lists.js';
import { grouped, someNames } from '../../wording.js';
import type { FILTER_OPTIONS } from './options.js';

type Filters = OptionsOf<typeof FILTER_OPTIONS>;

/** Keeps the genes that pass every filter, each judged on the whole matrix. */
export function applyFilters(
  matrix: CountMatrix,
  filters: Filters,
  design: Design | undefined,
): CountMatrix {
  const { filterByExpression: byExpression, minCount, minTotal, minCpm, minSamples } = filters;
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
export function filterWarnings(filters: Filters, design: Design | undefined): Warning[] {
  if (!filters.filterByExpression || design) return [];
  const message =
    '--filter-by-expression took all samples as one group, and so drops genes that only some ' +
    'groups express. Give --samples and --design to keep them.';
  return [{ code: 'FILTER_WITHOUT_GROUPS', level: 'warning', message }];
}

/** The rows of the genes in a list or in a file, by ID or else by gene_name. */
export async function findControlGenes(
  matrix: CountMatrix,
  given: string | readonly string[],
  options: TextOptions,
): Promise<{ rows: number[]; warnings: readonly Warning[] }> {
  const genes = { geneIds: matrix.geneIds, symbols: matrix.genes.gene_name };
  const { file, rowsOfNames, warnings } =
    typeof given === 'string'
      ? await readGeneList(given, genes, options)
      : { file: 'controlGenes', rowsOfNames: findListed(given, geneFinder(genes)), warnings: [] };
  const matched = [
    ...new Set([...rowsOfNames.values()].flatMap((rows) => (rows.length === 1 ? rows : []))),
  ];
  if (matched.length === 0) {
    throw invalidInput(
      `${file} names none of the genes to be normalized, whose IDs are like ` +
        `${someNames(matrix.geneIds.slice(0, 2))}. List one ID or gene name on each line.`,
    );
  }
  const absent = [...rowsOfNames].flatMap(([name, rows]) => (rows.length === 1 ? [] : name));
  if (absent.length === 0) return { rows: matched, warnings };
  const message =
    `${file}: ${grouped(absent.length)} of ${grouped(absent.length + matched.length)} control ` +
    `genes were not used, being absent, filtered out or ambiguous: ${someNames(absent)}.`;
  return {
    rows: matched,
    warnings: [...warnings, { code: 'CONTROL_GENES_MISSING', level: 'warning', message, file }],
  };
}
