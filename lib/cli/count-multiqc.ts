// What --multiqc adds to a run of `count`.
import type { Lookups } from '../annotation/scan-plan.js';
import { withBiotypes } from '../counting/biotypes.js';
import { draftMultiqcFiles, multiqcPaths } from '../counting/multiqc.js';
import type { CountingOptions } from '../counting/options.js';
import type { CountResult } from '../counting/result.js';
import { strandSettingOf } from '../counting/variants.js';
import type { AtomicOutputs } from '../io/atomic-outputs.js';

export interface MultiqcPlan {
  /** To count with in place of the main table's options. It gives the same numbers. */
  readonly options: CountingOptions & Lookups;
  readonly paths: readonly string[];
  /** Drafts the files, and returns the result to write as the main table. */
  draft(outputs: AtomicOutputs, result: CountResult): Promise<CountResult>;
}

export function planMultiqc(prefix: string, main: CountingOptions): MultiqcPlan {
  // Only a stated strandedness is checked against the reads.
  const stated = strandSettingOf(main, 0) === undefined ? { ...main, strand: 0 as const } : main;
  return {
    options: { ...stated, describesGenes: true },
    paths: multiqcPaths(prefix),
    async draft(outputs, counted) {
      const result = withBiotypes(counted);
      await draftMultiqcFiles(outputs, prefix, result.summary, result.matrix);
      return result;
    },
  };
}
