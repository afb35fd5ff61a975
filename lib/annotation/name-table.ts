import { isUtf8 } from 'node:buffer';

import { TallyseqError } from '../errors.js';

/** The number of the empty name, which stands for a missing value. */
export const NO_NAME = 0;
/** Stands for a value whose quotes are broken. Its name is a zero byte, which no text holds. */
export const MALFORMED_NAME = 1;

const MAX_TOTAL_BYTES = 1 << 30;
const PERCENT = 0x25;

/** The content of a {@link NameTable}: name `n` is bytes [offsets[n], offsets[n + 1]). */
export interface PackedNames {
  readonly bytes: Uint8Array;
  readonly offsets: Uint32Array;
}

function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash ^ (hash >>> 15);
}

/** Numbers distinct byte strings, so that parsing needs no JavaScript string per row. */
export class NameTable {
  size = 0;
  private bytes = Buffer.allocUnsafeSlow(1 << 12);
  private offsets = new Uint32Array(1 << 8);
  /** Open addressing; a slot holds a name's number plus one. At most half are in use. */
  private slots = new Uint32Array(1 << 9);

  constructor() {
    this.addText('');
    this.addText('\0');
  }

  /** The number of the name in bytes [start, end), which is added if it is new. */
  add(source: Uint8Array, start: number, end: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = hashOf(source, start, end) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (this.equals(slots[slot] - 1, source, start, end)) return slots[slot] - 1;
    }
    slots[slot] = this.size + 1;
    return this.append(source, start, end);
  }

  addText(text: string): number {
    const bytes = Buffer.from(text);
    return this.add(bytes, 0, bytes.length);
  }

  /** Adds the names of another table, and returns their numbers in this one. */
  addAll({ bytes, offsets }: PackedNames): Uint32Array {
    return offsets.subarray(1).map((end, name) => this.add(bytes, offsets[name], end));
  }

  equals(name: number, source: Uint8Array, start: number, end: number): boolean {
    const { bytes, offsets } = this;
    let own = offsets[name];
    if (offsets[name + 1] - own !== end - start) return false;
    for (let at = start; at < end; at++) if (bytes[own++] !== source[at]) return false;
    return true;
  }

  text(name: number): string {
    return this.bytes.toString('utf8', this.offsets[name], this.offsets[name + 1]);
  }

  /** The number of a name without GFF3's percent escapes. Control codes would break a table, and stay. */
  unescaped(name: number): number {
    if (!this.includesByte(name, PERCENT)) return name;
    return this.addText(
      this.text(name).replace(/(?:%(?![01]|7f)[0-9a-f]{2})+/gi, (escapes) => {
        const bytes = Buffer.from(escapes.replaceAll('%', ''), 'hex');
        return isUtf8(bytes) ? bytes.toString() : escapes;
      }),
    );
  }

  includesByte(name: number, byte: number): boolean {
    const { bytes, offsets } = this;
    for (let at = offsets[name]; at < offsets[name + 1]; at++) if (bytes[at] === byte) return true;
    return false;
  }

  pack(): PackedNames {
    return { bytes: this.bytes, offsets: this.offsets.subarray(0, this.size + 1) };
  }

  private append(source: Uint8Array, start: number, end: number): number {
    let used = this.offsets[this.size];
    if (used + end - start > this.bytes.length) this.growBytes(used + end - start);
    const { bytes } = this;
    for (let at = start; at < end; at++) bytes[used++] = source[at];
    this.offsets[++this.size] = used;
    if (this.size + 1 === this.offsets.length) this.growIndex();
    return this.size - 1;
  }

  private growBytes(needed: number): void {
    if (needed > MAX_TOTAL_BYTES) {
      throw new TallyseqError(
        'LIMIT_EXCEEDED',
        "The annotation's distinct names take more than 1 GiB. Split it, or shorten the names.",
      );
    }
    const larger = Buffer.allocUnsafeSlow(Math.min(needed * 2, MAX_TOTAL_BYTES));
    this.bytes.copy(larger);
    this.bytes = larger;
  }

  private growIndex(): void {
    const offsets = new Uint32Array(this.offsets.length * 2);
    offsets.set(this.offsets);
    const slots = new Uint32Array(offsets.length * 2);
    const mask = slots.length - 1;
    for (let name = 0; name < this.size; name++) {
      let slot = hashOf(this.bytes, offsets[name], offsets[name + 1]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = name + 1;
    }
    this.offsets = offsets;
    this.slots = slots;
  }
}
