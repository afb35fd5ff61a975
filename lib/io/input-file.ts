import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';

import { TallyseqError } from '../errors.js';
import type { ByteSource } from './byte-source.js';
import { takeTurns } from '../take-turns.js';

/** An open file, pipe or device. It is plain data: worker threads can read it too. */
export interface InputFile {
  readonly path: string;
  readonly descriptor: number;
  /** In bytes, for a regular file. */
  readonly size: number | undefined;
  /** True for a named pipe, whose writer may open it after we do. */
  readonly awaitsWriter: boolean;
}

/** Stands for standard input or standard output. */
export const STANDARD_STREAM = '-';

/** A busy writer refills its pipe in far less than the millisecond that a timer takes. */
const BRIEF_WAITS = 20;
const BRIEF_WAIT_MS = 0.05;
const INHERITED_DESCRIPTOR = /^\/(dev\/stdin|dev\/fd\/\d+|proc\/[^/]+\/fd\/\d+)$/;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file. Check the path.',
  ENOTDIR: 'there is no such file. Check the path.',
  EACCES: 'permission is denied. Check the permissions of the file and its folders.',
  EISDIR: 'it is a folder. Name a file in it.',
};

export function unreadable(path: string, error: unknown): TallyseqError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const reason = CAUSES[code] ?? message;
  return new TallyseqError('INPUT_UNREADABLE', `Cannot read ${path}: ${reason}`, { cause: error });
}

/**
 * Opens without blocking. A blocking call on a stalled pipe could not be aborted, and would keep
 * the process from exiting even if it ran on the thread pool.
 */
export function openInputFile(path: string): InputFile {
  try {
    // Standard input may be a socket, which cannot be opened by name.
    if (path === STANDARD_STREAM || (path === '/dev/stdin' && fstatSync(0).isSocket())) {
      return { path: 'standard input', descriptor: 0, size: undefined, awaitsWriter: false };
    }
    const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = fstatSync(descriptor);
    return {
      path,
      descriptor,
      size: stats.isFile() ? stats.size : undefined,
      awaitsWriter: stats.isFIFO() && !INHERITED_DESCRIPTOR.test(path),
    };
  } catch (error) {
    throw unreadable(path, error);
  }
}

export function closeInputFile(file: InputFile): void {
  if (file.descriptor !== 0) closeSync(file.descriptor);
}

/** Returns `undefined` if a pipe has a writer but nothing to read yet. */
function readAvailable(
  file: InputFile,
  target: Uint8Array,
  position: number | null,
): number | undefined {
  try {
    return readSync(file.descriptor, target, 0, target.length, position);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return undefined;
    throw unreadable(file.path, error);
  }
}

async function waitForWriter(attempt: number): Promise<void> {
  if (attempt < BRIEF_WAITS) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, BRIEF_WAIT_MS);
  } else {
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
}

/**
 * The bytes of a file, or of the range [start, end) of a regular file.
 *
 * Reads are synchronous, which leaves the bytes in the cache of the core that parses them. In
 * return the source hands the event loop a turn every few milliseconds.
 */
export function fileSource(
  file: InputFile,
  signal: AbortSignal | undefined,
  start = 0,
  end = Infinity,
): ByteSource {
  let position = start;
  let awaitsWriter = file.awaitsWriter;
  const pause = takeTurns(signal);
  return {
    async read(target) {
      const wanted = target.subarray(0, Math.min(target.length, end - position));
      for (let attempt = 0; ; attempt++) {
        await pause();
        const count = readAvailable(file, wanted, file.size === undefined ? null : position);
        if (count !== 0) awaitsWriter = false;
        if (count !== undefined && !awaitsWriter) {
          position += count;
          return count;
        }
        await waitForWriter(attempt);
      }
    },
  };
}
