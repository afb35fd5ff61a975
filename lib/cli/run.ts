import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

import type { Command } from 'commander';

import { differentialExpression } from '../de/analysis.js';
import { DE_OPTIONS, type DeOptions } from '../de/options.js';
import { planAnalysis } from '../de/plan.js';
import type { Design, SampleTable } from '../design/design.js';
import { distinctWarnings, TallyseqError, type Warning } from '../errors.js';
import { sampleTotals } from '../explore/display-values.js';
import { samplesWithout } from '../normalize/library-sizes.js';
import { named } from '../wording.js';
import { normalizedValues } from '../experiment/normalized-values.js';
import {
  describeInput,
  leftOverFiles,
  leftOverWarnings,
  RECORD_FILE,
  recordText,
} from '../experiment/run-record.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { withFolders } from '../io/output-folder.js';
import {
  type CheckedInput,
  checkFolder,
  checkOutputs,
  findExistingInputs,
  STANDARD_STREAM,
} from '../io/paths.js';
import { invalidOption } from '../option-checks.js';
import type { ComputeOptions } from '../parallel/run-kernel.js';
import { createReport } from '../report/report.js';
import { REDUCED_FLAG, testOptionsOf } from './de-flags.js';
import { describeAnalysis, summarizeAnalysis } from './de-summary.js';
import { declaredValues, refuseWithout } from './declared-flags.js';
import { describeTests } from './enrich-output.js';
import { report } from './reporting.js';
import {
  countFiles,
  COUNTS_FILE,
  filesOf,
  type Findings,
  REPORT_FILE,
  resultFile,
  type RunFile,
  textFile,
} from './run-files.js';
import { addRunFlags, RUN_FLAGS, RUN_SET_FLAGS } from './run-flags.js';
import { loadSetTester, type SetTester } from './run-sets.js';
import { openSource, type RunCounts } from './run-source.js';
import { loadDesign, loadSheet, SHEET_FLAGS } from './sample-input.js';
import { quoteShellWords } from './shell-words.js';
import { withStages } from './stage-progress.js';
import { THREADS_FLAG } from './threads-flag.js';

const EXAMPLES = `
Examples:
  tallyseq run --samples samples.csv -a genes.gtf --design '~ cell + dex' \\
    --contrast dex,trt,untrt -o results
  tallyseq run --samples samples.csv --counts counts.tsv --design '~ group' \\
    --contrast group,B,A --contrast group,C,A --sets hallmark.gmt -o results
  tallyseq run --samples samples.csv -a genes.gtf -o first-look`;

/** What is to be done with the counts. All of it is checked before there are any. */
interface Intent {
  readonly design: Design | undefined;
  readonly tests: DeOptions | undefined;
  readonly testSets: SetTester | undefined;
}

async function intentOf(command: Command, samples: SampleTable): Promise<Intent> {
  const { design, contrasts } = loadDesign(command, samples);
  const hasQuestion =
    contrasts.length > 0 || declaredValues(command, REDUCED_FLAG).reduced !== undefined;
  if (!design) refuseWithout(command, '--design', REDUCED_FLAG);
  if (!hasQuestion) refuseWithout(command, '--design and --contrast', DE_OPTIONS);
  const tests =
    design && hasQuestion ? testOptionsOf(command, samples, { design, contrasts }) : undefined;
  return {
    design,
    tests,
    testSets: await loadSetTester(command, tests && planAnalysis(samples, tests)),
  };
}

async function analyse(
  counts: RunCounts,
  { design, tests, testSets }: Intent,
  about: {
    readonly title?: string;
    readonly command: string;
    readonly warnings: readonly Warning[];
  },
  compute: ComputeOptions,
): Promise<Findings & { readonly warnings: readonly Warning[] }> {
  const { matrix, summary, counting, reading } = counts;
  const normalized = await normalizedValues(matrix, compute);
  const analysis = tests && (await differentialExpression(matrix, { ...tests, ...compute }));
  const geneSets = analysis && (await testSets?.(matrix, analysis, compute));
  const earlier = distinctWarnings([about, counts, normalized].flatMap(({ warnings }) => warnings));
  const page = await createReport({
    ...compute,
    ...{ counts: matrix, design, summary, counting, reading, analysis, geneSets },
    ...(normalized.vst?.sampleNames.length === matrix.sampleNames.length && {
      transformed: normalized.vst,
      transform: 'vst',
    }),
    title: about.title,
    provenance: { command: about.command, date: new Date().toISOString().slice(0, 10) },
    warnings: earlier,
  });
  const later = [design, analysis, ...(geneSets ?? []), page].flatMap(
    (step) => step?.warnings ?? [],
  );
  return {
    counts,
    normalized,
    analysis,
    geneSets,
    html: page.html,
    warnings: distinctWarnings([...earlier, ...later]),
  };
}

function isInput(path: string, inputs: readonly CheckedInput[]): boolean {
  return findExistingInputs([path]).some((file) =>
    inputs.some(({ identity }) => identity === file.identity),
  );
}

/** A run on the counts of an earlier one, in the same folder, leaves those files as they are. */
function withoutInputs(
  files: readonly RunFile[],
  folder: string,
  inputs: readonly CheckedInput[],
): RunFile[] {
  const rereadable = [COUNTS_FILE, `${COUNTS_FILE}.summary`, 'average-lengths.tsv'];
  return files.filter(
    ({ names: [name] }) => !(rereadable.includes(name) && isInput(join(folder, name), inputs)),
  );
}

