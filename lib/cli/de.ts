import type { Command } from 'commander';

import { differentialExpression } from '../de/analysis.js';
import { planAnalysis } from '../de/plan.js';
import type { DeResult } from '../de/result.js';
import {
  draftResult,
  resultColumns,
  SORT_OPTION,
  type WriteResultsOptions,
} from '../de/write-results.js';
import { SAMPLES_GROUP } from '../design/options.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { isStream, STANDARD_STREAM } from '../io/paths.js';
import { writeTableParts } from '../io/table/write-table.js';
import { invalidOption } from '../option-checks.js';
import { COUNT_INPUT_OPTIONS, countInputPaths, describeCounts, loadCounts } from './count-input.js';
import { addTestFlags, testOptionsOf } from './de-flags.js';
import { describeAnalysis, summarizeAnalysis } from './de-summary.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { THREADS_FLAG } from './threads-flag.js';
import { report, REPORTING_OPTIONS } from './reporting.js';
import { applySampleFlags, DESIGN_FLAGS, loadSheet, SHEET_FLAGS } from './sample-input.js';
import { withStages } from './stage-progress.js';
import { TABLE_OUTPUT_OPTIONS, tableOutput } from './table-output.js';

const HELP_AFTER_FLAGS = `
With several contrasts, -o results.tsv gives results.NAME.tsv for each.

Examples:
  tallyseq de --counts counts.tsv --samples samples.csv --design '~ batch + condition' \\
    --contrast condition,treated,control -o results.tsv
  tallyseq de --counts counts.tsv --samples samples.csv --design '~ 0 + group' --method voom \\
    --contrast 'groupA - groupB' --contrast 'rest=groupC - (groupA + groupB)/2' -o results.xlsx
  tallyseq de --counts counts.tsv --samples samples.csv --design '~ batch + time' \\
    --reduced '~ batch' -o time.tsv`;

/** A file for each of several results, with its name before the extension. */
function pathsFor(path: string, names: readonly string[]): string[] {
  if (names.length === 1 || isStream(path)) return [path];
  const extension = /(\.\w+(\.gz)?)?$/i.exec(path)?.[0] ?? '';
  const stem = path.slice(0, path.length - extension.length);
  return names.map((name) => `${stem}.${name}${extension}`);
}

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
  const flags = { ...SHEET_FLAGS, ...DESIGN_FLAGS, ...SORT_OPTION, ...THREADS_FLAG };
  const { samples, design: formula, sort, threads } = declaredValues(command, flags);
  const inputs = [...countInputPaths(command), samples];
  const { path, format } = tableOutput(command, inputs);
  const noDesign = invalidOption(
    "Give the design, such as --samples samples.csv --design '~ condition'.",
  );
  if (formula === undefined) throw noDesign;

  const sheet = await loadSheet(command);
  const counts = await loadCounts(command);
  const { matrix, design, contrasts, warnings } = applySampleFlags(command, counts.matrix, sheet);
  if (!design) throw noDesign;
  const options = { ...testOptionsOf(command, matrix, { design, contrasts }), threads };
  const paths = pathsFor(
    path,
    planAnalysis(matrix, options).questions.map(({ name }) => name),
  );
  if (paths.length > 1) tableOutput(command, inputs, paths);

  const analysis = await withStages(command, (onProgress) =>
    differentialExpression(matrix, { ...options, onProgress }),
  );
  await AtomicOutputs.run({}, (outputs) =>
    writeAll(outputs, analysis.results, paths, { format, sort }),
  );
  const files = analysis.results.map((_, at) => paths.at(at) ?? path);
  await report(command, {
    lines: [
      describeCounts(counts),
      ...describeAnalysis(analysis),
      ...(path === STANDARD_STREAM ? [] : [`Wrote ${paths.join(', ')}.`]),
    ],
    summary: { samples: matrix.sampleNames, ...summarizeAnalysis(analysis, files) },
    outputs: paths,
    warnings: [...new Set([...counts.warnings, ...warnings, ...analysis.warnings])],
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
  addDeclaredFlags(command, { counts: { ...COUNT_INPUT_OPTIONS.counts, group: SAMPLES_GROUP } });
  addTestFlags(command);
  addDeclaredFlags(command, {
    ...TABLE_OUTPUT_OPTIONS,
    ...SORT_OPTION,
    ...COUNT_INPUT_OPTIONS,
    ...THREADS_FLAG,
    ...REPORTING_OPTIONS,
  });
  command.action(() => de(command));
}
