// Reads the usual rows of a matrix from its bytes, which is over ten times as fast as a CSV parser.
import { cleanCell } from '../../io/table/cell-text.js';
import {
  type DelimitedTable,
  type Position,
  readRecords,
  type TableRecord,
} from '../../io/table/records.js';

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const ZERO = 0x30;
const EQUALS = 0x3d;
const LETTER_E = 0x65;
/** With no more digits than this, dividing by a power of ten rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => 10 ** power);

/** Gives what `readRecords` does. */
export function* recordsFromBytes(
  table: DelimitedTable,
  from: Position,
): Generator<TableRecord, void> {
  for (const cursor = new RowCursor(table, from); !cursor.done;) {
    const { at, line } = cursor;
    yield { at, line, cells: cursor.record(), next: { at: cursor.at, line: cursor.line } };
  }
}

export class RowCursor {
  /** The next byte to read. */
  at = 0;
  /** The line that `at` is on. */
  line = 1;
  /** Whether the cell that was read last ended its record. */
  recordEnded = true;
  readonly delimiter: number;
  private readonly bytes: Buffer;

  constructor(
    private readonly table: DelimitedTable,
    start: Position,
  ) {
    this.moveTo(start);
    this.bytes = table.bytes;
    this.delimiter = table.delimiter.charCodeAt(0);
  }

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  moveTo({ at, line }: Position): void {
    this.at = at;
    this.line = line;
  }

  /** The next cell, trimmed. It gives `undefined` for quotes that do more than enclose a line's text. */
  cell(): string | undefined {
    const { bytes, delimiter } = this;
    const size = bytes.length;
    let start = this.at;
    while (start < size && bytes[start] === SPACE) start++;
    const isQuoted = start < size && bytes[start] === QUOTE;
    const closer = isQuoted ? QUOTE : delimiter;
    let end = isQuoted ? ++start : start;
    let allBits = 0;
    for (; end < size; end++) {
      const byte = bytes[end];
      if (byte === closer || byte === LF) break;
      allBits |= byte;
    }
    let after = isQuoted ? end + 1 : end;
    let padded = after;
    while (bytes[padded] === SPACE || bytes[padded] === CR) padded++;
    this.recordEnded = padded >= size || bytes[padded] === LF;
    if (this.recordEnded) after = padded;
    if (isQuoted && (bytes[end] !== QUOTE || !(this.recordEnded || bytes[after] === delimiter)))
      return undefined;
    if (this.recordEnded) this.line++;
    this.at = after + 1;
    while (end > start && bytes[end - 1] <= SPACE) end--;
    const first = bytes[start];
    const text = bytes.toString('utf8', start, end);
    const isClean = allBits < 0x80 && first > SPACE && first !== APOSTROPHE && first !== EQUALS;
    return isClean ? text : cleanCell(text);
  }

  /** The cells of the record that starts here, whatever their quoting. */
  record(): string[] {
    const start = { at: this.at, line: this.line };
    const cells: string[] = [];
    for (let cell; (cell = this.cell()) !== undefined;) {
      cells.push(cell);
      if (this.recordEnded) return cells;
    }
    const [record] = readRecords(this.table, start, 1);
    this.moveTo(record.next);
    return record.cells;
  }

  /** At least the first `count` cells of the record that starts here. It passes over the rest. */
  firstCells(count: number): string[] {
    const start = { at: this.at, line: this.line };
    const end = this.bytes.indexOf(LF, start.at);
    const cells: string[] = [];
    for (let cell; cells.length < count && (cell = this.cell()) !== undefined;) {
      if (cells.push(cell) && this.recordEnded) return cells;
    }
    const isSimple = cells.length === count && end >= 0;
    this.moveTo(isSimple ? { at: end + 1, line: start.line + 1 } : start);
    return isSimple ? cells : this.record();
  }

  /**
   * Reads the next cells into `target` at [from, to), if each is digits with perhaps a fraction after
   * `markByte`. At anything else it returns false, and leaves the cursor where it was.
   */
  numbers(markByte: number, target: Float64Array, from: number, to: number): boolean {
    const { bytes, delimiter } = this;
    let { at } = this;
    let byte = delimiter;
    for (let cell = from; cell < to; cell++) {
      if (byte !== delimiter) return false;
      const start = at;
      let value = 0;
      while ((byte = bytes[at++]) >= ZERO && byte <= ZERO + 9) value = value * 10 + (byte - ZERO);
      if (at === start + 1) return false;
      if (byte === markByte) {
        const fraction = at;
        while ((byte = bytes[at++]) >= ZERO && byte <= ZERO + 9) value = value * 10 + (byte - ZERO);
        if (at - start - 2 > EXACT_DIGITS || byte === LETTER_E) {
          while (byte > 0x2c && byte !== delimiter) byte = bytes[at++];
          value = Number(bytes.toString('latin1', start, at - 1));
          if (!(value < Infinity)) return false;
        } else {
          value /= POWERS_OF_TEN[at - 1 - fraction];
        }
      }
      target[cell] = value;
    }
    if (byte === CR) byte = bytes[at++];
    if (byte !== delimiter && byte !== LF) return false;
    this.at = at;
    this.recordEnded = byte === LF;
    if (byte === LF) this.line++;
    return true;
  }
}
