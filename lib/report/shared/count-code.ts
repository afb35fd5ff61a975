// Each gene's counts in a few bits apiece: Rice codes (Rice 1979) of their departures from what
// the gene's level and the samples' depths predict. Any gene can be read without the others.

/** A quotient this large is written out in full instead. */
const ESCAPE = 20;
const WIDTH_BITS = 6;
/** Written at once, they reach into three bytes. */
const CHUNK_BITS = 16;
const MARGIN_BYTES = 3;

class BitWriter {
  private bytes = new Uint8Array(1 << 16);
  private position = 0;

  private grow(): void {
    const larger = new Uint8Array(2 * this.bytes.length);
    larger.set(this.bytes);
    this.bytes = larger;
  }

  unary(value: number): void {
    this.position += value;
    this.fixed(1, 1);
  }

  fixed(value: number, bits: number): void {
    if (bits > CHUNK_BITS) {
      this.fixed(value % 2 ** CHUNK_BITS, CHUNK_BITS);
      this.fixed(Math.floor(value / 2 ** CHUNK_BITS), bits - CHUNK_BITS);
      return;
    }
    const at = this.position >>> 3;
    if (at + MARGIN_BYTES > this.bytes.length) this.grow();
    const shifted = value << (this.position & 7);
    this.bytes[at] |= shifted;
    this.bytes[at + 1] = shifted >>> 8;
    this.bytes[at + 2] = shifted >>> 16;
    this.position += bits;
  }

  sized(value: number): void {
    const bits = widthOf(value);
    this.fixed(bits, WIDTH_BITS);
    this.fixed(value, bits);
  }

  /** Pads to a whole byte, and returns the number of bytes so far. */
  align(): number {
    this.position = Math.ceil(this.position / 8) * 8;
    return this.position / 8;
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.align());
  }
}

function widthOf(value: number): number {
  return Math.ceil(Math.log2(value + 1) + 1e-9);
}

export interface PackedCounts {
  readonly bytes: Uint8Array;
  /** How many bytes each gene takes. */
  readonly sizes: number[];
}

/** Larger counts are stored as this, which keeps the arithmetic exact. */
const LARGEST = 2 ** 40;

/** `countAt` gives whole numbers. The reader must be given the very same `depths`. */
export function packCounts(
  genes: number,
  depths: readonly number[],
  countAt: (gene: number, sample: number) => number,
): PackedCounts {
  const writer = new BitWriter();
  const totalDepth = depths.reduce((total, depth) => total + depth);
  const row = new Float64Array(depths.length);
  const sizes: number[] = [];
  for (let gene = 0, start = 0; gene < genes; gene++) {
    let total = 0;
    for (let at = 0; at < row.length; at++) total += row[at] = Math.min(LARGEST, countAt(gene, at));
    if (total > 0) writeRow(writer, row, Math.round(total / totalDepth), depths);
    sizes.push(writer.align() - start);
    start += sizes[gene];
  }
  return { bytes: writer.finish(), sizes };
}

function writeRow(
  writer: BitWriter,
  row: Float64Array,
  level: number,
  depths: readonly number[],
): void {
  let total = 0;
  for (let at = 0; at < row.length; at++) {
    const departure = row[at] - Math.round(level * depths[at]);
    total += row[at] = departure < 0 ? -2 * departure - 1 : 2 * departure;
  }
  const bits = Math.max(0, Math.floor(Math.log2(total / row.length)));
  const divisor = 2 ** bits;
  writer.sized(level);
  writer.fixed(bits, WIDTH_BITS);
  for (const folded of row) {
    const quotient = Math.min(ESCAPE, Math.floor(folded / divisor));
    writer.unary(quotient);
    if (quotient === ESCAPE) writer.sized(folded);
    else writer.fixed(folded - quotient * divisor, bits);
  }
}

/** Returns a function that gives a gene's counts. `bytesAt` gives a part of the packed bytes. */
export function countsReader(
  sizes: readonly number[],
  depths: readonly number[],
  bytesAt: (start: number, end: number) => Uint8Array,
): (row: number) => number[] {
  let total = 0;
  const ends = sizes.map((size) => (total += size));
  return (row) => unpackCounts(bytesAt(ends[row] - sizes[row], ends[row]), depths);
}

function unpackCounts(bytes: Uint8Array, depths: readonly number[]): number[] {
  if (bytes.length === 0) return depths.map(() => 0);
  let position = 0;
  const fixed = (bits: number): number => {
    let value = 0;
    for (let bit = 0; bit < bits; bit++, position++) {
      value += ((bytes[position >>> 3] >> (position & 7)) & 1) * 2 ** bit;
    }
    return value;
  };
  const level = fixed(fixed(WIDTH_BITS));
  const bits = fixed(WIDTH_BITS);
  return depths.map((depth) => {
    let quotient = 0;
    while (quotient <= ESCAPE && fixed(1) === 0) quotient++;
    const folded =
      quotient < ESCAPE ? quotient * 2 ** bits + fixed(bits) : fixed(fixed(WIDTH_BITS));
    return Math.round(level * depth) + (folded % 2 ? -(folded + 1) / 2 : folded / 2);
  });
}
