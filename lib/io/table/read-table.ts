import type { Warning } from '../../errors.js';
import { takeTurns } from '../../take-turns.js';
import { excerpt } from '../../wording.js';
import { cutShort } from '../cut-files.js';
import { type LoadedTable, type LoadOptions, loadTable } from './load-table.js';
import {
  AMBIGUOUS_NUMBER,
  ambiguousNumber,
  type DecimalMark,
  markShownBy,
  parseUnambiguous,
  readingsOf,
} from './numbers.js';
import { filledCells, isComment, type OpenTable, openTable, surplusCell } from './open-table.js';
import { placeIn, readRecords } from './records.js';

export interface ReadTableOptions extends LoadOptions {
  /** With `false`, the first row is data, and the columns' names are empty. */
  readonly header?: boolean;
  /** Settles what `1,234` and `1.234` mean. By default the other cells must show it. */
  readonly decimal?: DecimalMark;
}

/** Its header is optional, and an ID such as 1.234 needs no warning about its decimal mark. */
export const TABLE_OF_IDS = { header: false, decimal: 'point' } as const;

export interface Table {
  /** As messages name it. */
  readonly file: string;
  readonly format: LoadedTable['format'];
  /** A name may be repeated, or empty like that of R's row names. */
  readonly header: readonly string[];
  /** Trimmed text, as wide as the header. Empty rows and nameless empty columns are left out. */
  readonly rows: readonly (readonly string[])[];
  readonly warnings: readonly Warning[];
  /** For messages: `samples.csv, line 4`, and with a column, `samples.csv, line 4, column 'age'`. */
  place(row: number, column?: number): string;
  /**
   * A cell as a number: NaN if it is empty or `NA`, and `undefined` if it is other text.
   * Throws if it is like `1,234` and the file does not show what that means.
   */
  numberAt(row: number, column: number): number | undefined;
}

const ROWS_PER_TURN = 4096;

async function readRows(
  table: OpenTable,
  signal: AbortSignal | undefined,
): Promise<{ rows: string[][]; lines: number[] }> {
  const header = table.first.cells;
  const width = header.length;
  const rows: string[][] = [];
  const lines: number[] = [];
  const pause = takeTurns(signal);
  let isRagged = false;
  for (const { cells, line, next } of readRecords(table, table.first.next)) {
    if (cells[0] === '' && filledCells(cells) === 0) continue;
    if (isComment(cells) && width > 1 && filledCells(cells) === 1) continue;
    // Tables that were joined end to end repeat their header.
    if (cells[0] === header[0] && header.every((name, at) => name === cells[at])) continue;
    if (cells.length !== width) {
      const surplus = cells.slice(width).find(Boolean);
      if (surplus) throw surplusCell(placeIn(table, line), surplus, width);
      if (cells.length < width && next.at > table.bytes.length && !isRagged && rows.length > 0) {
        throw cutShort(placeIn(table, line), `after ${cells.length} of ${width} cells`);
      }
      isRagged ||= cells.length < width;
      while (cells.length < width) cells.push('');
      cells.length = width;
    }
    lines.push(line);
    if (rows.push(cells) % ROWS_PER_TURN === 0) await pause();
  }
  return { rows, lines };
}

class ParsedTable implements Table {
  readonly file: string;
  readonly format: Table['format'];
  readonly warnings: Warning[];
  private readonly marksOfColumns: (ReadonlySet<DecimalMark> | undefined)[] = [];

  constructor(
    private readonly source: OpenTable,
    readonly header: readonly string[],
    readonly rows: readonly (readonly string[])[],
    private readonly lines: readonly number[],
    private readonly decimal: DecimalMark | undefined,
  ) {
    ({ file: this.file, format: this.format, warnings: this.warnings } = source);
    if (!decimal && !source.hasDecimalPoints && this.leansToPoints) this.warnOfAssumedPoint();
  }

  place(row: number, column?: number): string {
    const place = placeIn(this.source, this.lines[row]);
    if (column === undefined) return place;
    return `${place}, column ${this.header[column] ? excerpt(this.header[column]) : column + 1}`;
  }

  numberAt(row: number, column: number): number | undefined {
    const text = this.rows[row][column];
    if (!AMBIGUOUS_NUMBER.test(text)) return parseUnambiguous(text);
    const mark = this.decimal ?? this.decimalMarkFor(text, column);
    if (mark) return readingsOf(text)[mark];
    const remedy = 'Write it in one of those two ways.';
    throw ambiguousNumber(this.place(row, column), text, remedy);
  }

  /** Semicolons are the delimiter where the comma is the decimal mark. */
  private get leansToPoints(): boolean {
    return this.source.delimiter !== ';';
  }

  private marksIn(column: number): ReadonlySet<DecimalMark> {
    return (this.marksOfColumns[column] ??= new Set(
      this.rows.flatMap((row) => markShownBy(readingsOf(row[column])) ?? []),
    ));
  }

  /** Only its own column can prove that a mark groups thousands: another may list lanes, `1,2`. */
  private decimalMarkFor(text: string, column: number): DecimalMark | undefined {
    const written = text.includes('.') ? 'point' : 'comma';
    if (written === 'point' && this.source.hasDecimalPoints) return written;
    const own = this.marksIn(column);
    if (own.size > 0) return own.size === 1 ? [...own][0] : undefined;
    const all = new Set(this.header.flatMap((_, other) => [...this.marksIn(other)]));
    if (written === 'point' && this.leansToPoints) {
      return all.has('comma') && !all.has('point') ? undefined : written;
    }
    return all.size === 1 && all.has(written) ? written : undefined;
  }

  private warnOfAssumedPoint(): void {
    let example: string | undefined;
    for (let row = 0; row < this.rows.length; row++) {
      for (let column = 0; column < this.header.length; column++) {
        const text = this.rows[row][column];
        if (text.charCodeAt(0) > 0x39 || !text.includes('.')) continue;
        if (markShownBy(readingsOf(text)) === 'point') return;
        if (AMBIGUOUS_NUMBER.test(text)) example ??= `${this.place(row, column)}: ${text}`;
      }
    }
    if (!example) return;
    const message = `${example} is read as a decimal. If the point groups thousands, remove it.`;
    this.warnings.push({
      code: 'DECIMAL_POINT_ASSUMED',
      level: 'warning',
      message,
      file: this.file,
    });
  }
}

/** Reads all the rows of a table that was opened. */
export async function readOpenTable(
  table: OpenTable,
  { header: hasHeader = true, decimal, signal }: Omit<ReadTableOptions, 'expected'>,
): Promise<Table> {
  const { rows, lines } = await readRows(table, signal);
  let header = table.first.cells;
  if (!hasHeader) {
    rows.unshift([...header]);
    lines.unshift(table.first.line);
    header = header.map(() => '');
  }
  const isUsed = header.map((name, column) => name !== '' || rows.some((row) => row[column]));
  const used = (cells: readonly string[]): string[] => cells.filter((_, column) => isUsed[column]);
  const usedRows = isUsed.every(Boolean) ? rows : rows.map(used);
  return new ParsedTable(table, used(header), usedRows, lines, decimal);
}

/**
 * Reads a table as text: TSV, CSV, xlsx or a JSON list of rows, recognised by content, from a
 * file, a pipe or `-`, gzipped or not.
 */
export async function readTable(path: string, options: ReadTableOptions): Promise<Table> {
  return readOpenTable(openTable(await loadTable(path, options), options.expected), options);
}
