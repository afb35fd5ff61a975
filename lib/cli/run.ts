import { join } from 'node:path';

import type { Command } from 'commander';

import { EXPERIMENT_FLAGS } from '../experiment/options.js';
import { runExperiment } from '../experiment/run-experiment.js';
import { STANDARD_STREAM } from '../io/paths.js';
import { REPORT_FILE } from '../report/files/write-plot.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { withProgress } from './progress.js';
import { report, REPORTING_OPTIONS } from './reporting.js';

const EXAMPLES = `
Examples:
  tallyseq run --samples samples.csv -a genes.gtf --design '~ cell + dex' \\
    --contrast dex,trt,untrt -o results
  tallyseq run --samples samples.csv --counts counts.tsv --design '~ group' \\
    --contrast group,B,A --contrast group,C,A --sets hallmark.gmt -o results
  tallyseq run --samples samples.csv -a genes.gtf -o first-look`;

async function run(command: Command, commandLine: readonly string[]): Promise<void> {
  const { output = STANDARD_STREAM, ...flags } = declaredValues(command, EXPERIMENT_FLAGS);
  const { printed, outputs, warnings } = await withProgress(
    command,
    (onProgress) => runExperiment({ ...flags, output, command: commandLine, onProgress }),
    'Reading the inputs',
  );
  const ending = `Wrote ${outputs.length} files to ${output}. Start with ${join(output, REPORT_FILE)}`;
  await report(command, { ...printed, lines: [...printed.lines, ending], outputs, warnings });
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
  addDeclaredFlags(command, { ...EXPERIMENT_FLAGS, ...REPORTING_OPTIONS });
  command.action(() => run(command, commandLine));
}
