const CHUNK_BYTES = 256 << 10;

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
