// An experiment is a list of steps. Each adds to the findings, and says which files it writes.
import type { DeAnalysis } from '../../de/analysis.js';
import type { Design } from '../../design/design.js';
import type { GeneSetTests } from '../../enrich/set-tests.js';
import type { Warning } from '../../errors.js';
import type { FolderFile } from '../../io/output-folder.js';
import { draftMatrix } from '../../matrix/export/write-matrix.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import type { ComputeOptions } from '../../parallel/run-kernel.js';
import type { AlignmentQc } from '../../qc/result.js';
import type { UsageAnalysis } from '../../usage/usage.js';
import type { Comparisons } from '../inputs/comparisons.js';
import type { RunCounts } from '../source/open-source.js';

/** What is known before there are counts. */
export interface Intent<Options = unknown> {
  readonly options: Options;
  readonly compute: ComputeOptions;
  readonly design: Design | undefined;
  /** Unset if nothing is to be tested. */
  readonly comparisons: Comparisons | undefined;
}

/** What the steps so far have found. */
export interface Findings {
  /** For each file of alignments. */
  readonly qc?: readonly AlignmentQc[];
  /** Counts divided by DESeq2's size factors. A sample without reads is left out. */
  readonly normalized?: GeneMatrix;
  readonly vst?: GeneMatrix;
  /** If every gene has a length. */
  readonly tpm?: GeneMatrix;
  readonly analysis?: DeAnalysis;
  /** For each of the analysis' results. */
  readonly geneSets?: readonly GeneSetTests[];
  readonly usage?: UsageAnalysis;
}

export interface Outcome {
  readonly findings?: Findings;
  readonly files: readonly FolderFile[];
  /** For people. */
  readonly lines?: readonly string[];
  /** For run.json and --json. */
  readonly summary?: Readonly<Record<string, unknown>>;
  readonly warnings: readonly Warning[];
}

/** It is given the warnings so far. It gives nothing if there is nothing for it to do. */
export type Work = (
  counts: RunCounts,
  findings: Findings,
  warnings: readonly Warning[],
) => Outcome | Promise<Outcome | undefined>;

/** Checks its options and reads its own inputs, so that a fault shows before counting starts. */
export type Step<Options> = (
  intent: Intent<Options>,
) => Work | undefined | Promise<Work | undefined>;

export function matrixFile(
  name: string,
  matrix: GeneMatrix | undefined,
  valuesOnly = false,
): FolderFile[] {
  if (!matrix) return [];
  return [
    { names: [name], draft: (outputs, path) => draftMatrix(outputs, matrix, path, { valuesOnly }) },
  ];
}
