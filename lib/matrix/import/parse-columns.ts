// Parses a table's numbers from its bytes into their places, with no string for a cell.
import { invalidInput } from '../../errors.js';
import { cutShort } from '../../io/cut-files.js';
import type { DecimalMark } from '../../io/table/numbers.js';
import { filledCells, isComment, type OpenTable, surplusCell } from '../../io/table/open-table.js';
import { placeIn } from '../../io/table/records.js';
import { countLines } from '../../io/text-lines.js';
import { isSummaryRow } from '../../tables/cells.js';
import { takeTurns } from '../../take-turns.js';
import { excerpt } from '../../wording.js';
import { allocateValues, sampleView } from '../storage.js';
import type { ColumnPlan } from './column-plan.js';
import { CountCells } from './count-cells.js';
import { RowCursor } from './row-cursor.js';

export interface ParsedColumns {
  readonly ids: string[];
  /** The plan's count columns, one after another. */
  readonly counts: Float64Array;
  /** By column: those of the plan's other columns that hold numbers, and those that hold text. */
  readonly numbers: readonly (Float64Array | undefined)[];
  readonly texts: readonly (string[] | undefined)[];
  /** The names of the rows that were left out as no genes. */
  readonly summaryRows: readonly string[];
  readonly pooledRows: readonly string[];
}

const MARK_BYTES = { point: 0x2e, comma: 0x2c, unknown: -1 };
const CELLS_PER_TURN = 1 << 16;

function mostRows({ bytes }: OpenTable, at: number, plan: ColumnPlan): number {
  const lines = countLines(bytes.subarray(at));
  // A count takes two bytes, so empty lines cannot make this much larger than the file.
  return Math.min(lines, Math.ceil(bytes.length / (2 * plan.counts.length)) + 1);
}

class ColumnParser {
  readonly ids: string[] = [];
  readonly summaryRows: string[] = [];
  readonly pooledRows: string[] = [];
  readonly counts: Float64Array;
  readonly numbers: (Float64Array | undefined)[];
  readonly texts: (string[] | undefined)[];
  readonly cells: CountCells;
  readonly capacity: number;
  /** For each column of numbers, the first column after it that is not one. */
  private readonly runEnds: Int32Array;
  /** The latest regular rows, row by row: a store to each sample's page would miss the cache. */
  private readonly tile: Float64Array;
  private tileRows = 0;
  private readonly rowsPerTurn: number;
  private markByte: number;

  constructor(
    private readonly table: OpenTable,
    private readonly cursor: RowCursor,
    private readonly plan: ColumnPlan,
    decimal: DecimalMark | undefined,
  ) {
    const capacity = (this.capacity = mostRows(table, cursor.at, plan));
    this.counts = allocateValues(capacity * plan.counts.length);
    this.numbers = plan.headings.map(() => undefined);
    this.texts = plan.headings.map((_, column) => (plan.texts.includes(column) ? [] : undefined));
    plan.counts.forEach(
      (column, at) => (this.numbers[column] = sampleView(this.counts, capacity, at)),
    );
    for (const column of [plan.length, plan.averageLength, plan.abundance]) {
      if (column !== undefined) this.numbers[column] = new Float64Array(capacity);
    }
    this.runEnds = new Int32Array(plan.headings.length + 1);
    for (let column = plan.headings.length; column >= 0; column--) {
      this.runEnds[column] = this.numbers[column] ? this.runEnds[column + 1] : column;
    }
    this.rowsPerTurn = Math.ceil(CELLS_PER_TURN / plan.headings.length);
    this.tile = new Float64Array(this.rowsPerTurn * plan.headings.length);
    this.cells = new CountCells(decimal);
    this.markByte = this.usableMark();
  }

  readSomeRows(): void {
    const { cursor } = this;
    for (let done = 0; done < this.rowsPerTurn && !cursor.done; done++) {
      const { at, line } = cursor;
      if (this.readRegularRow()) continue;
      this.storeTile();
      cursor.moveTo({ at, line });
      this.readAnyRow(cursor.record(), line);
      this.markByte = this.usableMark();
    }
    this.storeTile();
  }

  private storeTile(): void {
    const { tile, tileRows, numbers } = this;
    const first = this.ids.length - tileRows;
    for (let column = 0; tileRows > 0 && column < numbers.length; column++) {
      const values = numbers[column];
      if (!values) continue;
      for (let row = 0; row < tileRows; row++)
        values[first + row] = tile[row * numbers.length + column];
    }
    this.tileRows = 0;
  }

