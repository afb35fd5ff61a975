import { MAX_NUMBER_BYTES, writeNumber } from '../io/table/number-bytes.js';

const CHUNK_BYTES = 256 << 10;
/** Whole numbers are written exactly, however many this is. */
const DIGITS = 15;
const ZERO = 0x30;
const POINT = 0x2e;

/**
 * Writes a count as featureCounts does: a whole number bare, any other with two decimals.
 * Like C's printf, and unlike toFixed, it rounds an exact tie such as 0.125 to the even digit.
 */
export function writeCount(bytes: Buffer, at: number, value: number): number {
  const whole = Math.floor(value);
  if (whole === value) return writeNumber(bytes, at, value, DIGITS);
  // Exact, since counts are multiples of 1/65536.
  const scaled = (value - whole) * 100;
  let hundredths = Math.round(scaled);
  if (hundredths - scaled === 0.5) hundredths &= ~1;
  const point = writeNumber(bytes, at, hundredths === 100 ? whole + 1 : whole, DIGITS);
  bytes[point] = POINT;
  bytes[point + 1] = ZERO + (((hundredths / 10) | 0) % 10);
  bytes[point + 2] = ZERO + (hundredths % 10);
  return point + 3;
}

/** The one buffer in which a table's chunks are built. */
export class TableBuffer {
  bytes = Buffer.allocUnsafeSlow(CHUNK_BYTES * 2);
  length = 0;

  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** Makes room for `count` more bytes. It may replace `bytes`. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], (this.length + count) * 2);
  }

  /** Appends text as UTF-8, and then one separator. */
  addText(text: string, separator: number): void {
    this.reserve(text.length * 3 + 1);
    const { bytes } = this;
    let at = this.length;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f) {
        at += bytes.write(text.slice(index), at);
        break;
      }
      bytes[at++] = code;
    }
    bytes[at] = separator;
    this.length = at + 1;
  }

  addInteger(value: number, separator: number): void {
    this.reserve(MAX_NUMBER_BYTES);
    const at = writeCount(this.bytes, this.length, value);
    this.bytes[at] = separator;
    this.length = at + 1;
  }

  /** Replaces the separator that was added last. */
  endWith(separator: number): void {
    this.bytes[this.length - 1] = separator;
  }

  /** Returns the content, which is valid until more is added. */
  take(): Uint8Array {
    const chunk = this.bytes.subarray(0, this.length);
    this.length = 0;
    return chunk;
  }
}
