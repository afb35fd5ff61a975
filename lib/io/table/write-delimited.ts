import { encodeCell, type OutputDelimiter } from './cell-text.js';
import type { TableCell, TableColumn, TableParts } from './columns.js';
import { MAX_NUMBER_BYTES, writeNumber } from './number-bytes.js';
import { AMBIGUOUS_NUMBER } from './numbers.js';
import { TableBuffer } from './table-buffer.js';

const LF = 0x0a;

/** The bytes that need no quotes and start no formula. */
const IS_PLAIN = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w.:|/()]/.test(String.fromCharCode(code))),
);

class RowWriter extends TableBuffer {
  private wroteFraction = false;

  constructor(
    private readonly delimiter: OutputDelimiter,
    private readonly digits: number,
  ) {
    super();
  }

  /** Adds rows from `row` on until a chunk is full, and returns the next row. */
  addRows(columns: readonly TableColumn['values'][], row: number): number {
    const separator = this.delimiter.charCodeAt(0);
    const numbers = columns.map((values) => (values instanceof Float64Array ? values : undefined));
    const rowBytes = columns.length * (MAX_NUMBER_BYTES + 1);
    for (; row < columns[0].length && !this.isFull; row++) {
      this.reserve(rowBytes);
      for (let column = 0; column < columns.length; column++) {
        const values = numbers[column];
        if (values) this.addNumber(values[row]);
        else this.addCell(columns[column][row], rowBytes);
        this.bytes[this.length++] = separator;
      }
      this.endWith(LF);
    }
    return row;
  }

  private addNumber(value: number): void {
    const start = this.length;
    this.length = writeNumber(this.bytes, start, value, this.digits);
    if (!this.wroteFraction && value % 1) this.showDecimalMark(start);
  }

  /** Were 1.234 the only kind of fraction among the values, a reader could take it for 1234. */
  private showDecimalMark(start: number): void {
    const text = this.bytes.toString('latin1', start, this.length);
    this.wroteFraction = text.includes('.');
    if (AMBIGUOUS_NUMBER.test(text)) this.bytes[this.length++] = 0x30;
  }

  private addCell(cell: TableCell, spareBytes: number): void {
    if (typeof cell === 'string') this.addText(cell, spareBytes);
    else if (typeof cell === 'boolean') this.addText(cell ? 'TRUE' : 'FALSE', spareBytes);
    else this.length = writeNumber(this.bytes, this.length, cell ?? NaN, this.digits);
  }

  private addText(text: string, spareBytes: number): void {
    this.reserve(text.length * 3 + 3 + spareBytes);
    const { bytes, length } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= 128 || !IS_PLAIN[code]) {
        this.length += bytes.write(encodeCell(text, this.delimiter), length);
        return;
      }
      bytes[length + at] = code;
    }
    this.length += text.length;
  }
}

/** TSV or CSV. Each chunk is valid until the next is asked for. */
export function* delimitedChunks(
  parts: TableParts,
  delimiter: OutputDelimiter,
  digits: number,
): Generator<Uint8Array | string, void> {
  const writer = new RowWriter(delimiter, digits);
  let isFirst = true;
  for (const columns of parts) {
    if (isFirst)
      yield `${columns.map(({ name }) => encodeCell(name, delimiter)).join(delimiter)}\n`;
    isFirst = false;
    const values = columns.map((column) => column.values);
    for (let row = 0; row < values[0].length;) {
      row = writer.addRows(values, row);
      yield writer.take();
    }
  }
}
