const CHUNK_BYTES = 256 << 10;
/** The digits of 2^53, a decimal part, a separator, and the overshoot of a word-sized write. */
export const MAX_NUMBER_BYTES = 24;
const ZERO = 0x30;
const POINT = 0x2e;

/** The four digits of each of 0000 to 9999, as a little-endian word. */
const FOUR_DIGITS = new Int32Array(10_000);
for (let pair = 0; pair < 100; pair++) {
  FOUR_DIGITS[pair] = 0x30303030 | (((pair / 10) | 0) << 16) | ((pair % 10) << 24);
}
for (let high = 1; high < 100; high++) {
  const leading = (FOUR_DIGITS[high] >>> 16) & 0x0f0f;
  for (let low = 0; low < 100; low++) FOUR_DIGITS[high * 100 + low] = FOUR_DIGITS[low] | leading;
}

/** Writes a number below 10,000 without leading zeros, and returns where it ends. */
function writeLeadingDigits(view: DataView, at: number, value: number): number {
  const digits = value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : 4;
  view.setInt32(at, FOUR_DIGITS[value] >> (32 - digits * 8), true);
  return at + digits;
}

function writeLargeInteger(view: DataView, at: number, value: number): number {
  const low = value % 10_000;
  const end = writeInteger(view, at, (value - low) / 10_000);
  view.setInt32(end, FOUR_DIGITS[low], true);
  return end + 4;
}

/** Writes a whole number from 0 to 2^53, and returns where it ends. */
function writeInteger(view: DataView, at: number, value: number): number {
  if (value > 0x7fffffff) return writeLargeInteger(view, at, value);
  const small = value | 0;
  if (small < 10_000) return writeLeadingDigits(view, at, small);
  const high = (small / 10_000) | 0;
  if (high < 10_000) {
    at = writeLeadingDigits(view, at, high);
  } else {
    const top = (high / 10_000) | 0;
    at = writeLeadingDigits(view, at, top);
    view.setInt32(at, FOUR_DIGITS[high - top * 10_000], true);
    at += 4;
  }
  view.setInt32(at, FOUR_DIGITS[small - high * 10_000], true);
  return at + 4;
}

/**
 * Writes a count as featureCounts does: a whole number bare, any other with two decimals.
 * Like C's printf, and unlike toFixed, it rounds an exact tie such as 0.125 to the even digit.
 */
export function writeCount(view: DataView, at: number, value: number): number {
  const whole = Math.floor(value);
  if (whole === value) return writeInteger(view, at, value);
  // Exact, since counts are multiples of 1/65536.
  const scaled = (value - whole) * 100;
  let hundredths = Math.round(scaled);
  if (hundredths - scaled === 0.5) hundredths &= ~1;
  const point = writeInteger(view, at, hundredths === 100 ? whole + 1 : whole);
  view.setUint8(point, POINT);
  view.setUint8(point + 1, ZERO + (((hundredths / 10) | 0) % 10));
  view.setUint8(point + 2, ZERO + (hundredths % 10));
  return point + 3;
}

/** The one buffer in which a table's chunks are built. */
export class TableBuffer {
  bytes = Buffer.allocUnsafeSlow(CHUNK_BYTES * 2);
  view = new DataView(this.bytes.buffer);
  length = 0;

  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** Makes room for `count` more bytes. It may replace `bytes` and `view`. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow((this.length + count) * 2);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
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
    const at = writeInteger(this.view, this.length, value);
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
