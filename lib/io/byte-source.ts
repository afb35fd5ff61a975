/** A stream of bytes that is read into the caller's buffer, so that reading makes no garbage. */
export interface ByteSource {
  /** Reads at least one byte into a non-empty `target` and returns how many, or 0 at the end. */
  read(target: Uint8Array): Promise<number>;
}

/** Reads until `target` is full or the source ends, and returns the number of bytes read. */
export async function readFully(source: ByteSource, target: Uint8Array): Promise<number> {
  let filled = 0;
  while (filled < target.length) {
    const count = await source.read(target.subarray(filled));
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

export function sourceOfPieces(
  pieces: AsyncIterator<Uint8Array, void> | Iterator<Uint8Array, undefined>,
): ByteSource {
  let pending: Uint8Array | undefined = new Uint8Array(0);
  return {
    async read(target) {
      while (pending?.length === 0) pending = (await pieces.next()).value ?? undefined;
      if (!pending) return 0;
      const count = Math.min(pending.length, target.length);
      target.set(pending.subarray(0, count));
      pending = pending.subarray(count);
      return count;
    },
  };
}

/** The first bytes of a source, and a source that still starts with them. */
export interface Peeked {
  readonly head: Buffer;
  readonly source: ByteSource;
}

export async function peek(source: ByteSource): Promise<Peeked> {
  const buffer = Buffer.allocUnsafeSlow(1 << 16);
  const head = buffer.subarray(0, await readFully(source, buffer));
  let replayed = 0;
  const read = (target: Uint8Array): Promise<number> => {
    if (replayed === head.length) {
      return head.length < buffer.length ? Promise.resolve(0) : source.read(target);
    }
    const count = head.copy(target, 0, replayed);
    replayed += count;
    return Promise.resolve(count);
  };
  return { head, source: { read } };
}
