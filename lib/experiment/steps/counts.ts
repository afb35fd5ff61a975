import { draftMultiqcFiles, multiqcPaths } from '../../counting/multiqc.js';
import { type SampleSummary, summaryRowsOf } from '../../counting/result.js';
import { summaryText } from '../../counting/write-counts.js';
import { type FolderFile, textFile } from '../../io/output-folder.js';
import { hasRoomForWebAssembly, NO_ROOM } from '../../io/web-assembly.js';
import { fitsH5ad } from '../../matrix/h5ad/write-h5ad.js';
import type { RunCounts } from '../source/open-source.js';
import { matrixFile, type Outcome, type Work } from './step.js';

export const COUNTS_FILE = 'counts.tsv';
const ANNDATA_FILE = 'counts.h5ad';
const LENGTHS_FILE = 'average-lengths.tsv';

/** A run on the counts of an earlier one, in the same folder, reads these. */
export const REREADABLE_FILES = [COUNTS_FILE, `${COUNTS_FILE}.summary`, ANNDATA_FILE, LENGTHS_FILE];

function countingFiles({ matrix, summary, counting }: RunCounts): FolderFile[] {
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
  const forMultiqc: FolderFile = {
    names: multiqcPaths('multiqc/'),
    draft: (outputs, path) =>
      draftMultiqcFiles(outputs, path.replace(/[^/]*$/, ''), summary as SampleSummary[], matrix),
  };
  return [...files, forMultiqc];
}

export function countFiles(counts: RunCounts): FolderFile[] {
  return [
    ...matrixFile(COUNTS_FILE, counts.matrix),
    ...matrixFile(LENGTHS_FILE, counts.matrix.averageLengths, true),
    ...countingFiles(counts),
  ];
}

function anndataOutcome({ matrix }: RunCounts): Outcome {
  const obstacle = !fitsH5ad(matrix)
    ? 'cannot hold so many counts.'
    : !hasRoomForWebAssembly() && NO_ROOM;
  if (!obstacle) return { files: matrixFile(ANNDATA_FILE, matrix), warnings: [] };
  const message = `There is no ${ANNDATA_FILE}, which ${obstacle}`;
  return { files: [], warnings: [{ code: 'H5AD_NOT_WRITTEN', level: 'notice', message }] };
}

export function anndataStep(): Work {
  return anndataOutcome;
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
