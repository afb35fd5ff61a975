import { existsSync } from 'node:fs';

import type { Assignment } from '../counting/result.js';
import { DE_OPTIONS } from '../de/options.js';
import type { DeResult } from '../de/result.js';
import type { SampleTable } from '../design/design.js';
import { distinctWarnings, invalidInput, invalidOption, type Warning } from '../errors.js';
import { sampleTotals } from '../explore/display-values.js';
import { leftOverWarnings, textFile, withFolders } from '../io/output-folder.js';
import { checkFolder, STANDARD_STREAM } from '../io/paths.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { samplesWithout } from '../normalize/library-sizes.js';
import { pickOptions, refuseWithout } from '../option-checks.js';
import { computeOptionsOf } from '../parallel/run-kernel.js';
import { named } from '../wording.js';
import { checkCommandOptions } from './flag-names.js';
import {
  comparisonPaths,
  DESIGN_MATRIX_OPTION,
  planComparisons,
  QUESTION_OPTIONS,
  SIZE_FACTORS_OPTION,
} from './inputs/comparisons.js';
import { designOf, loadSheet, NEEDS_DESIGN } from './inputs/samples.js';
import { EXPERIMENT_FLAGS, EXPERIMENT_OPTIONS, type ExperimentOptions } from './options.js';
import { RunFolder } from './run-folder.js';
import { describeInput, leftOverFiles, RECORD_FILE, recordText } from './run-record.js';
import { openSource, type RunCounts } from './source/open-source.js';
import { alignmentQcStep } from './steps/alignment-qc.js';
import { comparingStep } from './steps/comparisons.js';
import {
  anndataStep,
  countFiles,
  COUNTS_FILE,
  countsStep,
  REREADABLE_FILES,
} from './steps/counts.js';
import { geneSetStep } from './steps/gene-sets.js';
import { normalizingStep } from './steps/normalized-values.js';
import { reportStep } from './steps/report.js';
import { type Findings, type Intent, type Outcome, type Step, type Work } from './steps/step.js';
import { usageStep } from './steps/usage.js';

const STEPS: readonly Step<ExperimentOptions>[] = [
  countsStep,
  alignmentQcStep,
  comparingStep,
  normalizingStep,
  geneSetStep,
  usageStep,
  reportStep,
  anndataStep,
];

export interface ExperimentResult extends Findings {
  /** The counts, with the sheet's columns. */
  readonly matrix: CountMatrix;
  /** What became of each sample's reads, if that is known. */
  readonly summary?: readonly Assignment[];
  /** Those of the analysis. There are none without a contrast. */
  readonly results: readonly DeResult[];
  /** The paths that were written. */
  readonly outputs: readonly string[];
  readonly warnings: readonly Warning[];
  /** @internal What the command prints. */
  readonly printed: Required<Pick<Outcome, 'lines' | 'summary'>>;
}

async function intentOf(
  options: ExperimentOptions,
  samples: SampleTable,
): Promise<Intent<ExperimentOptions>> {
  const { design, designMatrix, contrasts = [], pairwise, reduced, reducedMatrix } = options;
  const base = { options, compute: computeOptionsOf(options) };
  if (!(design ?? designMatrix)) refuseWithout(options, NEEDS_DESIGN, QUESTION_OPTIONS);
  else if (contrasts.length > 0 || (pairwise ?? reduced ?? reducedMatrix)) {
    const comparisons = await planComparisons(samples, options);
    return { ...base, design: comparisons.design, comparisons };
  }
  refuseWithout(options, '--contrast', DESIGN_MATRIX_OPTION);
  refuseWithout(options, '--design and --contrast', { ...DE_OPTIONS, ...SIZE_FACTORS_OPTION });
  return { ...base, design: designOf(samples, options), comparisons: undefined };
}

/**
 * A test needs reads in every sample. The counts are kept all the same, unless they would replace
 * those that an earlier run's results came from.
 */
