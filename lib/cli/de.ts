import type { Command } from 'commander';

import { differentialExpression } from '../de/analysis.js';
import { describeAnalysis, summarizeAnalysis } from '../de/describe-analysis.js';
import { resultColumns } from '../de/result-rows.js';
import type { DeResult } from '../de/result.js';
import { estimateNames, sampleEstimates } from '../de/sample-estimates.js';
import { draftResult, SORT_OPTION, type WriteResultsOptions } from '../de/write-results.js';
import { SAMPLES_GROUP } from '../design/options.js';
import { distinctWarnings } from '../errors.js';
import {
  COMPARISON_OPTIONS,
  comparisonPaths,
  planComparisons,
  requireDesign,
} from '../experiment/inputs/comparisons.js';
import { COUNT_INPUT_OPTIONS, countInputPaths } from '../experiment/inputs/counts.js';
import { loadStudy } from '../experiment/inputs/samples.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { isStream, STANDARD_STREAM } from '../io/paths.js';
import { writeTable, writeTableParts } from '../io/table/write-table.js';
import { without } from '../option-kinds.js';
import { THREADS_OPTION } from '../parallel/default-threads.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { withProgress } from './progress.js';
import { report, REPORTING_OPTIONS } from './reporting.js';
import { pathsBeside, TABLE_OUTPUT_OPTIONS, tableOutput } from './table-output.js';

const FLAGS = {
  counts: { ...COUNT_INPUT_OPTIONS.counts, group: SAMPLES_GROUP },
  ...COMPARISON_OPTIONS,
  ...TABLE_OUTPUT_OPTIONS,
  ...SORT_OPTION,
  ...without(COUNT_INPUT_OPTIONS, ['counts']),
  ...THREADS_OPTION,
  ...REPORTING_OPTIONS,
};

const HELP_AFTER_FLAGS = `
With several contrasts, -o results.tsv gives results.NAME.tsv for each. Surrogate variables and sample
weights go to results.surrogates.tsv and results.sample-weights.tsv.

Examples:
  tallyseq de --counts counts.tsv --samples samples.csv --design '~ batch + condition' \\
    --contrast condition,treated,control -o results.tsv
  tallyseq de --counts counts.tsv --samples samples.csv --design '~ 0 + group' --method voom \\
    --contrast 'groupA - groupB' --contrast 'rest=groupC - (groupA + groupB)/2' -o results.xlsx
  tallyseq de --counts counts.tsv --samples samples.csv --design '~ batch + time' \\
    --reduced '~ batch' -o time.tsv
  tallyseq de --counts counts.tsv --samples samples.csv --design '~ group' --block batch \\
    --pairwise group -o results.tsv`;

async function writeAll(
  outputs: AtomicOutputs,
  results: readonly DeResult[],
  paths: readonly string[],
  { format, sort }: WriteResultsOptions,
): Promise<void> {
  if (paths.length === results.length) {
    for (const [at, path] of paths.entries())
      await draftResult(outputs, results[at], path, { format, sort });
    return;
  }
  // A stream takes one table, in which a further column tells the results apart.
  const parts = results.map((result) => [
    ...resultColumns(result, sort),
    { name: 'contrast', values: result.geneIds.map(() => result.name) },
  ]);
  await writeTableParts(outputs, paths[0], parts, { format });
}

async function de(command: Command): Promise<void> {
  const flags = declaredValues(command, FLAGS);
  const { sort, threads } = flags;
  const others = comparisonPaths(flags).map(([, path]) => path);
  const inputs = [...countInputPaths(flags), flags.samples, ...others];
  const { path, format } = tableOutput(command, inputs);
  requireDesign(flags);

  const { matrix, description, warnings } = await loadStudy({ ...flags, useBootstraps: true });
  const planned = await planComparisons(matrix, flags);
  const { questions, settings, options } = planned;
  const names = questions.map(({ name }) => name);
  const paths = names.length === 1 || isStream(path) ? [path] : pathsBeside(path, names);
  const ofSamples = isStream(path) ? [] : pathsBeside(path, estimateNames(settings));
  const written = [...paths, ...ofSamples];
  tableOutput(
    command,
    inputs,
    written.filter((each) => each !== path),
  );

  const analysis = await withProgress(command, (onProgress) =>
    differentialExpression(matrix, { ...options, threads, onProgress }),
  );
  await AtomicOutputs.run({}, async (outputs) => {
    await writeAll(outputs, analysis.results, paths, { format, sort });
    for (const [at, estimatesPath] of ofSamples.entries()) {
      const { name: sheet, columns } = sampleEstimates(analysis)[at];
      await writeTable(outputs, estimatesPath, columns, { format, sheet, digits: 15 });
    }
  });
  const files = analysis.results.map((_, at) => paths.at(at) ?? path);
  await report(command, {
    lines: [
      ...description,
      ...describeAnalysis(analysis),
      ...(path === STANDARD_STREAM ? [] : [`Wrote ${written.join(', ')}.`]),
    ],
    summary: { samples: matrix.sampleNames, ...summarizeAnalysis(analysis, files) },
    outputs: written,
    warnings: distinctWarnings([...warnings, ...planned.warnings, ...analysis.warnings]),
  });
}

export function addDeCommand(program: Command): void {
  const command = program
    .command('de')
    .summary("Test for differential expression, by DESeq2's, edgeR's or voom's method.")
    .description(
      'Test for differential expression. The table has gene_id, baseMean, log2FoldChange, lfcSE, ' +
        'stat, pvalue and padj for every gene, and then any names and a status.',
    )
    .usage(
      '--counts FILE --samples SHEET --design FORMULA --contrast COMPARISON [-o FILE] [options]',
    )
    .addHelpText('after', HELP_AFTER_FLAGS);
  addDeclaredFlags(command, FLAGS).action(() => de(command));
}
