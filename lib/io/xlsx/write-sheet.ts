import { TallyseqError } from '../../errors.js';
import { grouped } from '../../wording.js';
import { loadPackage } from '../packages.js';
import type { TableCell, TableColumn, TableParts } from '../table/columns.js';

const MAX_ROWS = 1_048_576;
const MAX_COLUMNS = 16_384;
export const LONGEST_SHEET_NAME = 31;
/** It keeps a name such as MARCH1 or =x what it is, even when the cell is edited. */
export const TEXT_FORMAT = '@';
const MAX_TEXT = 32_767;
/** Spreadsheets have no smaller numbers. */
const SMALLEST_NUMBER = 2.3e-308;

function checkLimit(path: string, count: number, most: number, things: string): void {
  if (count <= most) return;
  const message = `${path}: xlsx holds at most ${grouped(most)} ${things}. Write TSV or CSV.`;
  throw new TallyseqError('LIMIT_EXCEEDED', message);
}

function storedCell(path: string, cell: TableCell): TableCell {
  if (typeof cell === 'string') {
    checkLimit(path, cell.length, MAX_TEXT, 'characters in a cell');
    // Spreadsheets would read _x0041_ as the letter A, and the package leaves it as it is.
    return cell.replace(/_(?=x[\dA-Fa-f]{4}_)/g, '_x005F_');
  }
  if (typeof cell !== 'number') return cell;
  if (Math.abs(cell) === Infinity) return cell > 0 ? 'Inf' : '-Inf';
  return Math.abs(cell) < SMALLEST_NUMBER ? 0 : cell;
}

function* rowsOf(path: string, parts: readonly (readonly TableColumn[])[]): Generator<TableCell[]> {
  yield parts[0].map(({ name }) => storedCell(path, name));
  for (const columns of parts) {
    for (let row = 0; row < columns[0].values.length; row++) {
      yield columns.map(({ values }) => storedCell(path, values[row]));
    }
  }
}

function layoutOf({ name, values }: TableColumn): { width: number; numFmt?: string } {
  const texts = [...values.slice(0, 50)].filter((cell) => typeof cell === 'string');
  const width = Math.min(50, Math.max(10, name.length, ...texts.map(({ length }) => length)) + 3);
  const isText = values.every((cell) => typeof cell !== 'number');
  return { width, numFmt: isText ? TEXT_FORMAT : undefined };
}

/** Excel forbids some characters in a sheet's name, and reserves the name History. */
export function sheetName(name: string): string {
  return name.replace(/[[\]:*?/\\']|(?<=^history)$/gi, '_').slice(0, LONGEST_SHEET_NAME);
}

export function fitsSheet(rows: number, columns: number): boolean {
  return rows < MAX_ROWS && columns <= MAX_COLUMNS;
}

/** A workbook of one sheet. Its text cells are strings, which no spreadsheet evaluates. */
export function workbookChunks(
  path: string,
  sheet: string,
  table: TableParts,
): AsyncIterable<Uint8Array> {
  const parts = [];
  let rows = 1;
  for (const columns of table) {
    checkLimit(path, columns.length, MAX_COLUMNS, 'columns');
    checkLimit(path, (rows += columns[0].values.length), MAX_ROWS, 'rows');
    parts.push(columns);
  }
  return loadPackage('write-xlsx').writeXlsxStream(rowsOf(path, parts), {
    name: sheetName(sheet),
    columns: parts[0].map(layoutOf),
    freezePane: { rows: 1, columns: 1 },
    // The package compresses through a CompressionStream that Node has only from 20.12.
    compress: !/^20\.(\d|1[01])\./.test(process.versions.node),
  });
}
