// Where the counts of an experiment come from: the sheet's alignments, or files of counts.
import { existsSync } from 'node:fs';
import { join } from 'node:path';

import { describeAssignments } from '../../counting/describe-assignments.js';
import type { Progress } from '../../counting/options.js';
import type { Assignment } from '../../counting/result.js';
import type { SampleTable } from '../../design/design.js';
import { type AttachedSamples, attachSamples } from '../../design/sheet/attach-samples.js';
import { listSamples } from '../../design/sheet/list-samples.js';
import { ATTACH_OPTIONS, FILE_OPTION } from '../../design/sheet/options.js';
import { describeSheet } from '../../design/sheet/sample-rows.js';
import type { SampleSheet } from '../../design/sheet/sample-sheet.js';
import { invalidOption, TallyseqError, type Warning } from '../../errors.js';
import type { TextOptions } from '../../io/text-encoding.js';
import { annotateBlock } from '../../matrix/annotate.js';
import { blockOf, toCountMatrix } from '../../matrix/block.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { openGeneTable } from '../../matrix/gene-table.js';
import type { ReadCountsOptions } from '../../matrix/import/options.js';
import { renameSamples } from '../../matrix/select.js';
import { pickOptions, refuseWithout } from '../../option-checks.js';
import type { OptionsOf } from '../../option-kinds.js';
import type { ComputeOptions } from '../../parallel/run-kernel.js';
import type { AlignmentQc } from '../../qc/result.js';
import { counted } from '../../wording.js';
import { type CountInput, countInputPaths, describeCounts, loadCounts } from '../inputs/counts.js';
import { rowsToCount } from './alignment-files.js';
import { countExperiment, type ExperimentCounting } from './count-experiment.js';
import { sumBySample } from './lanes.js';
import {
  ASSIGNING_OPTIONS,
  PASS_OPTIONS,
  SHARED_OPTIONS,
  SOURCE_OPTIONS,
  TABLE_READING_OPTIONS,
} from './options.js';
import { disagreements, readSummaries } from './read-summaries.js';
import { ResultCache } from './result-cache.js';

const CACHE_FOLDER = '.cache';
/** The table of samples gives each one's layout and strandedness. */
const SAID_BY_TABLE = ['PAIRED_END_DETECTED', 'STRAND_INFERRED'];

type SourceInput = OptionsOf<
  typeof SOURCE_OPTIONS &
    typeof SHARED_OPTIONS &
    typeof TABLE_READING_OPTIONS &
    typeof ATTACH_OPTIONS
> &
  ComputeOptions &
  TextOptions & { readonly output: string };