  private usableMark(): number {
    const byte = MARK_BYTES[this.cells.mark ?? 'unknown'];
    return byte === this.cursor.delimiter ? MARK_BYTES.unknown : byte;
  }

  /** Gives up, and returns false, at anything unusual. */
  private readRegularRow(): boolean {
    const { cursor, runEnds, texts, plan } = this;
    const row = this.ids.length;
    const width = texts.length;
    let id = '';
    for (let column = 0; column < width;) {
      if (column > 0 && cursor.recordEnded) return false;
      if (runEnds[column] > column) {
        const start = this.tileRows * width;
        if (!cursor.numbers(this.markByte, this.tile, start + column, start + runEnds[column]))
          return false;
        column = runEnds[column];
        continue;
      }
      const text = cursor.cell();
      if (text === undefined) return false;
      const kept = texts[column];
      if (column === plan.id) id = text;
      else if (kept) kept[row] = text;
      else if (text !== '' && plan.empty.includes(column)) return false;
      column++;
    }
    if (!cursor.recordEnded || id === '' || isSummaryRow(id) || plan.isPooled(id)) return false;
    this.ids.push(id);
    this.tileRows++;
    return true;
  }

  /** Whether a row is a gene, and whole. */
  private isGeneRow(cells: readonly string[], line: number): boolean {
    const { table, plan } = this;
    const filled = filledCells(cells);
    if (filled === 0 || (filled === 1 && isComment(cells))) return false;
    const id = cells.at(plan.id) ?? '';
    if (isSummaryRow(id) || plan.isPooled(id)) {
      (isSummaryRow(id) ? this.summaryRows : this.pooledRows).push(id);
      return false;
    }
    const place = placeIn(table, line);
    const width = plan.headings.findLastIndex((_, column) => !plan.empty.includes(column)) + 1;
    const isCut = cells.length < width || (cells[width - 1] === '' && this.numbers[width - 1]);
    if (isCut && this.cursor.at > table.bytes.length) {
      throw cutShort(place, `after ${Math.min(cells.length, width - 1)} of ${width} cells`);
    }
    const surplus = cells.find(
      (text, column) => text && (column >= width || plan.empty.includes(column)),
    );
    if (surplus) throw surplusCell(place, surplus, width);
    if (id === '' || id.includes('\n')) {
      const fault = id ? 'a stray quotation mark joins rows' : 'the row has no gene ID';
      throw invalidInput(`${place}: ${fault}. Correct or remove the row.`);
    }
    return true;
  }

  private readAnyRow(cells: readonly string[], line: number): void {
    if (!this.isGeneRow(cells, line)) return;
    const { plan, table } = this;
    const id = cells[plan.id];
    const row = this.ids.push(id) - 1;
    plan.headings.forEach((heading, column) => {
      const text = cells.at(column) ?? '';
      const [values, kept] = [this.numbers[column], this.texts[column]];
      if (kept) kept[row] = text;
      if (!values) return;
      const place = (): string =>
        `${placeIn(table, line)}, gene ${excerpt(id)}, column ${heading ? excerpt(heading) : column + 1}`;
      this.cells.read(text, { values, row, place, mayBeMissing: column === plan.length });
    });
  }
}

export async function parseColumns(
  table: OpenTable,
  plan: ColumnPlan,
  { decimal, signal }: { readonly decimal?: DecimalMark; readonly signal?: AbortSignal },
): Promise<ParsedColumns> {
  const cursor = new RowCursor(table, plan.body);
  const parser = new ColumnParser(table, cursor, plan, decimal);
  const pause = takeTurns(signal);
  while (!cursor.done) {
    parser.readSomeRows();
    await pause();
  }
  const { ids, counts, capacity, summaryRows, pooledRows } = parser;
  // A file that groups thousands does so in every count that has them.
  parser.cells.settle(() => table.hasDecimalPoints || counts.some((count) => count >= 1000));
  const rows = ids.length;
  for (let sample = 1; rows < capacity && sample < plan.counts.length; sample++) {
    counts.copyWithin(sample * rows, sample * capacity, sample * capacity + rows);
  }
  return {
    ids,
    counts: counts.subarray(0, rows * plan.counts.length),
    numbers: parser.numbers.map((values) => values?.subarray(0, rows)),
    texts: parser.texts.map((texts) => texts?.slice(0, rows)),
    summaryRows,
    pooledRows,
  };
}
