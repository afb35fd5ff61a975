import { Command } from 'commander';

import { indexAnnotation } from '../annotation/index-file/index-annotation.js';
import { ANNOTATION_OPTIONS, COUNTING_OPTIONS, RUN_OPTIONS } from '../counting/options.js';
import { inGroup, text } from '../option-kinds.js';
import { defaultThreads } from '../parallel/default-threads.js';
import { counted } from '../wording.js';
import { ALSO_FLAG, COUNT_COMMAND_OPTIONS } from './count-flags.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { withProgress } from './progress.js';
import { checkStandardOutput, report, REPORTING_OPTIONS } from './reporting.js';

const { threads, encoding, ignoreMissingEof } = RUN_OPTIONS;
const INDEX_OPTIONS = {
  ...inGroup('Required', {
    annotation: {
      flag: COUNTING_OPTIONS.annotation.flag,
      kind: text,
      help: 'GTF, GFF3, SAF or BED, plain or gzipped.',
    },
    output: {
      flag: '-o, --output <file>',
      kind: text,
      help: 'The index to write, such as genes.tsi.',
    },
  }),
  ...ANNOTATION_OPTIONS,
  ...{ threads, encoding, ignoreMissingEof },
};

const EXAMPLE = `
Example:
  tallyseq index -a genes.gtf -o genes.tsi
  tallyseq count -a genes.tsi -o counts.txt sample.bam`;

/** So that a workflow can give `index` and `count` the same further words. */
function ignoreOtherFlagsOfCount(command: Command): void {
  const all = { ...COUNTING_OPTIONS, ...RUN_OPTIONS, ...COUNT_COMMAND_OPTIONS };
  const ofCount = addDeclaredFlags(new Command(), all).option(ALSO_FLAG.flag);
  for (const option of ofCount.options) {
    const isOwn = command.options.some((own) => own.attributeName() === option.attributeName());
    if (!isOwn) command.addOption(option.hideHelp());
  }
}

export function addIndexCommand(program: Command): void {
  const command = program
    .command('index')
    .summary('Parse an annotation once, for all the jobs that count against it.')
    .description(
      'Save what counting, QC and gene names need of an annotation. Every -a takes the index in ' +
        'its place, and loads it many times sooner. The other flags of count are accepted, and ' +
        'have no effect here.',
    )
    .usage('[options] -a ANNOTATION -o INDEX')
    .addHelpText('after', EXAMPLE);
  ignoreOtherFlagsOfCount(addDeclaredFlags(command, { ...INDEX_OPTIONS, ...REPORTING_OPTIONS }));
  command.action(async () => {
    const {
      annotation = '',
      output = '',
      annotationFormat: format,
      ...rest
    } = declaredValues(command, INDEX_OPTIONS);
    checkStandardOutput(command, [output]);
    const options = { ...rest, format, threads: rest.threads ?? defaultThreads() };
    const { geneIds, features, warnings } = await withProgress(
      command,
      () => indexAnnotation(annotation, output, options),
      'Reading the annotation',
    );
    const [genes, rows] = [geneIds.length, features.gene.length];
    await report(command, {
      lines: [
        `Wrote the index of ${counted(genes, 'gene')} with ${counted(rows, 'feature')} to ${output}`,
      ],
      summary: { genes, features: rows },
      outputs: [output],
      warnings,
    });
  });
}
