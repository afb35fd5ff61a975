import type { Command } from 'commander';

import { prepareStudy } from '../de/prepare-study.js';
import type { GeneSetCollection } from '../enrich/gene-sets.js';
import {
  checkMethodOptions,
  type GeneSetCountsOptions,
  type GeneSetResultsOptions,
  METHOD_OPTIONS,
  takesResults,
} from '../enrich/options.js';
import { readHits, readRanks } from '../enrich/read/read-lists.js';
import { readGeneResults, RESULT_ROLES_OPTION } from '../enrich/read/read-results.js';
import type { GeneSetTests } from '../enrich/set-tests.js';
import { testGeneSetsOnCounts } from '../enrich/test-counts.js';
import { testGeneSets } from '../enrich/test-results.js';
import { describeTests, writeGeneSetTests } from '../enrich/write-tests.js';
import { invalidOption } from '../errors.js';
import { comparisonPaths, planComparisons } from '../experiment/inputs/comparisons.js';
import { countInputPaths } from '../experiment/inputs/counts.js';
import { loadSets } from '../experiment/inputs/gene-sets.js';
import { loadStudy } from '../experiment/inputs/samples.js';
import { ANNOTATE_OPTIONS } from '../matrix/annotate.js';
import { pickOptions } from '../option-checks.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { chooseMethod, ENRICH_FLAGS, type EnrichFlags } from './enrich-flags.js';
import { withProgress } from './progress.js';
import { type Outcome, report } from './reporting.js';
import { tableOutput } from './table-output.js';

const EXAMPLES = `
Examples:
  tallyseq enrich --results results.tsv --sets hallmark.gmt -o sets.tsv
  tallyseq enrich --results results.tsv --sets goa_human.gaf.gz --obo go-basic.obo \\
    --method camera-pr --min-size 10 --max-size 500 -o go.xlsx
  tallyseq enrich --ranks genes.rnk --sets hallmark.gmt --method gsea -o gsea.tsv
  tallyseq enrich --genes genes.txt --background all.txt --sets hallmark.gmt -o sets.tsv
  tallyseq enrich --counts counts.txt --samples samples.csv --design '~ batch + condition' \\
    --contrast condition,treated,control --sets hallmark.gmt --method fry -o sets.tsv`;

/** The tests, with what there is to say about their input. */
type Analysis = { readonly tests: GeneSetTests } & Pick<Outcome, 'lines' | 'warnings'>;

async function analyseResults(
  flags: EnrichFlags,
  sets: GeneSetCollection,
  options: GeneSetResultsOptions,
): Promise<Analysis> {
  const { results: path = '', resultsWorksheet: worksheet, idColumn, annotation } = flags;
  const selection = pickOptions(flags, { ...ANNOTATE_OPTIONS, ...RESULT_ROLES_OPTION });
  const reading = { worksheet, idColumn, annotation, ...selection };
  const { ranks, genes, background = '' } = flags;
  const results = await (ranks
    ? readRanks(ranks, reading)
    : genes
      ? readHits(genes, background, reading)
      : readGeneResults(path, reading));
  const tests = await testGeneSets(results, sets, options);
  return { tests, lines: [results.columns], warnings: results.warnings };
}

async function analyseCounts(
  flags: EnrichFlags,
  sets: GeneSetCollection,
  options: GeneSetCountsOptions,
): Promise<Analysis> {
  const { matrix, description, warnings } = await loadStudy({ ...flags, useBootstraps: true });
  const planned = await planComparisons(matrix, { ...flags, method: 'voom', alpha: undefined });
  const { threads, onProgress } = options;
  const study = await prepareStudy(matrix, { ...planned.options, threads, onProgress });
  const { design, preparation, questions } = study;
  const [contrast] = questions[0].tested;
  const settings = { ...options, ...preparation, sampleWeights: flags.sampleWeights };
  return {
    tests: await testGeneSetsOnCounts(matrix, design, contrast, sets, settings),
    lines: [...description, contrast.description],
    warnings: [...warnings, ...planned.warnings, ...study.warnings],
  };
}

async function enrich(command: Command): Promise<void> {
  const given = declaredValues(command, ENRICH_FLAGS);
  if (!given.sets) throw invalidOption('Give the gene sets with --sets FILE.');
  const method = chooseMethod(given);
  checkMethodOptions(method, given);
  const inputs = [
    given.sets,
    given.ontology,
    given.mapping,
    given.results,
    given.ranks,
    given.genes,
    given.background,
    given.samples,
  ];
  const { path, format } = tableOutput(command, [
    ...inputs,
    ...comparisonPaths({ ...given, method: undefined }).map(([, file]) => file),
    ...(given.counts ? countInputPaths(given) : [given.annotation]),
  ]);

  const { sets, matching } = await loadSets(given.sets, given);
  const options = { ...matching, ...pickOptions(given, METHOD_OPTIONS), threads: given.threads };
  const { tests, ...input } = await withProgress(command, (onProgress) =>
    takesResults(method)
      ? analyseResults(given, sets, { ...options, method, onProgress })
      : analyseCounts(given, sets, { ...options, method, onProgress }),
  );
  await writeGeneSetTests(tests, path, { format });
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
      '[options] --sets FILE (--results FILE | --ranks FILE | --genes FILE --background FILE | --counts FILE --samples SHEET --design FORMULA --contrast COMPARISON)',
    )
    .addHelpText('after', EXAMPLES);
  addDeclaredFlags(command, ENRICH_FLAGS).action(() => enrich(command));
}
