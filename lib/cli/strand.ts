import type { Command } from 'commander';

import {
  inferStrandedness,
  type InferStrandednessOptions,
  type SampleStrandedness,
  STRAND_OPTIONS,
} from '../counting/infer-strandedness.js';
import { STRAND_NAMES } from '../counting/strandedness.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { STANDARD_STREAM } from '../io/paths.js';
import { SAMPLE_NAMES_OPTION } from './count-flags.js';
import { samplesOf } from './count-samples.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { withProgress } from './progress.js';
import { report, REPORTING_OPTIONS } from './reporting.js';
import { printable } from './terminal.js';

const HEADING = [
  'sample',
  'layout',
  'strandedness',
  'strand',
  'forward_fraction',
  'reverse_fraction',
  'informative_reads',
  'confident',
];

function rowOf(sample: SampleStrandedness): (string | number)[] {
  const decimal = (fraction: number): string =>
    Number.isNaN(fraction) ? 'NA' : fraction.toFixed(4);
  return [
    printable(sample.sample),
    sample.layout,
    STRAND_NAMES[sample.strand],
    sample.strand,
    decimal(sample.forwardFraction),
    decimal(sample.reverseFraction),
    sample.informativeReads,
    sample.confident ? 'yes' : 'no',
  ];
}

export function addStrandCommand(program: Command): void {
  const command = program
    .command('strand')
    .summary('Infer the strandedness of each file.')
    .description(
      'Infer the strandedness of each file from all its reads, and print a tab-separated table. ' +
        'Its strand column is the value for -s. With --json, the JSON takes its place.',
    )
    .usage('[options] -a ANNOTATION FILE...')
    .argument('[FILE...]', 'SAM, BAM or CRAM. Default: standard input.')
    .addHelpText('after', '\nExample:\n  tallyseq strand -a genes.gtf *.bam');
  addDeclaredFlags(command, { ...STRAND_OPTIONS, ...SAMPLE_NAMES_OPTION, ...REPORTING_OPTIONS });
  command.action(async (files: string[]) => {
    const { json } = declaredValues(command, REPORTING_OPTIONS);
    const options = { ...declaredValues(command, STRAND_OPTIONS), ...samplesOf(command, files) };
    const { samples, warnings } = await withProgress(
      command,
      (onProgress) => inferStrandedness({ ...options, onProgress } as InferStrandednessOptions),
      'Reading the annotation',
    );
    if (!json) {
      const lines = [HEADING, ...samples.map(rowOf)].map((row) => `${row.join('\t')}\n`);
      await AtomicOutputs.run({}, (outputs) => outputs.write(STANDARD_STREAM, lines));
    }
    await report(command, { lines: [], summary: { samples }, outputs: [], warnings });
  });
}
