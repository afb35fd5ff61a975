/// <reference lib="es2024.arraybuffer" />
import { LineError } from '../io/line-chunks.js';

export const MAX_ROWS = 50_000_000;
const BLOCK_ROWS = 1 << 14;

/** The places of a row's fields. From `Contig` on they are numbers in a name table. */
export const Field = { Line: 0, Strand: 1, Contig: 2, Type: 3, FirstValue: 4 } as const;

/** A value of {@link Field.Strand} beside those of `Strand`: not one of `+ - . ? *`. */
export const ODD_STRAND = 3;

export interface RowBlock {
  count: number;
  /** The start and end of each row. */
  readonly positions: Float64Array<ArrayBuffer>;
  /** `Field.FirstValue` fields for each row, then one for each attribute. */
  readonly fields: Uint32Array<ArrayBuffer>;
}

export function tooManyRows(): LineError {
  return new LineError(
    'LIMIT_EXCEEDED',
    `the annotation has more than the limit of ${MAX_ROWS} rows. Split it.`,
  );
}

/** Returns a block's memory to the system now, rather than at some later garbage collection. */
export function releaseBlock(block: RowBlock): void {
  block.count = 0;
  block.fields.buffer.resize(0);
}

/** Collects parsed rows in blocks, so that nothing is copied as their number grows. */
export class RowLog {
  private readonly width: number;
  private readonly positions = new Float64Array(BLOCK_ROWS * 2);
  private readonly fields: Uint32Array;
  private count = 0;
  private total = 0;
  private blocks: RowBlock[] = [];

  constructor(valueCount: number) {
    this.width = Field.FirstValue + valueCount;
    this.fields = new Uint32Array(BLOCK_ROWS * this.width);
  }

  add(
    line: number,
    contig: number,
    type: number,
    start: number,
    end: number,
    strand: number,
    values: Uint32Array,
  ): void {
    const { fields, positions, count } = this;
    const row = count * this.width;
    positions[count * 2] = start;
    positions[count * 2 + 1] = end;
    fields[row + Field.Line] = line;
    fields[row + Field.Strand] = strand;
    fields[row + Field.Contig] = contig;
    fields[row + Field.Type] = type;
    for (let key = 0; key < values.length; key++) {
      fields[row + Field.FirstValue + key] = values[key];
    }
    if (++this.count === BLOCK_ROWS) this.closeBlock();
  }

  /** Hands over the rows added since the last call. */
  take(): RowBlock[] {
    if (this.count > 0) this.closeBlock();
    return this.blocks.splice(0);
  }

  private closeBlock(): void {
    const { count, width } = this;
    const positionBytes = count * 2 * Float64Array.BYTES_PER_ELEMENT;
    const byteLength = positionBytes + count * width * Uint32Array.BYTES_PER_ELEMENT;
    const buffer = new ArrayBuffer(byteLength, { maxByteLength: byteLength });
    const positions = new Float64Array(buffer, 0, count * 2);
    const fields = new Uint32Array(buffer, positionBytes, count * width);
    positions.set(this.positions.subarray(0, positions.length));
    fields.set(this.fields.subarray(0, fields.length));
    this.blocks.push({ count, positions, fields });
    this.count = 0;
    this.total += count;
    if (this.total > MAX_ROWS) throw tooManyRows();
  }
}
