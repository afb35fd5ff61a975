// Judges from the first rows of a table of counts whether it has a header.
import { invalidInput } from '../../errors.js';
import { isMissing, looksNumeric } from '../../io/table/numbers.js';
import { isComment, type OpenTable } from '../../io/table/open-table.js';
import { placeIn } from '../../io/table/records.js';
import { isSummaryRow } from '../../tables/cells.js';
import { type Grid, gridOf } from '../../tables/columns.js';
import { contentOf, isBlank, isNumeric } from '../../tables/evidence.js';
import { namesRows } from '../../tables/headings.js';
import { excerpt } from '../../wording.js';
import { RowCursor } from './row-cursor.js';

export interface CountGrid extends Grid {
  readonly hasHeader: boolean;
}

/** Samples may be numbered, and a first count may be spoilt, so the cell in the corner decides first. */
function startsWithHeader(table: OpenTable, { columns }: Grid): boolean {
  const { heading: corner, top, at } = columns.find((column) => !isBlank(column)) ?? columns[0];
  if (table.headerWasShort || corner === '' || namesRows(corner)) return true;
  const shape = (text: string): string => text.replace(/\d+/g, '0');
  if (/\D\d/.test(corner) && top.some((cell) => shape(cell) === shape(corner))) return false;
  const above = columns.slice(at + 1).filter((column) => top.length === 0 || isNumeric(column));
  return (
    above.length === 0 || above.some(({ heading }) => !looksNumeric(heading) && !isMissing(heading))
  );
}

/** A spreadsheet pads R's short header at the wrong end. */
function alignHeader(table: OpenTable, { columns }: Grid): readonly string[] {
  const { first, file, headerWasShort, warnings } = table;
  const { cells } = first;
  const place = placeIn(table, first.line);
  const lacksName =
    headerWasShort && namesRows(cells[1]) && !/entrez/i.test(cells[1]) && isNumeric(columns[1]);
  if (lacksName && contentOf(columns[0]).words > 0) {
    throw invalidInput(
      `${place}: the header has ${cells.length - 1} cells, and the rows ${cells.length}. Name every sample.`,
    );
  }
  const last = columns.findLastIndex(isNumeric);
  if (last < 1 || cells.indexOf('') !== last || namesRows(cells[0])) return cells;
  const message =
    `${place}: the header is one cell short, as R writes it, ` +
    `so ${excerpt(cells[0])} was taken to name the second column.`;
  warnings.push({ code: 'HEADER_SHIFTED', level: 'warning', message, file });
  return ['', ...cells.toSpliced(last, 1)];
}

function isGeneRow(cells: readonly string[]): boolean {
  return cells.some(Boolean) && !isComment(cells) && !isSummaryRow(cells[0]);
}

/** `isHeaded` is given where something other than the rows settles it. */
export function gridOfCounts(table: OpenTable, isHeaded: boolean | undefined): CountGrid {
  const { file, first, preview } = table;
  const rows = preview.map(({ cells }) => cells).filter(isGeneRow);
  const supposed = gridOf(file, first.cells, rows);
  const hasHeader = isHeaded ?? startsWithHeader(table, supposed);
  const cellsAt = (at: number): string[] => {
    const cells: string[] = [];
    for (const cursor = new RowCursor(table, hasHeader ? first.next : first); !cursor.done;) {
      const row = cursor.firstCells(at + 1);
      if (isGeneRow(row)) cells.push(row.at(at) ?? '');
    }
    return cells;
  };
  const headings = hasHeader ? alignHeader(table, supposed) : first.cells.map(() => '');
  return {
    ...gridOf(file, headings, hasHeader ? rows : [first.cells, ...rows], cellsAt),
    hasHeader,
  };
}