function writeFiles(
  files: readonly RunFile[],
  folder: string,
  inputs: readonly CheckedInput[],
): Promise<void> {
  const paths = files.flatMap(({ names }) => names.map((name) => join(folder, name)));
  return withFolders(new Set(paths.map(dirname)), () => {
    checkOutputs(paths, inputs);
    return AtomicOutputs.run({}, async (outputs) => {
      for (const file of files) await file.draft(outputs, join(folder, file.names[0]));
    });
  });
}

/**
 * A test needs reads in every sample. The counts are kept all the same, unless they would replace
 * those that an earlier run's results came from.
 */
async function refuseEmptySamples(
  counts: RunCounts,
  folder: string,
  inputs: readonly CheckedInput[],
): Promise<void> {
  const empty = samplesWithout(counts.matrix, sampleTotals(counts.matrix));
  if (empty.length === 0) return;
  const path = join(folder, COUNTS_FILE);
  const isFirst = !existsSync(path);
  if (isFirst) await writeFiles(countFiles(counts), folder, inputs);
  throw new TallyseqError(
    'INPUT_INVALID',
    `Every count is zero in ${named('sample', empty)}, so nothing was tested. ` +
      (isFirst ? `The counts are in ${path}. ` : `The earlier files in ${folder} are unchanged. `) +
      (counts.counting
        ? 'Check the alignments, or remove the row from the sheet and run again: no sample is counted twice.'
        : 'Remove the row from the sheet, and run again with --only-listed.'),
  );
}

function summarize({ counts, analysis, geneSets }: Findings): Record<string, unknown> {
  return {
    samples: counts.matrix.sampleNames,
    genes: counts.matrix.geneIds.length,
    counted: counts.counted,
    counting: counts.summary,
    ...(analysis &&
      summarizeAnalysis(
        analysis,
        analysis.results.map(({ name }) => resultFile(name)),
      )),
    geneSets: geneSets?.map((tests) => describeTests(tests).summary),
  };
}

function describe({ counts, analysis, geneSets = [] }: Findings): string[] {
  return [
    ...counts.lines,
    ...(analysis ? describeAnalysis(analysis) : []),
    ...geneSets.map(
      (tests, at) =>
        `Gene sets of ${analysis?.results[at].name ?? ''}: ${describeTests(tests).lines.join(' ')}`,
    ),
  ];
}

async function run(command: Command, commandLine: readonly string[]): Promise<void> {
  const flags = { ...RUN_FLAGS, ...RUN_SET_FLAGS, ...SHEET_FLAGS, ...THREADS_FLAG };
  const {
    output: folder,
    title,
    threads,
    samples,
    sets,
    ontology,
    mapping,
  } = declaredValues(command, flags);
  if (folder === undefined || folder === STANDARD_STREAM)
    throw invalidOption('Name a folder for the results with -o.');
  const sheet = await loadSheet(command);
  const source = await openSource(command, folder, sheet);
  const intent = await intentOf(command, source.samples);
  const inputs = [
    ...Object.entries({ samples, sets, ontology, mapping }),
    ...source.inputs,
  ].flatMap(([role, path]) => (path === undefined ? [] : describeInput(role, path)));
  const checked = findExistingInputs(inputs.map(({ path }) => path));

  await withFolders([folder], async () => {
    checkFolder(folder, '-o');
    const counts = await source.load();
    if (intent.tests) await refuseEmptySamples(counts, folder, checked);
    const about = { title, command: quoteShellWords(commandLine), warnings: sheet?.warnings ?? [] };
    const findings = await withStages(command, (onProgress) =>
      analyse(counts, intent, about, { threads, onProgress }),
    );
    const files = withoutInputs(filesOf(findings), folder, checked);
    const outputs = [...files.flatMap(({ names }) => names), RECORD_FILE];
    const leftOver = leftOverFiles(folder, outputs);
    const unused = leftOver.filter((name) => !isInput(join(folder, name), checked));
    const warnings = [...findings.warnings, ...leftOverWarnings(folder, unused)];
    const summary = summarize(findings);
    const invocation = {
      date: new Date().toISOString(),
      command: commandLine,
      workingFolder: process.cwd(),
      options: command.opts(),
    };
    const record = recordText({ ...invocation, inputs, ...summary, outputs, leftOver, warnings });
    await writeFiles([...files, textFile(RECORD_FILE, record)], folder, checked);
    await report(command, {
      lines: [
        ...describe(findings),
        `Wrote ${outputs.length} files to ${folder}. Start with ${join(folder, REPORT_FILE)}`,
      ],
      summary,
      outputs: outputs.map((name) => join(folder, name)),
      warnings,
    });
  });
}

export function addRunCommand(program: Command, commandLine: readonly string[]): void {
  const command = program
    .command('run')
    .summary('Go from alignments or counts to results and a report.')
    .description(
      'Count, normalize, test and write a report. The sheet has the columns sample and file, with ' +
        'paths relative to it. Layout and strandedness are detected, and a second run counts only ' +
        'what has changed. Without --contrast it explores the samples.',
    )
    .usage(
      '--samples SHEET -a ANNOTATION [--design FORMULA --contrast COMPARISON] -o FOLDER [options]',
    )
    .addHelpText('after', EXAMPLES);
  addRunFlags(command);
  command.action(() => run(command, commandLine));
}
