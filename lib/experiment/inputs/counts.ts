// The options and the loader of everything that takes files of counts.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { invalidOption, type Warning } from '../../errors.js';
import { findCountFiles } from '../../matrix/import/find-files.js';
import { READ_COUNTS_OPTIONS, type ReadCountsOptions } from '../../matrix/import/options.js';
import { readCounts, type ReadCountsResult } from '../../matrix/import/read-counts.js';
import { isCellMatrix, labelFiles } from '../../matrix/sparse/cell-folder.js';
import { pickOptions } from '../../option-checks.js';
import { type Declarations, type OptionsOf, repeated, text } from '../../option-kinds.js';
import { counted } from '../../wording.js';

const { worksheet, geneAttribute, featureTypes, skipMissingAttribute, ...ABOUT_COUNTS } =
  READ_COUNTS_OPTIONS;

/** How counts are read, however their files are named. */
export const COUNT_READING_OPTIONS = {
  ...ABOUT_COUNTS,
  // The sample sheet has a worksheet too.
  countsWorksheet: worksheet,
  annotation: {
    flag: '-a, --annotation <file>',
    kind: text,
    group: 'Annotation',
    help: "GTF, GFF3 or an index, for the genes' lengths, names and biotypes, and the transcripts' genes.",
  },
  geneAttribute,
  featureTypes,
  skipMissingAttribute,
} satisfies Declarations;

/** It shares `encoding` and `decimal` with the sample sheet: spread both into one table of flags. */
export const COUNT_INPUT_OPTIONS = {
  counts: {
    flag: '--counts <files...>',
    kind: repeated(text),
    group: 'Counts',
    help: 'A table of counts, or a file or folder for each sample: whatever merge reads.',
  },
  ...COUNT_READING_OPTIONS,
} satisfies Declarations;

export type CountInput = OptionsOf<typeof COUNT_INPUT_OPTIONS> &
  Pick<ReadCountsOptions, 'signal' | 'asFeatures' | 'useBootstraps'>;

function countFiles({ counts }: CountInput): readonly string[] {
  if (counts) return counts;
  throw invalidOption('Give the counts with --counts FILE.');
}

/** Every file that {@link loadCounts} will read, for checking that no output replaces one. */
export function countInputPaths(input: CountInput): string[] {
  const others = [
    input.tx2gene,
    input.annotation,
    input.averageLengths,
    input.geneTable,
    input.cells,
  ];
  const files = findCountFiles(countFiles(input));
  const labels = files.filter(isCellMatrix).flatMap(labelFiles);
  return [...files, ...labels, ...others.filter((path) => path !== undefined)];
}

/** Where `run` and the examples of `merge` put the average lengths of a table of counts. */
function unusedLengths(
  files: readonly string[],
  { matrix, warnings }: ReadCountsResult,
): Warning[] {
  const isEstimates = warnings.some(({ code }) => code === 'FRACTIONAL_COUNTS');
  if (files.length > 1 || matrix.averageLengths || !isEstimates) return [];
  const file = ['average-lengths.tsv', 'lengths.tsv']
    .map((name) => join(dirname(files[0]), name))
    .find(existsSync);
  if (file === undefined) return [];
  const message =
    `${files[0]} seems to hold estimates from transcripts, and is not corrected for their lengths. ` +
    `If ${file} belongs to it, give that as --average-lengths.`;
  return [{ code: 'AVERAGE_LENGTHS_UNUSED', level: 'warning', message, file }];
}

export async function loadCounts(input: CountInput): Promise<ReadCountsResult> {
  const files = countFiles(input);
  const { countsWorksheet: worksheet, ...options } = pickOptions(input, COUNT_READING_OPTIONS);
  const { signal, asFeatures, useBootstraps } = input;
  const read = await readCounts(files, {
    ...options,
    worksheet,
    signal,
    asFeatures,
    useBootstraps,
  });
  return { ...read, warnings: [...read.warnings, ...unusedLengths(files, read)] };
}

/** Lines for the command's summary. */
export function describeCounts({ matrix, sources, columns }: ReadCountsResult): string[] {
  const kinds = [...new Set(sources.map(({ kind }) => kind))].join(', ');
  const from = sources.length === 1 ? sources[0].file : counted(sources.length, 'file');
  const size = `${counted(matrix.geneIds.length, 'row')} and ${counted(matrix.sampleNames.length, 'sample')}`;
  return [`Read ${size} from ${from} (${kinds}).`, ...columns.map((line) => `Columns of ${line}`)];
}
