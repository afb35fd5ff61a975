import { createGunzip } from 'node:zlib';

import { TallyseqError } from '../errors.js';
import { type ByteSource, readFully, sourceOfPieces } from './byte-source.js';

export interface GunzipOptions {
  /** Inflate the next piece on another core while the caller works on this one. */
  readonly readAhead?: boolean;
  readonly ignoreMissingEof?: boolean;
}

/** Annotations compress 5 to 50 times; one line repeated for ever, 250 to 1,000 times. */
const MAX_EXPANSION = 200;
const EXPANSION_CHECKED_FROM = 32 << 20;
/** Deflate expands at most 1,032 times, so this also bounds the memory that a step takes. */
const INPUT_STEP = 32 << 10;
const OUTPUT_BUFFER = 2 << 20;

const BGZF_MAX_BLOCK = 1 << 16;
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
export class GunzipSource implements ByteSource {
  private readonly zlib = createGunzip({ chunkSize: OUTPUT_BUFFER });
  private readonly output = sourceOfPieces(() => this.nextPiece());
  /** The latest compressed bytes: enough to hold the last bgzip block when the input ends. */
  private readonly recent = Buffer.allocUnsafeSlow(BGZF_MAX_BLOCK * 8);
  private recentLength = 0;
  private spareOutput: Buffer = Buffer.allocUnsafeSlow(OUTPUT_BUFFER);
  private inflated: Buffer[] = [];
  private ready: Buffer[] = [];
  private stepAhead: Promise<void> | undefined;
  private onZlibError: ((error: Error) => void) | undefined;
  private compressedBytes = 0;
  private inflatedBytes = 0;
  private inPadding = false;
  private finished = false;

  constructor(
    private readonly path: string,
    private readonly compressed: ByteSource,
    private readonly options: GunzipOptions,
  ) {
    this.zlib.on('data', (piece: Buffer) => {
      this.inflated.push(piece);
      this.inflatedBytes += piece.length;
    });
    this.zlib.on('error', (error) => this.onZlibError?.(error));
  }

  read(target: Uint8Array): Promise<number> {
    return this.output.read(target);
  }

  close(): void {
    this.zlib.destroy();
  }

  private async nextPiece(): Promise<Buffer | undefined> {
    while (this.ready.length === 0) {
      if (this.stepAhead) await this.stepAhead;
      else if (this.finished) return undefined;
      else await this.inflate(await this.nextInput());
      this.stepAhead = undefined;
      [this.ready, this.inflated] = [this.inflated, []];
      if (this.options.readAhead && !this.finished) {
        this.stepAhead = this.inflate(await this.nextInput());
        // The next call awaits it, unless the caller gives up first.
        this.stepAhead.catch(() => undefined);
      }
    }
    return this.ready.shift();
  }

  private async nextInput(): Promise<Buffer> {
    if (this.recentLength + INPUT_STEP > this.recent.length) {
      this.recent.copyWithin(0, this.recentLength - BGZF_MAX_BLOCK, this.recentLength);
      this.recentLength = BGZF_MAX_BLOCK;
    }
    const space = this.recent.subarray(this.recentLength, this.recentLength + INPUT_STEP);
    const count = await readFully(this.compressed, space);
    this.recentLength += count;
    this.compressedBytes += count;
    return space.subarray(0, count);
  }

  private async inflate(input: Buffer): Promise<void> {
    if (input.length === 0) return this.finish();
    this.recycleOutput();
    const consumedBefore = this.zlib.bytesWritten;
    if (!this.inPadding) await this.runZlib((done) => this.zlib.write(input, done));

    // zlib stops without complaint at a zero byte after a member, whatever follows it.
    const unused = input.subarray(this.zlib.bytesWritten - consumedBefore);
    if (unused.length > 0) this.inPadding = true;
    if (unused.some((byte) => byte !== 0)) throw this.damaged('is corrupt (a gap of zero bytes)');

    if (this.inflatedBytes > mostUnpackedBytes(this.compressedBytes)) {
      throw new TallyseqError(
        'LIMIT_EXCEEDED',
        `${this.path} expands to more than ${MAX_EXPANSION} times its size, as a gzip bomb does. ` +
          'If you trust it, decompress it first.',
      );
    }
  }

  /**
   * zlib fills a new buffer whenever one is full, and all that garbage costs more than inflating.
   * This hands it two buffers in turn, through fields that Node does not document. Should they ever
   * go, nothing is recycled and all else stays the same.
   */
  private recycleOutput(): void {
    const internals = this.zlib as { _outBuffer?: unknown; _outOffset?: unknown };
    const { _outBuffer: current, _outOffset: offset } = internals;
    if (!Buffer.isBuffer(current) || typeof offset !== 'number') return;
    if (this.inflated.length > 0 || this.zlib.readableLength > 0) return;
    // The caller may still be reading what the last step put into the current one.
    internals._outBuffer = this.spareOutput;
    internals._outOffset = 0;
    this.spareOutput = current;
  }

  private async finish(): Promise<void> {
    if (!this.inPadding) await this.runZlib((done) => this.zlib.once('end', done).end());
    this.finished = true;
    const tail = this.recent.subarray(0, this.recentLength - this.paddingLength());
    if (!this.options.ignoreMissingEof && endsInBgzfData(tail)) {
      throw new TallyseqError(
        'INPUT_DAMAGED',
        `${this.path} lacks bgzip's end-of-file block, so it is probably truncated. Copy or ` +
          'download it again, or give --ignore-missing-eof if you know that it is complete.',
      );
    }
  }

  private paddingLength(): number {
    return Math.min(this.recentLength, this.compressedBytes - this.zlib.bytesWritten);
  }

  private runZlib(start: (done: (error?: Error | null) => void) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      this.onZlibError = (error: NodeJS.ErrnoException): void => {
        const isCut = error.code === 'Z_BUF_ERROR';
        reject(this.damaged(isCut ? 'is truncated' : `is corrupt (${error.message})`));
      };
      start((error) => {
        if (error) this.onZlibError?.(error);
        else resolve();
      });
    });
  }

  private damaged(problem: string): TallyseqError {
    return new TallyseqError(
      'INPUT_DAMAGED',
      `${this.path}: the gzip data ${problem} at or before byte ${this.compressedBytes}. ` +
        'Copy or download the file again.',
    );
  }
}
