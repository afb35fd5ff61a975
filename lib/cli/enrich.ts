import type { Command } from 'commander';

import type { GeneSetCollection } from '../enrich/gene-sets.js';
import {
  checkMethodOptions,
  type GeneSetCountsOptions,
  type GeneSetResultsOptions,
  MATCH_OPTIONS,
  METHOD_OPTIONS,
  READ_SETS_OPTIONS,
} from '../enrich/options.js';
import { readGeneMapping, readGeneSets } from '../enrich/read/read-gene-sets.js';
import { readGeneResults } from '../enrich/read/read-results.js';
import type { GeneSetTests } from '../enrich/set-tests.js';
import { testGeneSetsOnCounts } from '../enrich/test-counts.js';
import { testGeneSets } from '../enrich/test-results.js';
import { AtomicOutputs } from '../io/atomic-outputs.js';
import { writeTable } from '../io/table/write-table.js';
import { ANNOTATE_OPTIONS } from '../matrix/annotate.js';
import { invalidOption } from '../option-checks.js';
import { countInputPaths, describeCounts, loadCounts } from './count-input.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { chooseMethod, ENRICH_FLAGS, takesResults, VOOM_FLAGS } from './enrich-flags.js';
import { describeTests, geneSetColumns } from './enrich-output.js';
import { THREADS_FLAG } from './threads-flag.js';
import { type Outcome, report } from './reporting.js';
import { applySampleFlags, loadSheet } from './sample-input.js';
import { withStages } from './stage-progress.js';
import { tableOutput } from './table-output.js';

const EXAMPLES = `
Examples:
  tallyseq enrich --results results.tsv --sets hallmark.gmt -o sets.tsv
  tallyseq enrich --results results.tsv --sets goa_human.gaf.gz --obo go-basic.obo \\
    --method camera-pr --min-size 10 --max-size 500 -o go.xlsx
  tallyseq enrich --counts counts.txt --samples samples.csv --design '~ batch + condition' \\
    --contrast condition,treated,control --sets hallmark.gmt --method fry -o sets.tsv`;

/** The tests, with what there is to say about their input. */
type Analysis = { readonly tests: GeneSetTests } & Pick<Outcome, 'lines' | 'warnings'>;

async function analyseResults(
  command: Command,
  sets: GeneSetCollection,
  options: GeneSetResultsOptions,
): Promise<Analysis> {
  const {
    results: path = '',
    resultsWorksheet: worksheet,
    idColumn,
    annotation,
  } = declaredValues(command, ENRICH_FLAGS);
  const selection = declaredValues(command, ANNOTATE_OPTIONS);
  const results = await readGeneResults(path, { worksheet, idColumn, annotation, ...selection });
  return {
    tests: await testGeneSets(results, sets, options),
    lines: [],
    warnings: results.warnings,
  };
}

async function analyseCounts(
  command: Command,
  sets: GeneSetCollection,
  options: GeneSetCountsOptions,
): Promise<Analysis> {
  const sheet = await loadSheet(command);
  const counts = await loadCounts(command);
  const { matrix, design, contrasts, warnings } = applySampleFlags(command, counts.matrix, sheet);
  if (!design) throw invalidOption('Give the design with --design.');
  const { scaling, keepAllGenes } = declaredValues(command, VOOM_FLAGS);
  const settings = { ...options, scaling, filter: !keepAllGenes };
  return {
    tests: await testGeneSetsOnCounts(matrix, design, contrasts[0], sets, settings),
    lines: [describeCounts(counts), contrasts[0].description],
    warnings: [...counts.warnings, ...warnings],
  };
}

async function enrich(command: Command): Promise<void> {
  const given = declaredValues(command, ENRICH_FLAGS);
  if (!given.sets) throw invalidOption('Give the gene sets with --sets FILE.');
  const method = chooseMethod(command);
  checkMethodOptions(method, given);
  const inputs = [given.sets, given.ontology, given.mapping, given.results, given.samples];
  const { path, format } = tableOutput(command, [
    ...inputs,
    ...(given.counts ? countInputPaths(command) : [given.annotation]),
  ]);

  const { encoding } = given;
  const sets = await readGeneSets(given.sets, {
    ...declaredValues(command, READ_SETS_OPTIONS),
    encoding,
  });
  const options = {
    ...declaredValues(command, { ...MATCH_OPTIONS, ...METHOD_OPTIONS, ...THREADS_FLAG }),
    mapping:
      given.mapping === undefined ? undefined : await readGeneMapping(given.mapping, { encoding }),
  };
  const { tests, ...input } = await withStages(command, (onProgress) =>
    takesResults(method)
      ? analyseResults(command, sets, { ...options, method } as GeneSetResultsOptions)
      : analyseCounts(command, sets, { ...options, method, onProgress }),
  );
  await AtomicOutputs.run({}, (outputs) =>
    writeTable(outputs, path, geneSetColumns(tests, format), { format, sheet: 'Gene sets' }),
  );
  const { lines, summary } = describeTests(tests);
  const warnings = [...input.warnings, ...tests.warnings];
  await report(command, { lines: [...input.lines, ...lines], summary, outputs: [path], warnings });
}

export function addEnrichCommand(program: Command): void {
  const command = program
    .command('enrich')
    .summary('Test gene sets, on results or on counts.')
    .description(
      'Test gene sets, on the results of differential expression or on counts and a design. ' +
        "The table has each set's name, size, direction, pvalue, padj and the genes that drive it.",
    )
    .usage(
      '[options] --sets FILE (--results FILE | --counts FILE --samples SHEET --design FORMULA --contrast COMPARISON)',
    )
    .addHelpText('after', EXAMPLES);
  addDeclaredFlags(command, ENRICH_FLAGS);
  command.action(() => enrich(command));
}
