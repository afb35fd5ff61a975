import type { NameLines } from '../annotation/native.js';
import type { ErrorCode } from '../errors.js';
import type { TeardownGuard } from '../io/atomic-outputs.js';
import { loadAddon } from '../load-addon.js';

// The boundary with native/addon, which passes plain objects and typed arrays on as they are.

/** What each consumer of a route finished into, by the consumer's name. */
export type RouteResult = Readonly<Record<string, object | undefined>>;

/** One file, once it has been read. */
export interface NativeFile {
  readonly file: number;
  /** Set for CRAM that was decoded without bases. It is empty if the header names no reference. */
  readonly missingReference?: string;
  readonly records: number;
  readonly pairedRecords: number;
  readonly lengthMismatches: number;
  readonly lackedEndMarker: boolean;
  readonly contigNames: NameLines;
  readonly readGroups: NameLines;
  readonly routes: readonly RouteResult[];
}

/** CPU time of all threads, and the part of it that only one thread can spend at a time. */
export interface NativeProfile {
  readonly workSeconds: number;
  readonly serialSeconds: number;
}

export type NativeEnding =
  | { readonly kind: 'failed'; readonly code: ErrorCode; readonly message: string }
  | ({ readonly kind: 'done' } & NativeProfile);

interface Addon extends TeardownGuard {
  /** native/core/job/request.cpp reads the request. */
  startJob(
    request: object,
    onEvent: (event: { readonly kind: 'file'; readonly result: NativeFile } | NativeEnding) => void,
  ): { stop(): void; bytesRead(): number; recordsRead(): number };
  /** See native/core/table/table_rows.hpp. */
  writeTableRows(request: object, out: Uint8Array): { size: number; row: number };
  /** See native/core/table/matrix_market.hpp. */
  compressMatrixLines(request: object): Uint8Array;
}

export function addon(): Addon {
  return loadAddon() as Addon;
}