async function refuseEmptySamples(counts: RunCounts, folder: RunFolder): Promise<void> {
  const empty = samplesWithout(counts.matrix, sampleTotals(counts.matrix));
  if (empty.length === 0) return;
  const path = folder.pathOf(COUNTS_FILE);
  const isFirst = !existsSync(path);
  if (isFirst) await folder.write(countFiles(counts));
  throw invalidInput(
    `Every count is zero in ${named('sample', empty)}, so nothing was tested. ` +
      (isFirst
        ? `The counts are in ${path}. `
        : `The earlier files in ${folder.path} are unchanged. `) +
      (counts.counting
        ? 'Check the alignments, or remove the row from the sheet and run again: no sample is counted twice.'
        : 'Remove the row from the sheet, and run again with --only-listed.'),
  );
}

/** Does the work of each step in turn, and joins their outcomes. */
async function perform(
  works: readonly (Work | undefined)[],
  counts: RunCounts,
  warnings: readonly Warning[],
): Promise<Required<Outcome>> {
  let all: Required<Outcome> = { findings: {}, files: [], lines: [], summary: {}, warnings };
  for (const work of works) {
    const outcome = await work?.(counts, all.findings, all.warnings);
    if (!outcome) continue;
    all = {
      findings: { ...all.findings, ...outcome.findings },
      files: [...all.files, ...outcome.files],
      lines: [...all.lines, ...(outcome.lines ?? [])],
      summary: { ...all.summary, ...outcome.summary },
      warnings: distinctWarnings([...all.warnings, ...outcome.warnings]),
    };
  }
  return all;
}

/**
 * Does what `tallyseq run` does: counts or reads counts, normalizes, tests, and writes the tables
 * and the report into a folder. The options are named as the flags are.
 */
export async function runExperiment(options: ExperimentOptions): Promise<ExperimentResult> {
  options = checkCommandOptions(options, EXPERIMENT_OPTIONS);
  const { output, samples, sets, ontology, mapping, command, signal } = options;
  if (!output || output === STANDARD_STREAM)
    throw invalidOption('Name a folder for the results with -o (output).');
  const sheet = await loadSheet(options);
  const source = await openSource(options, sheet);
  const intent = await intentOf(options, source.samples);
  const works: (Work | undefined)[] = [];
  for (const step of STEPS) works.push(await step(intent));
  const inputs = [
    ...Object.entries({ samples, sets, ontology, mapping }),
    ...comparisonPaths(options).filter(([, path]) => existsSync(path)),
    ...source.inputs,
  ].flatMap(([role, path]) => (path === undefined ? [] : describeInput(role, path)));
  const folder = new RunFolder(
    output,
    inputs.map(({ path }) => path),
    signal,
  );

  return withFolders([output], async () => {
    checkFolder(output, '-o');
    const counts = await source.load();
    if (intent.comparisons) await refuseEmptySamples(counts, folder);
    const earlier = [sheet, intent.comparisons, intent.design].flatMap(
      (input) => input?.warnings ?? [],
    );
    const { findings, lines, summary, ...outcome } = await perform(works, counts, earlier);
    const files = outcome.files.filter(
      ({ names: [name] }) => !(REREADABLE_FILES.includes(name) && folder.isInput(name)),
    );
    const outputs = [...files.flatMap(({ names }) => names), RECORD_FILE];
    const leftOver = leftOverFiles(output, outputs);
    const unused = leftOver.filter((name) => !folder.isInput(name));
    const warnings = [...outcome.warnings, ...leftOverWarnings(output, unused)];
    const invocation = { command, options: pickOptions(options, EXPERIMENT_FLAGS) };
    const record = recordText({ ...invocation, inputs, ...summary, outputs, leftOver, warnings });
    await folder.write([...files, textFile(RECORD_FILE, record)]);
    return {
      ...findings,
      matrix: counts.matrix,
      summary: counts.summary,
      results: findings.analysis?.results ?? [],
      outputs: outputs.map((name) => folder.pathOf(name)),
      warnings,
      printed: { lines, summary },
    };
  });
}
