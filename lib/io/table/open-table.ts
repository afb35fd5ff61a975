// Finds where a table starts among the titles, comments and empty rows of its file.
import { invalidInput, type TallyseqError } from '../../errors.js';
import { excerpt } from '../../wording.js';
import { commonest, detectDelimiter } from './delimiter.js';
import type { LoadedTable } from './load-table.js';
import { looksNumeric } from './numbers.js';
import {
  type DelimitedTable,
  placeIn,
  type Position,
  readRecords,
  type TableRecord,
} from './records.js';

export interface OpenTable extends DelimitedTable {
  /** The header, unless the table has none. R's short header has had an empty name put first. */
  readonly first: TableRecord;
  readonly headerWasShort: boolean;
  /** The next records that hold anything. */
  readonly preview: readonly TableRecord[];
  /** The titles and comments above. */
  readonly preamble: readonly string[];
  /** Whether the kind of file settles that `1.234` is a decimal. */
  readonly hasDecimalPoints: boolean;
}

const PREVIEW_RECORDS = 100;
const ID_HEADING = /^(sample|gene|transcript|target|tx|feature|file|run|name|id$)/i;

export function filledCells(cells: readonly string[]): number {
  return cells.reduce((count, cell) => count + Number(cell !== ''), 0);
}

export function isComment(cells: readonly string[]): boolean {
  return cells[0].startsWith('#');
}

export function surplusCell(place: string, text: string, width: number): TallyseqError {
  return invalidInput(
    `${place}: ${excerpt(text)} lies beyond the ${width} columns of the header. ` +
      'Give its column a name, or put quotes around a cell that holds the delimiter.',
  );
}

function hasNumbers({ cells }: TableRecord): boolean {
  return cells.slice(1).some(looksNumeric);
}

function readPreview(all: Iterable<TableRecord>): TableRecord[] {
  const records: TableRecord[] = [];
  let rows = 0;
  for (const record of all) {
    if (filledCells(record.cells) === 0) continue;
    records.push(record);
    if (!isComment(record.cells) && ++rows === PREVIEW_RECORDS) break;
  }
  return records;
}

/** One word above two columns is R's header for row names and one column, or else a title. */
function headsOneColumn(record: TableRecord, below: readonly TableRecord[]): boolean {
  const [next, ...rest] = below;
  if (record.cells.length > 1 || next.cells.length !== 2 || next.line > record.line + 1)
    return false;
  if (rest.some(({ cells }) => cells[1] === next.cells[1])) return true;
  return hasNumbers(next) || !(/\s/.test(record.cells[0]) || ID_HEADING.test(next.cells[0]));
}

function isPreamble(record: TableRecord, below: readonly TableRecord[]): boolean {
  if (below.length === 0) return false;
  const [next] = below;
  const filled = filledCells(record.cells);
  const width = commonest(below.map(({ cells }) => filledCells(cells)));
  if (isComment(record.cells)) {
    const isHeader = filled > 1 && filled >= width && !isComment(next.cells);
    return !(isHeader && (!/^#+\s/.test(record.cells[0]) || hasNumbers(next)));
  }
  if (filled >= width) return false;
  if (filled === 1) {
    // R and pandas leave the cell above the row names empty.
    const headsSecond = width === 2 && record.cells[0] === '' && next.cells[0] !== '';
    const lacksNumber =
      width === 2 && record.cells.length === 2 && hasNumbers(next) && !/\s/.test(record.cells[0]);
    return !headsSecond && !lacksNumber && !headsOneColumn(record, below);
  }
  // A title may hold the delimiter, or fill a few cells. A fuller row of names follows it.
  const header = below.find(({ cells }) => filledCells(cells) >= width);
  if (!header || hasNumbers(header) || header.cells.includes('NA')) return false;
  if (record.cells[0] === '' && filled === width - 1) return false;
  if (/^(sample|gene)[ _]?(id|name)?$/i.test(record.cells[0]) && next.line === record.line + 1)
    return false;
  if (filled < width - 1 || next.line > record.line + 1) return true;
  return below.length > 1 && below.every((row) => row === header || hasNumbers(row));
}

function withRowNames(first: TableRecord, body: readonly TableRecord[]): readonly string[] {
  const { cells } = first;
  const isShort =
    body.length > 0 &&
    commonest(body.map((row) => row.cells.length)) === cells.length + 1 &&
    body.filter((row) => row.cells.at(-1) !== '').length * 2 > body.length;
  return isShort ? ['', ...cells] : cells;
}

function findDelimiter({ format, bytes }: LoadedTable): Position & { delimiter: string } {
  if (format !== 'text') return { delimiter: '\t', at: 0, line: 1 };
  const declared = /^"?sep=([^\r\n])"?[\t,;]*\r?\n/i.exec(bytes.toString('latin1', 0, 200));
  if (declared) return { delimiter: declared[1], at: declared[0].length, line: 2 };
  return { delimiter: detectDelimiter(bytes), at: 0, line: 1 };
}

/** `from` is where the table starts, if its format says so. */
export function openTable(
  table: LoadedTable,
  expected: string,
  recordsOf = readRecords,
  from?: Position,
): OpenTable {
  const { file, format, warnings } = table;
  if (table.document) {
    throw invalidInput(
      `${file} is a JSON object, not ${expected}. Give a table, or a list of rows.`,
    );
  }
  const { delimiter, ...top } = findDelimiter(table);
  const records = readPreview(recordsOf({ ...table, delimiter }, from ?? top));
  if (records.length === 0) throw invalidInput(`${file} is empty. It should be ${expected}.`);
  const start = records.findIndex((record, at) => !isPreamble(record, records.slice(at + 1)));
  const above = records.slice(0, start);
  const title = above.find(({ cells }) => !isComment(cells));
  if (title) {
    const text = excerpt(title.cells.join(' ').trim());
    const message = `${placeIn(table, title.line)}: ${text} was taken for a title, and skipped.`;
    warnings.push({ code: 'TITLE_SKIPPED', level: 'notice', message, file });
  }
  const first = records[start];
  const preview = records.slice(start + 1);
  const cells = withRowNames(first, preview);
  return {
    ...table,
    delimiter,
    first: { ...first, cells: cells.with(0, cells[0].replace(/^#+\s*(?=[^#])/, '')) },
    headerWasShort: cells !== first.cells,
    preview,
    preamble: above.map((record) => record.cells.join(' ').trim()),
    hasDecimalPoints: format !== 'text' || delimiter === ',',
  };
}
