import { GENE_ID } from './scan-plan.js';

const OPENING = Buffer.from(`${GENE_ID} "`);
const QUOTE = 0x22;
const SEMICOLON = 0x3b;
const MAX_PREFIX_BYTES = 256;

/** The four-letter parts of `gene_id`. Wherever it lies, one of them fills an aligned word. */
const [GENE, ENE_, NE_I, E_ID] = [0, 1, 2, 3].map(
  (offset) => new Int32Array(Uint8Array.from(OPENING.subarray(offset, offset + 4)).buffer)[0],
);
const KEY_HEAD = OPENING.readInt32LE(0);
const KEY_TAIL = OPENING.readInt32LE(3);

/**
 * Spares most GTF rows the reading of their attributes. They start with the same `gene_id "...";`
 * as the row before, which takes a few word comparisons to confirm.
 */
export class GeneIdShortcut {
  /** The value in the remembered prefix, as a number in the name table. */
  gene = 0;
  /** 0 if no prefix is remembered. */
  prefixLength = 0;
  private readonly prefix = Buffer.alloc(MAX_PREFIX_BYTES);
  private readonly prefixView = new DataView(this.prefix.buffer, this.prefix.byteOffset);
  private view: DataView = this.prefixView;
  private words: Int32Array = new Int32Array(0);

  /** Sets the buffer that all positions refer to. */
  useBuffer(bytes: Buffer): void {
    if (this.view.buffer === bytes.buffer) return;
    this.view = new DataView(bytes.buffer);
    this.words = new Int32Array(bytes.buffer, 0, bytes.length >> 2);
  }

  /** Remembers a column's first attribute if that is where its `gene` came from. */
  remember(bytes: Buffer, start: number, valueStart: number, valueEnd: number, gene: number): void {
    const length = valueEnd + 2 - start;
    const isUsual =
      valueStart === start + OPENING.length &&
      length <= MAX_PREFIX_BYTES &&
      bytes[valueStart - 1] === QUOTE &&
      bytes[valueEnd + 1] === SEMICOLON;
    this.prefixLength = isUsual ? length : 0;
    this.gene = gene;
    for (let at = 0; at < this.prefixLength; at++) this.prefix[at] = bytes[start + at];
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
    const { words } = this;
    const lastWord = end >> 2;
    for (let index = (start + 3) >> 2; index < lastWord; index++) {
      const word = words[index];
      if (word === NE_I || word === E_ID) return true;
      if (word === GENE && this.hasKeyAt(index * 4)) return true;
      if (word === ENE_ && this.hasKeyAt(index * 4 - 1)) return true;
    }
    return false;
  }

  private hasKeyAt(at: number): boolean {
    const { view } = this;
    return view.getInt32(at + 3, true) === KEY_TAIL && view.getInt32(at, true) === KEY_HEAD;
  }
}
