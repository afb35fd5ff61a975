// A table as the chooser of columns sees it, whatever it was read from.
import { excerpt, someNames } from '../wording.js';

export const TOP_ROWS = 100;

export interface Column {
  /** Its place in the table, from 0. */
  readonly at: number;
  /** Empty if it has none. */
  readonly heading: string;
  /** Set if the table has no header at all. */
  readonly isBare?: boolean;
  /** Its first cells, which are enough for most questions. */
  readonly top: readonly string[];
  /** All its cells. They are gathered on first use, which for counts means reading the file. */
  readonly cells: readonly string[];
}

export interface Grid {
  /** As messages name it. */
  readonly file: string;
  readonly columns: readonly Column[];
}

export type Rows = readonly (readonly string[])[];

/** With `cellsAt`, `rows` need be only the first. */
export function gridOf(
  file: string,
  headings: readonly string[],
  rows: Rows,
  cellsAt = (at: number): readonly string[] => rows.map((row) => row.at(at) ?? ''),
): Grid {
  const topRows = rows.slice(0, TOP_ROWS);
  const isBare = !headings.some(Boolean);
  const columns = headings.map((heading, at): Column => {
    let top: readonly string[] | undefined;
    let cells: readonly string[] | undefined;
    return {
      at,
      heading,
      isBare,
      get top() {
        return (top ??= topRows.map((row) => row.at(at) ?? ''));
      },
      get cells() {
        return (cells ??= cellsAt(at));
      },
    };
  });
  return { file, columns };
}

/** For a table whose header is optional. `start` is the first row of data. */
export function gridOfRows(file: string, rows: Rows, hasHeader: boolean): Grid & { start: number } {
  const start = Number(hasHeader);
  return { ...gridOf(file, hasHeader ? rows[0] : rows[0].map(() => ''), rows.slice(start)), start };
}

/** `'Symbol'`, or `column 2` if it has no heading. */
export function nameOfColumn({ heading, at }: Column): string {
  return heading ? excerpt(heading) : `column ${at + 1}`;
}

/** `'Symbol' ('ACTB', 'MYC')`. */
export function showColumn(column: Column): string {
  const values = [...new Set(column.top)].filter(Boolean).slice(0, 2);
  return `${nameOfColumn(column)} (${someNames(values) || 'empty'})`;
}
