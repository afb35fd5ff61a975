// The files that `run` writes into its folder.
import { draftMultiqcFiles, multiqcPaths } from '../counting/multiqc.js';
import { type SampleSummary, summaryRowsOf } from '../counting/result.js';
import { summaryText } from '../counting/write-counts.js';
import type { DeAnalysis } from '../de/analysis.js';
import { draftResult } from '../de/write-results.js';
import type { GeneSetTests } from '../enrich/set-tests.js';
import type { NormalizedValues } from '../experiment/normalized-values.js';
import type { AtomicOutputs } from '../io/atomic-outputs.js';
import { writeTable } from '../io/table/write-table.js';
import { draftMatrix } from '../matrix/export/write-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { geneSetColumns } from './enrich-output.js';
import type { RunCounts } from './run-source.js';

export const COUNTS_FILE = 'counts.tsv';
export const REPORT_FILE = 'report.html';

export interface Findings {
  readonly counts: RunCounts;
  readonly normalized: NormalizedValues;
  readonly analysis: DeAnalysis | undefined;
  readonly geneSets: readonly GeneSetTests[] | undefined;
  readonly html: string;
}

export interface RunFile {
  /** Relative to the folder. */
  readonly names: readonly string[];
  draft(outputs: AtomicOutputs, path: string): Promise<void>;
}

export function resultFile(name: string): string {
  return `results/${name}.tsv`;
}

function matrixFile(name: string, matrix: GeneMatrix | undefined, valuesOnly = true): RunFile[] {
  return matrix
    ? [
        {
          names: [name],
          draft: (outputs, path) => draftMatrix(outputs, matrix, path, { valuesOnly }),
        },
      ]
    : [];
}

export function textFile(name: string, text: string): RunFile {
  return { names: [name], draft: (outputs, path) => outputs.write(path, [text]) };
}

function countingFiles({ matrix, summary, counting }: RunCounts): RunFile[] {
  if (!summary) return [];
  const nonSplitOnly =
    counting?.nonSplitOnly ?? summary.some(({ statuses }) => statuses.Unassigned_Split > 0);
  const files = [
    textFile(
      `${COUNTS_FILE}.summary`,
      summaryText({
        summary,
        summaryRows: summaryRowsOf({ nonSplitOnly }),
      }),
    ),
  ];
  // For counts made elsewhere, MultiQC has the sections of that step.
  if (!counting) return files;
  const forMultiqc: RunFile = {
    names: multiqcPaths('multiqc/'),
    draft: (outputs, path) =>
      draftMultiqcFiles(outputs, path.replace(/[^/]*$/, ''), summary as SampleSummary[], matrix),
  };
  return [...files, forMultiqc];
}

export function countFiles(counts: RunCounts): RunFile[] {
  return [
    ...matrixFile(COUNTS_FILE, counts.matrix, false),
    ...matrixFile('average-lengths.tsv', counts.matrix.averageLengths),
    ...countingFiles(counts),
  ];
}

export function filesOf({
  counts,
  normalized,
  analysis,
  geneSets = [],
  html,
}: Findings): RunFile[] {
  const results = analysis?.results ?? [];
  return [
    ...countFiles(counts),
    ...matrixFile('normalized.tsv', normalized.counts),
    ...matrixFile('vst.tsv', normalized.vst),
    ...matrixFile('tpm.tsv', normalized.tpm),
    ...results.map((result): RunFile => ({
      names: [resultFile(result.name)],
      draft: (outputs, path) => draftResult(outputs, result, path),
    })),
    ...geneSets.map((tests, at): RunFile => ({
      names: [`gene-sets/${results[at].name}.tsv`],
      draft: (outputs, path) => writeTable(outputs, path, geneSetColumns(tests, 'tsv')),
    })),
    textFile(REPORT_FILE, html),
  ];
}
