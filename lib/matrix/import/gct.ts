// GCT, the format of GTEx, GSEA and Morpheus: two lines that give the size, and then a table.
import type { LoadedTable } from '../../io/table/load-table.js';
import { type OpenTable, openTable } from '../../io/table/open-table.js';
import { recordsFromBytes } from './row-cursor.js';

const OPENING = /^"?#1\.[23]"?[\t,;]*\r?\n(\d+)[\t,;](\d+)(?:[\t,;](\d+)[\t,;](\d+))?[\t,;]*\r?\n/;

export interface GctTable {
  /** Without the rows about the samples that version 1.3 has below the header. */
  readonly table: OpenTable;
  readonly genes: number;
  /** In version 1.3, the headings of the columns that come before the samples. */
  readonly aboutGenes: readonly string[];
}

export function openGct(loaded: LoadedTable, expected: string): GctTable | undefined {
  const opening = OPENING.exec(loaded.bytes.toString('latin1', 0, 1 << 16));
  if (!opening) return undefined;
  const [lines, genes, , columns = '0', rows = '0'] = opening;
  const whole = openTable(loaded, expected, recordsFromBytes, { at: lines.length, line: 3 });
  const { next } = [whole.first, ...whole.preview].at(Number(rows)) ?? whole.first;
  return {
    table: {
      ...whole,
      first: { ...whole.first, next },
      preview: whole.preview.slice(Number(rows)),
    },
    genes: Number(genes),
    aboutGenes: whole.first.cells.slice(1, 1 + Number(columns)),
  };
}
