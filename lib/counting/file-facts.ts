import type { Annotation } from '../annotation/annotation.js';
import type { Warning } from '../errors.js';
import { nameOfFile } from '../io/paths.js';
import type { NativeFile } from './native.js';
import type { CountingOptions, StrandSetting } from './options.js';
import type { SampleSummary } from './result.js';

/** What the addon's consumer `counts` makes of one file. Its C++ explains the members. */
export interface NativeCounts {
  /** Column after column: one, or one for each read group and a last for reads without. */
  readonly counts: Float64Array;
  readonly summary: Float64Array;
  /** For each contig of the file, its index in the annotation, or -1. */
  readonly contigTargets: Int32Array;
  /** The contigs of the file that have reads but are not in the annotation, and how many each has. */
  readonly unknownContigs: Int32Array;
  readonly readsOnUnknownContigs: Float64Array;
  readonly orphans: number;
  readonly secondOrphans: number;
  readonly falsePairs: number;
}

export type Finding = readonly [level: Warning['level'], code: string, message: string];

export function warningsAbout(file: string, findings: readonly Finding[]): Warning[] {
  return findings.map(([level, code, message]) => ({
    code,
    level,
    message: `${nameOfFile(file)}: ${message}`,
    file,
  }));
}

/** All that is known about one counting of one file. */
export interface FileFacts {
  readonly options: CountingOptions;
  readonly annotation: Annotation;
  readonly setting: StrandSetting | undefined;
  readonly file: NativeFile;
  readonly result: NativeCounts;
  /** One, or one for each read group. */
  readonly summaries: readonly SampleSummary[];
}
