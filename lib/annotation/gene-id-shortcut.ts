import type { NameTable } from './name-table.js';

const OPENING_LENGTH = 'gene_id "'.length;
const QUOTE = 0x22;
const SEMICOLON = 0x3b;
const MAX_PREFIX_BYTES = 256;

/** The four-letter parts of `gene_id`, as little-endian words. */
const GENE = 0x656e6567;
const ENE_ = 0x5f656e65;
const NE_I = 0x695f656e;
const E_ID = 0x64695f65;
/** The end of the key with the space after it. */
const _ID_ = 0x2064695f;

/**
 * Spares most GTF rows the reading of their attributes. They start with `gene_id "...";`, mostly
 * the same as the row before, which takes a few word comparisons to confirm.
 */
export class GeneIdShortcut {
  /** The value in the remembered prefix, as a number in the name table. */
  gene = 0;
  /** 0 if no prefix is remembered. */
  prefixLength = 0;
  private readonly prefix = Buffer.alloc(MAX_PREFIX_BYTES);
  private readonly prefixView = new DataView(this.prefix.buffer, this.prefix.byteOffset);
  private view: DataView = this.prefixView;

  /** Sets the buffer that all positions refer to. */
  useBuffer(bytes: Buffer): void {
    if (this.view.buffer !== bytes.buffer) this.view = new DataView(bytes.buffer);
  }

  /** Adopts the prefix of the column in bytes [start, end), and returns whether it has one. */
  learnPrefix(bytes: Buffer, start: number, end: number, names: NameTable): boolean {
    const { view, prefix } = this;
    const valueStart = start + OPENING_LENGTH;
    const limit = Math.min(end, start + MAX_PREFIX_BYTES) - 2;
    if (valueStart >= limit || bytes[valueStart - 1] !== QUOTE) return false;
    if (view.getInt32(start, true) !== GENE || view.getInt32(start + 4, true) !== _ID_)
      return false;
    let valueEnd = valueStart;
    // A value with spaces may need trimming, which is left to the full reader.
    while (valueEnd < limit && bytes[valueEnd] > QUOTE) valueEnd++;
    if (valueEnd === valueStart || bytes[valueEnd] !== QUOTE || bytes[valueEnd + 1] !== SEMICOLON) {
      return false;
    }
    this.gene = names.add(bytes, valueStart, valueEnd);
    this.prefixLength = valueEnd + 2 - start;
    for (let at = 0; at < this.prefixLength; at++) prefix[at] = bytes[start + at];
    return true;
  }

  startsWithPrefix(start: number, end: number): boolean {
    const { view, prefixView, prefixLength } = this;
    if (prefixLength === 0 || end - start < prefixLength) return false;
    const lastWord = prefixLength - 4;
    for (let at = 0; at < lastWord; at += 4) {
      if (view.getInt32(start + at, true) !== prefixView.getInt32(at, true)) return false;
    }
    return view.getInt32(start + lastWord, true) === prefixView.getInt32(lastWord, true);
  }

  /** Whether `gene_id` may occur in bytes [start, end), where it would override the prefix. */
  mentionsKey(start: number, end: number): boolean {
    const { view } = this;
    // Wherever the key lies, one of its four-letter parts falls on a step of four bytes.
    for (let at = start; at < end; at += 4) {
      const word = view.getInt32(at, true);
      if (word === NE_I || word === E_ID) return true;
      if (word === GENE && view.getInt32(at + 3, true) === E_ID) return true;
      if (word === ENE_ && view.getInt32(at + 2, true) === E_ID) return true;
    }
    return false;
  }
}
