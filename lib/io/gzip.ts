import { pipeline } from 'node:stream';
import { createGzip } from 'node:zlib';

import type { Chunks } from './atomic-outputs.js';

/** Tables of digits shrink little more at higher levels, which take several times as long. */
const LEVEL = 3;

/** zlib works on a chunk while the next is made, which may overwrite the original. */
async function* copies(chunks: Chunks): AsyncGenerator<Buffer, void> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

export function gzipChunks(chunks: Chunks): AsyncIterable<Uint8Array> {
  // An error of the source reaches whoever reads the result.
  return pipeline(copies(chunks), createGzip({ level: LEVEL }), () => undefined);
}
