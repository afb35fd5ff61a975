import { draftMultiqcFiles, multiqcPaths } from '../../counting/multiqc.js';
import { type SampleSummary, summaryRowsOf } from '../../counting/result.js';
import { summaryText } from '../../counting/write-counts.js';
import type { RunCounts } from '../source/open-source.js';
import { matrixFile, type RunFile, textFile, type Work } from './step.js';

export const COUNTS_FILE = 'counts.tsv';
const LENGTHS_FILE = 'average-lengths.tsv';

/** A run on the counts of an earlier one, in the same folder, reads these. */
export const REREADABLE_FILES = [COUNTS_FILE, `${COUNTS_FILE}.summary`, LENGTHS_FILE];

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
    ...matrixFile(LENGTHS_FILE, counts.matrix.averageLengths),
    ...countingFiles(counts),
  ];
}

export function countsStep(): Work {
  return (counts) => ({
    files: countFiles(counts),
    lines: counts.lines,
    summary: {
      samples: counts.matrix.sampleNames,
      genes: counts.matrix.geneIds.length,
      counted: counts.counted,
      counting: counts.summary,
    },
    warnings: counts.warnings,
  });
}