export interface RunCounts {
  readonly matrix: CountMatrix;
  /** The counts of exon bins or of transcripts, if usage is to be tested. */
  readonly features?: CountMatrix;
  readonly summary?: readonly Assignment[];
  /** Set if the reads were counted here, now or in an earlier run. */
  readonly counting?: ExperimentCounting;
  /** For each file that was counted, unless QC was turned off. */
  readonly qc?: readonly AlignmentQc[];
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

async function fromAlignments(input: SourceInput, sheet: SampleSheet): Promise<RunSource> {
  refuseWithout(input, '--counts', {
    ...TABLE_READING_OPTIONS,
    summaries: SOURCE_OPTIONS.summaries,
    onlyListed: ATTACH_OPTIONS.onlyListed,
  });
  const { annotation, output, strand = 'auto', collapseBy, encoding, threads, signal } = input;
  if (annotation === undefined) {
    throw invalidOption('Give the annotation to count against with -a, or counts with --counts.');
  }
  const samples = listSamples(sheet, { sampleColumn: collapseBy ?? input.sampleColumn });
  const sampleOfRow: string[] = [];
  samples.rows.forEach((own, at) => {
    for (const row of own) sampleOfRow[row] = samples.sampleNames[at];
  });
  const rows = rowsToCount(sheet, sampleOfRow);
  const ofRows = <Value>(values: readonly Value[]): Value[] => rows.map((row) => values[row]);
  const files = ofRows(sheet.files);
  const rules = pickOptions(input, { ...ASSIGNING_OPTIONS, ...SHARED_OPTIONS });
  const isPerRow = typeof strand === 'object' && strand.length === sampleOfRow.length;
  const counting = { ...rules, annotation, strand: isPerRow ? ofRows(strand) : strand };
  const onProgress = (progress: Progress): void => {
    const { bytesRead: done, totalBytes: total = done } = progress;
    input.onProgress?.({ stage: 'Counting', done, total, ...progress });
  };
  const run = {
    tmpDir: output,
    qc: input.qc ?? true,
    usage: input.usage ?? false,
    ...pickOptions(input, PASS_OPTIONS),
    ...{ files, sampleNames: ofRows(sampleOfRow), encoding, threads, signal, onProgress },
  };
  const geneTable = await openGeneTable(input);
  const load = async (): Promise<RunCounts> => {
    const cache = new ResultCache(join(output, CACHE_FOLDER));
    const { matrix, ...rest } = await countExperiment(run, counting, cache);
    const reused = samples.sampleNames.length - rest.counted.length;
    const facts = geneTable?.factsFor(matrix.geneIds);
    const lines = [
      describeSheet(sheet, samples.rows, [
        [samples.sampleColumn, "the samples' names"],
        [sheet.fileColumn, 'their files'],
      ]),
      ...(facts ? [`Columns of ${facts.columns}`] : []),
      ...describeAssignments(rest.summary),
      `Counted ${counted(rest.counted.length, 'sample')}` +
        (reused > 0 ? `, and reused the counts of ${reused}.` : '.'),
    ];
    const warnings = rest.warnings.filter(({ code }) => !SAID_BY_TABLE.includes(code));
    warnings.push(...(geneTable?.warnings ?? []), ...(facts?.warnings ?? []));
    const block = { ...blockOf(matrix), samples: samples.samples };
    return {
      ...rest,
      matrix: toCountMatrix(facts ? annotateBlock(block, facts, warnings) : block),
      counting,
      lines,
      warnings,
    };
  };
  const inputs = [
    ['annotation', annotation] as const,
    ['aliases', counting.aliases] as const,
    ['geneTable', input.geneTable] as const,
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

/** The same files again, with their transcripts kept apart. `names` are those of the matrix of genes. */
async function loadTranscripts(
  input: SourceInput,
  sheet: SampleSheet | undefined,
  names: readonly string[],
  warnings: Warning[],
): Promise<CountMatrix> {
  const read = await loadCounts({
    ...(input as CountInput),
    countsFromAbundance: undefined,
    asFeatures: true,
    useBootstraps: true,
  });
  warnings.push(...read.warnings);
  const { matrix } = sheet
    ? attachSamples(read.matrix, sheet, pickOptions(input, ATTACH_OPTIONS))
    : read;
  return renameSamples(matrix, names);
}

async function fromCounts(input: SourceInput, sheet: SampleSheet | undefined): Promise<RunSource> {
  refuseWithout(input, 'reads to count, and --counts gives none', {
    ...ASSIGNING_OPTIONS,
    ...PASS_OPTIONS,
    ...FILE_OPTION,
    qc: SOURCE_OPTIONS.qc,
  });
  const { counts: files = [], summaries, countsFromAbundance, keepTranscripts } = input;
  // readCounts refuses a strandedness for each sample.
  const read = await loadCounts({ ...(input as CountInput), useBootstraps: true });
  if (input.usage && !read.transcripts) {
    throw invalidOption(
      '--usage needs alignments, or transcripts that are summed to genes. For a table of exon bins, use tallyseq usage.',
    );
  }
  const attached = sheet && attachSamples(read.matrix, sheet, pickOptions(input, ATTACH_OPTIONS));
  const asRead = attached?.matrix ?? read.matrix;
  const warnings = [...read.warnings, ...(attached?.warnings ?? [])];
  const lanes = attached?.lanes ?? asRead.sampleNames.map((name) => [name]);
  const beside =
    files.length === 1 && !summaries ? [`${files[0]}.summary`].find(existsSync) : undefined;
  const found = summaries
    ? await readSummaries(summaries, lanes.flat(), input.encoding)
    : beside === undefined
      ? undefined
      : await summaryBeside(beside, lanes.flat(), warnings);
  const matrix = attached ? renameSamples(asRead, labelsFrom(sheet, attached)) : asRead;
  const sampleOfLane = lanes.flatMap((own, at) => own.map(() => matrix.sampleNames[at]));
  const summary =
    found && sumBySample(found.map((each, at) => ({ ...each, sample: sampleOfLane[at] })));
  const lines = [describeCounts(read), attached?.columns ?? []].flat();
  if (summary) warnings.push(...disagreements(summary, matrix));
  if (found && found.length > lanes.length && found.some(({ molecules }) => molecules)) {
    const message =
      'Counts of molecules were added up. If they are of lanes, a molecule that is in several counts once for each. ' +
      'Give run the alignments and --umi-tag, so that it counts the lanes together.';
    warnings.push({ code: 'MOLECULES_SUMMED', level: 'warning', message });
  }
  const reading = { countsFromAbundance, keepTranscripts };
  const features = input.usage
    ? await loadTranscripts(input, sheet, matrix.sampleNames, warnings)
    : undefined;
  return {
    samples: matrix,
    inputs: [
      ...countInputPaths(input as CountInput).map((path) => ['counts', path] as const),
      ...(summaries ?? [beside]).map((path) => ['summary', path] as const),
    ],
    load: () => Promise.resolve({ matrix, features, summary, reading, lines, warnings }),
  };
}

export async function openSource(
  input: SourceInput,
  sheet: SampleSheet | undefined,
): Promise<RunSource> {
  if (input.counts) return fromCounts(input, sheet);
  if (sheet) return fromAlignments(input, sheet);
  throw invalidOption(
    'Give a sample sheet with the columns sample and file (--samples), or counts (--counts).',
  );
}
