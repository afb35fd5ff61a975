// Where the counts of `run` come from: the sheet's alignments, or --counts.
import { existsSync } from 'node:fs';
import { join } from 'node:path';

import type { Command } from 'commander';

import type { Assignment } from '../counting/result.js';
import type { SampleTable } from '../design/design.js';
import { type AttachedSamples, attachSamples } from '../design/sheet/attach-samples.js';
import { listSamples } from '../design/sheet/list-samples.js';
import { ATTACH_OPTIONS, LIST_OPTIONS } from '../design/sheet/options.js';
import type { SampleSheet } from '../design/sheet/sample-sheet.js';
import { TallyseqError, type Warning } from '../errors.js';
import { alignmentFiles } from '../experiment/alignment-files.js';
import { countExperiment, type ExperimentCounting } from '../experiment/count-experiment.js';
import { disagreements, readSummaries } from '../experiment/read-summaries.js';
import { ResultCache } from '../experiment/result-cache.js';
import { ENCODING_OPTION } from '../io/text-encoding.js';
import { CountMatrix } from '../matrix/count-matrix.js';
import { labelsOf } from '../matrix/gene-matrix.js';
import type { ReadCountsOptions } from '../matrix/import/options.js';
import { renameSamples } from '../matrix/select.js';
import { storedValues } from '../matrix/storage.js';
import { invalidOption } from '../option-checks.js';
import { counted } from '../wording.js';
import { countInputPaths, describeCounts, loadCounts } from './count-input.js';
import { describeAssignments } from './count-report.js';
import { declaredValues, refuseWithout } from './declared-flags.js';
import { withProgress } from './progress.js';
import { REPORTING_OPTIONS } from './reporting.js';
import {
  COUNTING_FLAGS,
  PASS_FLAGS,
  RUN_FLAGS,
  SHARED_COUNT_FLAGS,
  TABLE_READING_FLAGS,
} from './run-flags.js';
import { SHEET_FLAGS } from './sample-input.js';
import { THREADS_FLAG } from './threads-flag.js';

const CACHE_FOLDER = '.cache';
/** The table of samples gives each one's layout and strandedness. */
const SAID_BY_TABLE = ['PAIRED_END_DETECTED', 'STRAND_INFERRED'];

export interface RunCounts {
  readonly matrix: CountMatrix;
  readonly summary?: readonly Assignment[];
  /** Set if the reads were counted here, now or in an earlier run. */
  readonly counting?: ExperimentCounting;
  /** Set if the counts were read. */
  readonly reading?: ReadCountsOptions;
  /** The samples that were counted now. */
  readonly counted?: readonly string[];
  readonly lines: readonly string[];
  readonly warnings: readonly Warning[];
}

/** All that is known before any long work. */
export interface RunSource {
  readonly samples: SampleTable;
  readonly inputs: readonly (readonly [role: string, path: string | undefined])[];
  load(): Promise<RunCounts>;
}

function fromAlignments(command: Command, folder: string, sheet: SampleSheet): RunSource {
  refuseWithout(command, '--counts', {
    ...TABLE_READING_FLAGS,
    summaries: RUN_FLAGS.summaries,
    onlyListed: ATTACH_OPTIONS.onlyListed,
  });
  const { annotation } = declaredValues(command, RUN_FLAGS);
  if (annotation === undefined) {
    throw invalidOption('Give the annotation to count against with -a, or counts with --counts.');
  }
  const samples = listSamples(sheet, declaredValues(command, LIST_OPTIONS));
  const files = alignmentFiles(sheet, declaredValues(command, SHEET_FLAGS).samples ?? '');
  const { strand = 'auto', ...selection } = declaredValues(command, SHARED_COUNT_FLAGS);
  const counting = { ...declaredValues(command, COUNTING_FLAGS), annotation, strand, ...selection };
  const run = {
    ...declaredValues(command, { ...PASS_FLAGS, ...THREADS_FLAG, ...ENCODING_OPTION }),
    files,
    sampleNames: samples.sampleNames,
  };
  const load = async (): Promise<RunCounts> => {
    const cache = new ResultCache(join(folder, CACHE_FOLDER));
    const { quiet } = declaredValues(command, REPORTING_OPTIONS);
    const { matrix, ...rest } = await withProgress(quiet, (onProgress) =>
      countExperiment({ tmpDir: folder, ...run, onProgress }, counting, cache),
    );
    const reused = files.length - rest.counted.length;
    const parts = { ...labelsOf(matrix), samples: samples.samples, counts: storedValues(matrix) };
    const lines = [
      ...describeAssignments(rest.summary),
      `Counted ${counted(rest.counted.length, 'sample')}` +
        (reused > 0 ? `, and reused the counts of ${reused}.` : '.'),
    ];
    const warnings = rest.warnings.filter(({ code }) => !SAID_BY_TABLE.includes(code));
    return { ...rest, matrix: new CountMatrix(parts), counting, lines, warnings };
  };
  const inputs = [
    ['annotation', annotation] as const,
    ['aliases', counting.aliases] as const,
    ...files.map((file) => ['alignments', file] as const),
  ];
  return { samples, inputs, load };
}

