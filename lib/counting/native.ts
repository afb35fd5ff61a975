import type { Features } from '../annotation/annotation.js';
import { type ErrorCode, TallyseqError, throwIfAborted } from '../errors.js';
import type { TeardownGuard } from '../io/atomic-outputs.js';
import { loadAddon } from './load-addon.js';

// The boundary with native/addon. The C++ structs of the same names explain each field.

/** Names as one string, each followed by a line break. */
export type NameLines = string;

export function toNameLines(names: readonly string[]): NameLines {
  // A percent escape in GFF3 can put a line break in a name, which would shift all later ones.
  return names.map((name) => `${name.replaceAll('\n', ' ')}\n`).join('');
}

export function fromNameLines(lines: NameLines): string[] {
  return lines.split('\n').slice(0, -1);
}

export interface NativeAnnotation {
  readonly featureCount: number;
  readonly features: Features;
  readonly geneCount: number;
  readonly contigNames: NameLines;
  readonly geneIds: NameLines;
}

export interface NativeCounting {
  readonly annotation: number;
  readonly aliases: number;
  readonly mode: 'featurecounts' | 'union' | 'intersection-strict' | 'intersection-nonempty';
  readonly pairing: 'none' | 'featurecounts' | 'neighbours' | 'htseq';
  readonly expectsPairs: boolean;
  readonly onlyIfSingleEnd: boolean;
  readonly strandedness: 'unstranded' | 'forward' | 'reverse';
  readonly evidenceStride: number;
  readonly perFeature: boolean;
  readonly allowMultiOverlap: boolean;
  readonly fractional: boolean;
  readonly byReadGroup: boolean;
  readonly countJunctions: boolean;
  readonly filter: {
    readonly minQuality: number;
    readonly allowMultiMapping: boolean;
    readonly primaryOnly: boolean;
    readonly ignoreDuplicates: boolean;
    readonly splitOnly: boolean;
    readonly nonSplitOnly: boolean;
    readonly requireBothEnds: boolean;
    readonly excludeChimeras: boolean;
    readonly checkFragmentLength: boolean;
    readonly minFragmentLength: number;
    readonly maxFragmentLength: number;
  };
  readonly footprint: {
    readonly maxBlocks: number;
    readonly shift: number;
    readonly shiftDirection: 'upstream' | 'downstream' | 'left' | 'right';
    readonly extension5: number;
    readonly extension3: number;
    readonly reduceTo: 'none' | '5' | '3';
  };
  readonly overlap: {
    readonly minBases: number;
    readonly minFractionOfRead: number;
    readonly minFractionOfFeature: number;
    readonly maxReadBasesOutside: number;
    readonly maxFeatureBasesUncovered: number;
    readonly preferLargest: boolean;
  };
  readonly report?: {
    readonly format: 'CORE' | 'SAM' | 'BAM';
    readonly path: string;
    readonly finalPath: string;
  };
}

export interface NativeRequest {
  readonly annotations: readonly NativeAnnotation[];
  readonly aliasSets: readonly { readonly inReads: NameLines; readonly inAnnotation: NameLines }[];
  readonly files: readonly {
    readonly path: string;
    readonly label: string;
    readonly countings: readonly NativeCounting[];
  }[];
  readonly threads: number;
  readonly maxWaitingBytes: number;
  readonly ignoreMissingEof: boolean;
  readonly cramReference: string;
  readonly temporaryDirectory: string;
}

export interface NativeCountingResult {
  /** Column after column: one, or one for each read group and a last for reads without. */
  readonly counts: Float64Array;
  readonly summary: Float64Array;
  /** Five numbers each: the contig's index in the file, the two sites, the column and the count. */
  readonly junctions: Float64Array;
  readonly contigTargets: Int32Array;
  readonly shortenedReads: number;
  readonly onUnknownContig: number;
  readonly orphans: number;
  readonly secondOrphans: number;
  readonly falsePairs: number;
  readonly senseReads: number;
  readonly antisenseReads: number;
}

export interface NativeFileResult {
  readonly file: number;
  readonly format: 'SAM' | 'BAM' | 'CRAM';
  readonly missingReference?: string;
  readonly records: number;
  readonly pairedRecords: number;
  readonly lengthMismatches: number;
  readonly lackedEndMarker: boolean;
  readonly contigNames: NameLines;
  readonly readGroups: NameLines;
  readonly countings: readonly NativeCountingResult[];
}

/** CPU time of all threads, and the part of it that only one thread can spend at a time. */
export interface NativeProfile {
  readonly workSeconds: number;
  readonly serialSeconds: number;
}

type NativeEvent =
  | { readonly kind: 'file'; readonly result: NativeFileResult }
  | { readonly kind: 'failed'; readonly code: ErrorCode; readonly message: string }
  | ({ readonly kind: 'done' } & NativeProfile);

interface Addon extends TeardownGuard {
  startJob(
    request: NativeRequest,
    onEvent: (event: NativeEvent) => void,
  ): { stop(): void; bytesRead(): number; recordsRead(): number };
}

export function addon(): Addon {
  return loadAddon() as Addon;
}

export interface JobObserver {
  readonly onFile: (result: NativeFileResult) => void;
  readonly onProgress?: (bytesRead: number, recordsRead: number) => void;
  readonly signal?: AbortSignal;
}

const PROGRESS_INTERVAL_MS = 100;

/** Runs a job in the background. It settles only once the job's threads have let go of all files. */
export async function runJob(
  request: NativeRequest,
  observer: JobObserver,
): Promise<NativeProfile> {
  const { onFile, onProgress, signal } = observer;
  throwIfAborted(signal);
  const callbackErrors: unknown[] = [];
  let finish: (event: Exclude<NativeEvent, { kind: 'file' }>) => void;
  const ended = new Promise<Parameters<typeof finish>[0]>((resolve) => (finish = resolve));

  const job = addon().startJob(request, (event) => {
    if (event.kind === 'file')
      notify(() => {
        onFile(event.result);
      });
    else finish(event);
  });
  const stop = (): void => {
    job.stop();
  };
  const notify = (callback: () => void): void => {
    try {
      if (callbackErrors.length === 0) callback();
    } catch (error) {
      callbackErrors.push(error);
      stop();
    }
  };
  const reportProgress = (): void => {
    notify(() => onProgress?.(job.bytesRead(), job.recordsRead()));
  };

  const timer = onProgress && setInterval(reportProgress, PROGRESS_INTERVAL_MS);
  signal?.addEventListener('abort', stop);
  const outcome = await ended;
  signal?.removeEventListener('abort', stop);
  clearInterval(timer);

  if (outcome.kind === 'done') reportProgress();
  if (callbackErrors.length > 0) throw callbackErrors[0];
  throwIfAborted(signal);
  if (outcome.kind === 'failed') throw new TallyseqError(outcome.code, outcome.message);
  return { serialSeconds: outcome.serialSeconds, workSeconds: outcome.workSeconds };
}
