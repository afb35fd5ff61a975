import type { AtomicOutputs } from '../io/atomic-outputs.js';
import type { JobClient } from './job.js';
import type { NativeFile } from './native.js';
import type { CountingOptions, RunOptions } from './options.js';
import type { Reference } from './references.js';
import type { CountResult } from './result.js';

/** What one counting of all the files starts from. */
export interface CountingSetup {
  readonly run: RunOptions;
  readonly options: CountingOptions;
  readonly reference: Reference;
  readonly outputs: AtomicOutputs;
}

/** Other work that shares the pass of a counting, and its annotation. */
export interface Companion {
  /** They see the counting's assignments. */
  readonly consumers: readonly Consumer[];
  /** It has routes of its own. */
  readonly client: JobClient;
  /** In place of the usual default. */
  readonly maxMemory: number;
}

/** The TypeScript side of a consumer that sees the same assignments as the counts. */
export interface Consumer<Result extends object = object> {
  /** As it is registered in native/core/consumers. */
  readonly name: string;
  readonly namesGenes?: boolean;
  /** Called once for each variant of each file, in order. */
  optionsFor(file: number): object;
  /** Gets the result of the variant that fits the file, and how many columns the file has. */
  accept(result: Result, file: NativeFile, kept: { variant: number; columns: number }): void;
  /** What it adds to the counting's result, or changes in it. Warnings are always added. */
  finish(result: CountResult): Partial<CountResult> | Promise<Partial<CountResult>>;
}
