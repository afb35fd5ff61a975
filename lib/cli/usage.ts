import type { Command } from 'commander';

import { DESIGN_OPTIONS, SAMPLES_GROUP } from '../design/options.js';
import { distinctWarnings, invalidOption } from '../errors.js';
import {
  comparisonPaths,
  DESIGN_MATRIX_OPTION,
  planComparisons,
  QUESTION_OPTIONS,
  requireDesign,
} from '../experiment/inputs/comparisons.js';
import { COUNT_INPUT_OPTIONS, countInputPaths } from '../experiment/inputs/counts.js';
import { FORMULA_OPTIONS, loadStudy, SHEET_OPTIONS } from '../experiment/inputs/samples.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { isStream } from '../io/paths.js';
import { writeTable } from '../io/table/write-table.js';
import { pickOptions } from '../option-checks.js';
import { without } from '../option-kinds.js';
import { THREADS_OPTION } from '../parallel/default-threads.js';
import { describeUsage, usageFeatureColumns, usageGeneColumns } from '../usage/usage-tables.js';
import { differentialUsage, USAGE_FLAGS } from '../usage/usage.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { withProgress } from './progress.js';
import { report, REPORTING_OPTIONS } from './reporting.js';
import { describeOutput, pathsBeside, TABLE_OUTPUT_OPTIONS, tableOutput } from './table-output.js';

const FLAGS = {
  counts: {
    ...COUNT_INPUT_OPTIONS.counts,
    group: SAMPLES_GROUP,
    help: 'The table of count --exon-bins, -f or -J, or transcripts with --tx2gene or -a.',
  },
  ...SHEET_OPTIONS,
  ...FORMULA_OPTIONS,
  ...DESIGN_MATRIX_OPTION,
  ...without(QUESTION_OPTIONS, ['reduced', 'reducedMatrix']),
  ...USAGE_FLAGS,
  ...TABLE_OUTPUT_OPTIONS,
  ...without(COUNT_INPUT_OPTIONS, ['counts', 'keepTranscripts', 'strand', 'encoding', 'decimal']),
  ...THREADS_OPTION,
  ...REPORTING_OPTIONS,
};

const HELP_AFTER_FLAGS = `
With -o usage.tsv, the features go to usage.features.tsv. Several contrasts give usage.NAME.tsv and
usage.NAME.features.tsv for each.

Examples:
  tallyseq usage --counts bins.txt --samples samples.csv --design '~ batch + condition' \\
    --contrast condition,treated,control -o usage.tsv`;

async function usage(command: Command): Promise<void> {
  const flags = declaredValues(command, FLAGS);
  const inputs = [
    ...countInputPaths(flags),
    flags.samples,
    ...comparisonPaths(flags).map(([, path]) => path),
  ];
  const { path, format } = tableOutput(command, inputs);
  requireDesign(flags);
  if (!(flags.contrasts ?? flags.pairwise))
    throw invalidOption('Say what to compare, such as --contrast condition,treated,control.');

  const { matrix, description, warnings } = await loadStudy({
    ...flags,
    asFeatures: true,
    useBootstraps: true,
  });
  const planned = await planComparisons(matrix, { ...flags, method: 'voom' });
  const names = planned.questions.map(({ name }) => name);
  if (names.length > 1 && isStream(path))
    throw invalidOption('Each contrast has tables of its own, so name a file with -o.');
  const ofGenes = names.length === 1 ? [path] : pathsBeside(path, names);
  const ofFeatures = isStream(path)
    ? []
    : ofGenes.flatMap((each) => pathsBeside(each, ['features']));
  const outputs = [...ofGenes, ...ofFeatures];
  tableOutput(
    command,
    inputs,
    outputs.filter((each) => each !== path),
  );

  const { design, contrasts, pairwise } = planned.options;
  const options = {
    ...pickOptions(flags, { ...USAGE_FLAGS, ...DESIGN_OPTIONS, ...THREADS_OPTION }),
    design,
    contrasts,
    pairwise,
  };
  const analysis = await withProgress(command, (onProgress) =>
    differentialUsage(matrix, { ...options, onProgress }),
  );
  await AtomicOutputs.run({}, async (drafts) => {
    for (const [at, result] of analysis.results.entries()) {
      await writeTable(drafts, ofGenes[at], usageGeneColumns(analysis, result), {
        format,
        sheet: 'Genes',
      });
      if (ofFeatures[at])
        await writeTable(drafts, ofFeatures[at], usageFeatureColumns(analysis, result), {
          format,
          sheet: 'Features',
        });
    }
  });
  const { lines, summary } = describeUsage(analysis);
  await report(command, {
    lines: [...description, ...lines, `Wrote ${outputs.map(describeOutput).join(', ')}.`],
    summary: { samples: matrix.sampleNames, design: analysis.design.formula, results: summary },
    outputs,
    warnings: distinctWarnings([...warnings, ...planned.warnings, ...analysis.warnings]),
  });
}

export function addUsageCommand(program: Command): void {
  const command = program
    .command('usage')
    .summary('Test for differential use of exons, junctions or transcripts.')
    .description(
      "Test whether a feature changes relative to the rest of its gene, as limma's voom and diffSplice do. " +
        "The table has gene_id, and Simes' pvalue and padj, for every gene. A second table has the features.",
    )
    .usage(
      '--counts FILE --samples SHEET --design FORMULA --contrast COMPARISON [-o FILE] [options]',
    )
    .addHelpText('after', HELP_AFTER_FLAGS);
  addDeclaredFlags(command, FLAGS).action(() => usage(command));
}
