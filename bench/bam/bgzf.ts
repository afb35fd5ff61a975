// BGZF, the blocked gzip that BAM files are stored in (SAM specification, section 4.1).
import { createReadStream } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { promisify } from 'node:util';
import { createGunzip, gzip } from 'node:zlib';

const compress = promisify(gzip);

const MAX_PAYLOAD = 0xff00;
const GZIP_HEADER_SIZE = 10;
/** A gzip header with the "BC" extra field, whose last two bytes take the block's size. */
const BLOCK_HEADER = Buffer.from('1f8b08040000000000ff0600424302000000', 'hex');
/** Enough to keep Node's thread pool busy. */
const BLOCKS_IN_FLIGHT = 16;

async function compressBlock(payload: Buffer): Promise<Buffer> {
  const member = await compress(payload, { chunkSize: 1 << 16 });
  const block = Buffer.concat([BLOCK_HEADER, member.subarray(GZIP_HEADER_SIZE)]);
  block.writeUInt16LE(block.length - 1, BLOCK_HEADER.length - 2);
  return block;
}

/** Writes a BGZF file, compressing on Node's thread pool. Await `drain` now and then. */
export class BgzfWriter {
  private payload = Buffer.allocUnsafe(MAX_PAYLOAD);
  private filled = 0;
  private readonly inFlight: Promise<Buffer>[] = [];

  private constructor(private readonly file: FileHandle) {}

  static async create(path: string): Promise<BgzfWriter> {
    return new BgzfWriter(await open(path, 'w'));
  }

  /** As in htslib, bytes that fit in one block are not split between two. */
  write(bytes: Buffer): void {
    if (this.filled + bytes.length > MAX_PAYLOAD) this.endBlock();
    for (let copied = 0; copied < bytes.length;) {
      if (this.filled === MAX_PAYLOAD) this.endBlock();
      const count = bytes.copy(this.payload, this.filled, copied);
      this.filled += count;
      copied += count;
    }
  }

  endBlock(): void {
    if (this.filled === 0) return;
    this.inFlight.push(compressBlock(this.payload.subarray(0, this.filled)));
    this.payload = Buffer.allocUnsafe(MAX_PAYLOAD);
    this.filled = 0;
  }

  /** Waits until at most `keep` blocks are unwritten, which bounds memory. */
  async drain(keep = BLOCKS_IN_FLIGHT): Promise<void> {
    const blocks = this.inFlight.splice(0, Math.max(0, this.inFlight.length - keep));
    if (blocks.length > 0) await this.file.writeFile(Buffer.concat(await Promise.all(blocks)));
  }

  async close(): Promise<void> {
    this.endBlock();
    // An empty block marks the end of the file.
    this.inFlight.push(compressBlock(Buffer.alloc(0)));
    await this.drain(0);
    await this.file.close();
  }
}

/** Streams the content of a gzip or BGZF file. */
export function readInflated(path: string): AsyncIterable<Buffer> {
  const source = createReadStream(path, { highWaterMark: 1 << 20 });
  const inflater = createGunzip({ chunkSize: 1 << 20 });
  source.on('error', (error) => inflater.destroy(error));
  inflater.on('close', () => source.destroy());
  return source.pipe(inflater);
}
