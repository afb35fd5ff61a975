import { MAX_NUMBER_BYTES, writeNumber } from '../io/table/number-bytes.js';
import { TableBuffer } from '../io/table/table-buffer.js';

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

export class CountTableBuffer extends TableBuffer {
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
    const at = writeNumber(this.bytes, this.length, value, DIGITS);
    this.bytes[at] = separator;
    this.length = at + 1;
  }
}
