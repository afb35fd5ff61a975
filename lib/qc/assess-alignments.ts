import { checkRunOptions } from '../counting/check-options.js';
import {
  COUNTING_OPTIONS,
  type CountingOptions,
  FILE_OPTIONS,
  RUN_OPTIONS,
  type RunOptions,
} from '../counting/options.js';
import { runPass } from '../counting/pass.js';
import type { CountResult } from '../counting/result.js';
import type { Warning } from '../errors.js';
import { withFolders } from '../io/output-folder.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { text } from '../option-kinds.js';
import { findFaults, type QcFault } from './faults.js';
import { TRACK_OPTIONS, type TrackOptions } from './options.js';
import { type QcOutcome, QcPlan } from './plan-qc.js';
import type { AlignmentQc } from './result.js';

export interface AssessAlignmentsOptions extends RunOptions, CountingOptions, TrackOptions {
  /** The path of a GTF, GFF3, SAF or BED file. */
  readonly annotation: string;
  /** As in `countReads`, but `auto` by default. */
  readonly strand?: CountingOptions['strand'];
  /** A folder for the files. It is made if need be. Without one, nothing is written. */
  readonly output?: string;
}

export interface AssessedAlignments {
  /** One for each file. */
  readonly qc: readonly AlignmentQc[];
  /** What `countReads` gives with the same options. */
  readonly counts: CountResult;
  /** The libraries that look degraded or over-amplified, or hold DNA or rRNA. */
  readonly faults: readonly QcFault[];
  /** The paths that were written. */
  readonly outputs: readonly string[];
  /** Those of counting and of QC, and the faults. */
  readonly warnings: readonly Warning[];
}

const OPTIONS = {
  ...{ ...COUNTING_OPTIONS, ...RUN_OPTIONS, ...FILE_OPTIONS, ...TRACK_OPTIONS },
  annotation: { ...COUNTING_OPTIONS.annotation, kind: text },
  output: text,
};

/** One pass that counts and does QC. The options have been checked. */
export async function countWithQc(
  run: RunOptions,
  counting: CountingOptions,
  plan: QcPlan,
  others: readonly CountingOptions[] = [],
): Promise<QcOutcome & { readonly results: readonly CountResult[] }> {
  let outcome: QcOutcome | undefined;
  const { results } = await runPass(run, [plan.counting(counting), ...others], {
    paths: plan.paths,
    accompany: plan.accompany,
    async write([counts], outputs) {
      outcome = await plan.draft(outputs, counts);
    },
  });
  return { ...(outcome as QcOutcome), results };
}

/**
 * Counts reads and, in the same pass, gives the figures of samtools flagstat, idxstats and stats, and
 * of Picard's RNA-seq, insert-size and duplicate metrics. Here `strand` is `auto` by default.
 */
export async function assessAlignments(
  options: AssessAlignmentsOptions,
): Promise<AssessedAlignments> {
  options = { strand: 'auto', ...checkDeclaredOptions(options, OPTIONS) };
  checkRunOptions(options);
  const { output } = options;
  const plan = new QcPlan(options, output, options);
  const {
    qc,
    results: [counts],
    outputs,
    notices,
  } = await withFolders(output === undefined ? [] : [output], () =>
    countWithQc({ tmpDir: output, ...options }, options, plan),
  );
  const faults = findFaults(qc);
  return { qc, counts, faults, outputs, warnings: [...counts.warnings, ...notices, ...faults] };
}
