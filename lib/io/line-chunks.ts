import { type ErrorCode, TallyseqError } from '../errors.js';
import { type ByteSource, readFully } from './byte-source.js';

export const MAX_LINE_BYTES = 16 << 20;
/** Small enough to stay in the processor's cache between the read and the parse. */
const CHUNK_BYTES = 1 << 19;
/** Room for a missing last line feed, and for parsers that read whole vectors. */
const SLACK_BYTES = 1 + 64;
const LF = 0x0a;

/** Whole lines, in a buffer that the next chunk overwrites. */
export interface LineChunk {
  /** Starts at the start of its ArrayBuffer, and extends at least 64 bytes past `end`. */
  readonly bytes: Buffer;
  /** The lines are bytes [0, end), and each ends in a line feed. */
  readonly end: number;
  /** The chunk is the last line alone, and its line feed was added: the file may be cut. */
  readonly unterminated: boolean;
}

/** A chunk that stays valid when the next one is read. */
export function copyChunk(chunk: LineChunk): LineChunk {
  const bytes = Buffer.allocUnsafeSlow(chunk.end + SLACK_BYTES);
  chunk.bytes.copy(bytes, 0, 0, chunk.end);
  return { ...chunk, bytes };
}

/** A fault in the line being read. Whoever counts the lines adds the place with {@link at}. */
export class LineError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }

  at(path: string, line: number): TallyseqError {
    return new TallyseqError(this.code, `${path}, line ${line}: ${this.message}`);
  }
}

export function zeroByte(): LineError {
  return new LineError(
    'INPUT_DAMAGED',
    'the line holds a zero byte, so the file is damaged or is not text. ' +
      'Check the path, or copy the file again.',
  );
}

export function lineTooLong(): LineError {
  return new LineError(
    'LIMIT_EXCEEDED',
    `the line is longer than the limit of ${MAX_LINE_BYTES >> 20} MiB. ` +
      'Check that this is the right file.',
  );
}

/** Lets consecutive calls of {@link lineChunks} share their memory. */
export function allocateChunkBuffer(): Buffer {
  return Buffer.allocUnsafeSlow(CHUNK_BYTES + SLACK_BYTES);
}

/**
 * Cuts a source into chunks of whole lines. Where the cuts fall depends only on the content.
 * A {@link LineError} concerns the line after the last one delivered.
 */
export async function* lineChunks(
  source: ByteSource,
  bytes = allocateChunkBuffer(),
): AsyncGenerator<LineChunk, void> {
  let capacity = bytes.length - SLACK_BYTES;
  let filled = 0;
  while (true) {
    filled += await readFully(source, bytes.subarray(filled, capacity));
    const sourceEnded = filled < capacity;
    const firstZero = bytes.subarray(0, filled).indexOf(0);
    const end = bytes.subarray(0, firstZero < 0 ? filled : firstZero).lastIndexOf(LF) + 1;
    if (end > 0) yield { bytes, end, unterminated: false };
    if (firstZero >= 0) throw zeroByte();
    bytes.copyWithin(0, end, filled);
    filled -= end;
    if (sourceEnded) break;
    if (filled === capacity) {
      if (filled > MAX_LINE_BYTES) throw lineTooLong();
      capacity = Math.min(capacity * 4, MAX_LINE_BYTES + 1);
      const larger = Buffer.allocUnsafeSlow(capacity + SLACK_BYTES);
      bytes.copy(larger, 0, 0, filled);
      bytes = larger;
    }
  }
  if (filled > 0) {
    bytes[filled] = LF;
    yield { bytes, end: filled + 1, unterminated: true };
  }
}
