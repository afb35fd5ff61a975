// The file that an index was made from, and whether it has changed since.
import { statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';

import type { Warning } from '../../errors.js';
import { closeInputFile, fileSource, openInputFile, STANDARD_STREAM } from '../../io/input-file.js';
import { Checksum } from './checksum.js';

export interface Source {
  /** As it was given. */
  readonly name: string;
  /** Unless it was a pipe. The path leads from the index's folder, so the two can move together. */
  readonly file?: {
    readonly path: string;
    readonly size: number;
    readonly modified: number;
    readonly crc32: number;
  };
}

async function checksumOf(path: string, signal: AbortSignal | undefined): Promise<number> {
  const file = openInputFile(path);
  try {
    const source = fileSource(file, signal);
    const piece = Buffer.allocUnsafeSlow(1 << 18);
    const checksum = new Checksum();
    for (let count; (count = await source.read(piece)) > 0;) checksum.add(piece.subarray(0, count));
    return checksum.value;
  } finally {
    closeInputFile(file);
  }
}

export async function describeSource(
  name: string,
  index: string,
  signal: AbortSignal | undefined,
): Promise<Source> {
  const stats = name === STANDARD_STREAM ? undefined : statSync(name);
  if (!stats?.isFile()) return { name };
  const path = relative(dirname(index), name);
  const crc32 = await checksumOf(name, signal);
  return { name, file: { path, size: stats.size, modified: stats.mtimeMs, crc32 } };
}

/** An index stands on its own, so a source that is gone or cannot be read is no fault. */
export async function changedSourceWarnings(
  index: string,
  { file }: Source,
  signal: AbortSignal | undefined,
): Promise<Warning[]> {
  if (!file) return [];
  const path = resolve(dirname(index), file.path);
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return [];
    // A copy is the same file with another time.
    const isSame =
      stats.size === file.size &&
      (stats.mtimeMs === file.modified || (await checksumOf(path, signal)) === file.crc32);
    if (isSame) return [];
  } catch {
    return [];
  }
  const message =
    `${relative('', path)} has changed since the index ${index} was made from it, and the index has the old features. ` +
    'To use the new ones, run tallyseq index again.';
  return [{ code: 'INDEX_OUT_OF_DATE', level: 'warning', message, file: index }];
}
