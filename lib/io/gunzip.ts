import { createGunzip } from 'node:zlib';

import { TallyseqError } from '../errors.js';
import { type ByteSource, readFully } from './byte-source.js';

export interface GunzipOptions {
  /** Inflate the next piece on another core while the caller works on this one. */
  readonly readAhead?: boolean;
  readonly ignoreMissingEof?: boolean;
}

/** Annotations compress 5 to 50 times; one line repeated for ever, 250 to 1,000 times. */
const MAX_EXPANSION = 200;
const EXPANSION_CHECKED_FROM = 32 << 20;
/** Each step and each full buffer is a trip to the thread pool. A step must hold a bgzip block. */
const INPUT_STEP = 256 << 10;
const OUTPUT_BUFFER = 1 << 20;

const BGZF_MAGIC = Buffer.from([0x1f, 0x8b, 8, 4]);
const BGZF_SIZE_FIELD = Buffer.from([6, 0, 0x42, 0x43, 2, 0]);
const BGZF_HEADER = 18;

/** The most that compressed data of this size may unpack to. */
export function mostUnpackedBytes(size: number): number {
  return Math.max(EXPANSION_CHECKED_FROM, size * MAX_EXPANSION);
}

/** bgzip ends a file with an empty block, as a cut between blocks leaves valid gzip. */
function endsInBgzfData(tail: Buffer): boolean {
  for (let at = tail.indexOf(BGZF_MAGIC); at >= 0; at = tail.indexOf(BGZF_MAGIC, at + 1)) {
    const isLastBlock =
      at + BGZF_HEADER < tail.length &&
      BGZF_SIZE_FIELD.equals(tail.subarray(at + 10, at + 16)) &&
      at + tail.readUInt16LE(at + 16) + 1 === tail.length;
    if (isLastBlock) return tail.readUInt32LE(tail.length - 4) !== 0;
  }
  return false;
}

/** Inflates every member of a gzip or bgzip stream. zlib verifies each checksum and length. */
export async function* gunzip(
  file: string,
  compressed: ByteSource,
  { readAhead, ignoreMissingEof }: GunzipOptions,
): AsyncGenerator<Buffer, void> {
  const zlib = createGunzip({ chunkSize: OUTPUT_BUFFER });
  const inflated: Buffer[] = [];
  let [compressedBytes, inflatedBytes] = [0, 0];
  const damaged = (problem: string): TallyseqError =>
    new TallyseqError(
      'INPUT_DAMAGED',
      `${file}: the gzip data ${problem} at or before byte ${compressedBytes}. ` +
        'Copy or download the file again.',
    );

  // A step settles with its fault, if any, so that nobody need be waiting for it.
  let settle: (fault?: TallyseqError) => void;
  const inflate = (input: Buffer): Promise<TallyseqError | undefined> =>
    new Promise((resolve) => {
      settle = resolve;
      // A failed write is settled by the error event.
      const done = (error?: Error | null): void => {
        if (!error) resolve(undefined);
      };
      if (input.length === 0) zlib.once('end', done).end();
      else zlib.write(input, done);
    });
  zlib.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    settle(damaged(code === 'Z_BUF_ERROR' ? 'is truncated' : `is corrupt (${message})`));
  });
  zlib.on('data', (piece: Buffer) => {
    inflated.push(piece);
    if ((inflatedBytes += piece.length) <= mostUnpackedBytes(compressedBytes)) return;
    const message =
      `${file} expands to more than ${MAX_EXPANSION} times its size, as a gzip bomb does. ` +
      'If you trust it, decompress it first.';
    settle(new TallyseqError('LIMIT_EXCEEDED', message));
    zlib.destroy();
  });

  // What zlib used of its last two inputs, among which is the last bgzip block.
  let recent: Buffer[] = [];
  try {
    for (let isLast = false; !isLast;) {
      const space = Buffer.allocUnsafeSlow(INPUT_STEP);
      const input = space.subarray(0, await readFully(compressed, space));
      const start = compressedBytes;
      compressedBytes += input.length;
      isLast = input.length === 0;
      const ready = inflated.splice(0);
      // zlib stops without complaint at a zero byte after a member, whatever follows it.
      const step = zlib.bytesWritten < start ? undefined : inflate(input);
      if (readAhead) yield* ready;
      const fault = await step;
      if (fault) throw fault;
      const used = Math.max(0, zlib.bytesWritten - start);
      if (input.subarray(used).some(Boolean)) throw damaged('is corrupt (a gap of zero bytes)');
      if (used > 0) recent = [...recent.slice(-1), input.subarray(0, used)];
      if (!readAhead) yield* inflated.splice(0);
    }
  } finally {
    zlib.destroy();
  }
  if (!ignoreMissingEof && endsInBgzfData(Buffer.concat(recent))) {
    throw new TallyseqError(
      'INPUT_DAMAGED',
      `${file} lacks bgzip's end-of-file block, so it is probably truncated. Copy or ` +
        'download it again, or give --ignore-missing-eof if you know that it is complete.',
    );
  }
  yield* inflated;
}
