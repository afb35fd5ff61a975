// A result as a table: its columns for writing, and its rows for programs.
import { invalidOption } from '../errors.js';
import type { TableColumn } from '../io/table/write-table.js';
import { ascendingOrder } from '../math/order-statistics.js';
import { GENE_DESCRIPTORS } from '../matrix/metadata.js';
import { geneFinder } from '../tables/find-genes.js';
import { listed } from '../wording.js';
import { GeneFlag } from './gene-tests.js';
import type { DeColumns, DeResult, DeRow } from './result.js';

const STATISTICS = ['baseMean', 'log2FoldChange', 'lfcSE', 'stat', 'pvalue', 'padj'] as const;
const ABOUT_GENES = [...GENE_DESCRIPTORS, 'summed_ids'];
const FLAG_WORDS = [
  [GeneFlag.AllZero, 'all_zero'],
  [GeneFlag.Filtered, 'filtered'],
  [GeneFlag.Outlier, 'outlier'],
  [GeneFlag.Replaced, 'replaced'],
  [GeneFlag.NotConverged, 'not_converged'],
] as const;

function flagTexts(flags: Uint8Array): string[] {
  const texts = Array.from(
    { length: 2 ** FLAG_WORDS.length },
    (_, bits) => FLAG_WORDS.flatMap(([bit, word]) => (bits & bit ? word : [])).join(';') || 'ok',
  );
  return Array.from(flags, (bits) => texts[bits]);
}

/** `more` follow the statistics. */
export function resultColumns(
  result: DeColumns,
  sort = false,
  more: readonly TableColumn[] = [],
): TableColumn[] {
  const { geneIds, genes, otherFoldChanges, flags, pvalue } = result;
  const columns: TableColumn[] = [
    { name: 'gene_id', values: geneIds },
    ...STATISTICS.map((name) => ({ name, values: result[name] })),
    ...more,
    ...ABOUT_GENES.filter((name) => name in genes).map((name) => ({ name, values: genes[name] })),
    ...Object.entries(otherFoldChanges).map(([name, values]) => ({
      name: `log2FoldChange_${name}`,
      values,
    })),
    { name: 'status', values: flagTexts(flags) },
  ];
  if (!sort) return columns;
  const order = ascendingOrder(pvalue.map((p) => (Number.isNaN(p) ? Infinity : p)));
  return columns.map(({ name, values }) => ({
    name,
    values: Array.from(order, (row) => values[row]),
  }));
}

/** The methods are inherited, so that a result can still be copied or posted to a worker as data. */
export function withRows(data: DeColumns): DeResult {
  let columns: TableColumn[] | undefined;
  let find: ReturnType<typeof geneFinder> | undefined;
  const rowAt = (row: number): DeRow => {
    const cells = (columns ??= resultColumns(data)).map(({ name, values }) => [name, values[row]]);
    return Object.fromEntries(cells) as DeRow;
  };
  const methods: Omit<DeResult, keyof DeColumns> = {
    get(gene) {
      find ??= geneFinder({ geneIds: data.geneIds, symbols: data.genes.gene_name });
      const rows = find(gene)?.rows;
      if (!rows || rows.length === 1) return rows && rowAt(rows[0]);
      const ids = Array.from(rows, (row) => data.geneIds[row]);
      throw invalidOption(
        `${gene} stands for several genes: ${listed(ids)}. Give one of their IDs.`,
      );
    },
    *[Symbol.iterator]() {
      for (const row of data.geneIds.keys()) yield rowAt(row);
    },
    toJSON() {
      const { name, description, alpha, summary, warnings } = data;
      return { name, description, alpha, summary, warnings, rows: [...methods] };
    },
  };
  return Object.assign(Object.create(methods) as typeof methods, data);
}