/** One that merely lies beside the counts is no reason to stop. */
async function summaryBeside(
  path: string,
  sampleNames: readonly string[],
  warnings: Warning[],
): Promise<Assignment[] | undefined> {
  try {
    return await readSummaries([path], sampleNames);
  } catch (error) {
    if (!(error instanceof TallyseqError)) throw error;
    const message = `The report leaves out ${path}. ${error.message}`;
    warnings.push({ code: 'SUMMARY_NOT_USED', level: 'notice', message, file: path });
    return undefined;
  }
}

/** The sheet's names make better labels than the paths that featureCounts writes. */
function labelsFrom(
  sheet: SampleSheet,
  { sampleColumn, sheetNames }: AttachedSamples,
): readonly string[] {
  if (sampleColumn !== 'file' || !('sample' in sheet.text)) return sheetNames;
  const labels = sheetNames.map((file) => sheet.text.sample[sheet.text.file.indexOf(file)]);
  return labels.includes('') || new Set(labels).size < labels.length ? sheetNames : labels;
}

async function fromCounts(command: Command, sheet: SampleSheet | undefined): Promise<RunSource> {
  refuseWithout(command, 'reads to count, and --counts gives none', {
    ...COUNTING_FLAGS,
    ...PASS_FLAGS,
  });
  const { counts: files = [], summaries } = declaredValues(command, RUN_FLAGS);
  const read = await loadCounts(command);
  const attached =
    sheet && attachSamples(read.matrix, sheet, declaredValues(command, ATTACH_OPTIONS));
  const asRead = attached?.matrix ?? read.matrix;
  const warnings = [...read.warnings, ...(attached?.warnings ?? [])];
  const beside =
    files.length === 1 && !summaries ? [`${files[0]}.summary`].find(existsSync) : undefined;
  const found = summaries
    ? await readSummaries(
        summaries,
        asRead.sampleNames,
        declaredValues(command, ENCODING_OPTION).encoding,
      )
    : beside === undefined
      ? undefined
      : await summaryBeside(beside, asRead.sampleNames, warnings);
  const matrix = attached ? renameSamples(asRead, labelsFrom(sheet, attached)) : asRead;
  const summary = found?.map((each, at) => ({ ...each, sample: matrix.sampleNames[at] }));
  if (summary) warnings.push(...disagreements(summary, matrix));
  const { countsFromAbundance, keepTranscripts } = declaredValues(command, TABLE_READING_FLAGS);
  const reading = { countsFromAbundance, keepTranscripts };
  return {
    samples: matrix,
    inputs: [
      ...countInputPaths(command).map((path) => ['counts', path] as const),
      ...(summaries ?? [beside]).map((path) => ['summary', path] as const),
    ],
    load: () =>
      Promise.resolve({ matrix, summary, reading, lines: [describeCounts(read)], warnings }),
  };
}

export async function openSource(
  command: Command,
  folder: string,
  sheet: SampleSheet | undefined,
): Promise<RunSource> {
  if (declaredValues(command, RUN_FLAGS).counts) return fromCounts(command, sheet);
  if (sheet) return fromAlignments(command, folder, sheet);
  throw invalidOption(
    'Give a sample sheet with the columns sample and file (--samples), or counts (--counts).',
  );
}
