import { dirname } from 'node:path';

import { Command, Option } from 'commander';

import { describeAssignments } from '../counting/describe-assignments.js';
import { hasCells } from '../counting/molecules/options.js';
import {
  COUNTING_OPTIONS,
  type CountingOptions,
  RUN_OPTIONS,
  type RunOptions,
} from '../counting/options.js';
import { type PassOutputs, runPass } from '../counting/pass.js';
import type { CountResult } from '../counting/result.js';
import { countFilePaths, draftCountFiles } from '../counting/write-counts.js';
import { invalidOption, type Warning } from '../errors.js';
import { withFolders } from '../io/output-folder.js';
import { isStream } from '../io/paths.js';
import { splitShellWords } from '../shell-words.js';
import { refuseWithout } from '../option-checks.js';
import type { OptionsOf } from '../option-kinds.js';
import { TRACK_OPTIONS } from '../qc/options.js';
import { counted, grouped } from '../wording.js';
import { ALSO_FLAG, COUNT_COMMAND_OPTIONS, OUTPUT_OPTION } from './count-flags.js';
import { samplesOf } from './count-samples.js';
import { addDeclaredFlags, declaredValues } from './declared-flags.js';
import { modernise } from './featurecounts-spellings.js';
import { withProgress } from './progress.js';
import { checkStandardOutput, type Outcome, report, REPORTING_OPTIONS } from './reporting.js';
import { printLines } from './terminal.js';
import { VERSION_HELP, versionText } from './version-text.js';
import type * as Multiqc from './count-multiqc.js';
import type * as Qc from './count-qc.js';

interface Table extends CountingOptions {
  readonly output: string;
}

const TABLE_OPTIONS = { ...OUTPUT_OPTION, ...COUNTING_OPTIONS };

const EXAMPLES = `
Examples:
  tallyseq count -a genes.gtf -o counts.txt -s auto *.bam
  tallyseq count -p --countReadPairs -s 2 -a genes.gtf.gz -o genes.txt \\
    --also '-o exons.txt -f -O' sample.bam
  tallyseq count -s 1 --umi-tag UB --cell-tag CB -a genes.gtf -o matrix cells.bam`;

function parseAlso(flags: string): Partial<Table> {
  const parser = new Command()
    .helpOption(false)
    .exitOverride()
    .configureOutput({
      outputError(message) {
        throw invalidOption(
          `In --also '${flags}': ${message.replace(/^error: /, '').trim()}. ` +
            'It takes -o and the flags that decide the counts.',
        );
      },
    });
  addDeclaredFlags(parser, TABLE_OPTIONS);
  parser.parse(modernise(splitShellWords(flags)), { from: 'user' });
  // Reports are named after the input, so an inherited -R would collide with the main one.
  return { output: undefined, readReport: undefined, ...declaredValues(parser, TABLE_OPTIONS) };
}

function folderOf(table: Table): string | undefined {
  if (isStream(table.output)) return undefined;
  return hasCells(table) ? table.output : dirname(table.output);
}

function tablesOf(command: Command): Table[] {
  const main = declaredValues(command, TABLE_OPTIONS);
  const { also = [] } = command.opts<{ also?: string[] }>();
  return [main, ...also.map((flags) => ({ ...main, ...parseAlso(flags) }))].map((table, at) => {
    const { output } = table;
    if (output !== undefined)
      return { readReportDir: folderOf({ ...table, output }), ...table, output };
    const where = at === 0 ? '' : ` from --also '${also[at - 1]}'`;
    throw invalidOption(`-o is missing${where}. Name the file to write the counts to.`);
  });
}

/** What does not hold for the main table names the one that it concerns. */
function warningsOf(tables: readonly Table[], results: readonly CountResult[]): Warning[] {
  const ofMain = new Set(results[0].warnings.map(({ message }) => message));
  return results.flatMap(({ warnings }, at) =>
    warnings.map((warning) =>
      ofMain.has(warning.message)
        ? warning
        : { ...warning, message: `For ${tables[at].output}: ${warning.message}` },
    ),
  );
}

function describeContigs({ unmatchedContigs }: CountResult): string[] {
  const list = (heading: string, names: readonly string[]): string[] =>
    names.length === 0 ? [] : [heading, ...names.map((name) => `  ${name}`)];
  return [
    ...list('Contigs in the reads but not in the annotation:', unmatchedContigs.inReads),
    ...list('Contigs in the annotation but not in the reads:', unmatchedContigs.inAnnotation),
  ];
}

function reportCounts(
  command: Command,
  tables: readonly Table[],
  results: readonly CountResult[],
  paths: readonly string[],
  ofQc: Outcome | undefined,
): Promise<void> {
  const { verbose } = declaredValues(command, REPORTING_OPTIONS);
  if (verbose) printLines(results.flatMap(describeContigs));
  const lines = results.flatMap(({ summary, matrix, level, cells }, at) => [
    ...describeAssignments(summary),
    `Wrote the counts of ${grouped(matrix.geneIds.length)} ${tables[at].exonBins ? 'exon bin' : level}s` +
      `${cells ? ` in ${counted(cells.barcodes.length, 'barcode')}` : ''} to ${tables[at].output}`,
  ]);
  return report(command, {
    lines: [...lines, ...(ofQc?.lines ?? [])],
    summary: { samples: results[0].summary, ...ofQc?.summary },
    outputs: [
      ...paths,
      ...results.flatMap(({ readReports = [] }) => readReports),
      ...(ofQc?.outputs ?? []),
    ],
    warnings: [...warningsOf(tables, results), ...(ofQc?.warnings ?? [])],
  });
}

function planMultiqc(prefix: string, main: Table): Multiqc.MultiqcPlan {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- keeps start-up short
  return (require('./count-multiqc.js') as typeof Multiqc).planMultiqc(prefix, main);
}

function planQc(
  run: RunOptions,
  given: OptionsOf<typeof COUNT_COMMAND_OPTIONS>,
): Qc.CountQc | undefined {
  if (given.qc === undefined) {
    refuseWithout(given, '--qc', TRACK_OPTIONS);
    return undefined;
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- keeps start-up short
  return new (require('./count-qc.js') as typeof Qc).CountQc(run, given.qc, given);
}

async function count(
  command: Command,
  files: readonly string[],
  commandLine: readonly string[],
): Promise<void> {
  const tables = tablesOf(command);
  const run = {
    tmpDir: folderOf(tables[0]),
    ...declaredValues(command, RUN_OPTIONS),
    ...samplesOf(command, files),
  };
  const given = declaredValues(command, COUNT_COMMAND_OPTIONS);
  if (tables[0].exonBins)
    refuseWithout(
      { multiqc: given.multiqc },
      "the counts of genes. Count the bins with --also '-o bins.txt --exon-bins'",
      COUNT_COMMAND_OPTIONS,
    );
  const multiqc = given.multiqc === undefined ? undefined : planMultiqc(given.multiqc, tables[0]);
  const qc = planQc(run, given);
  const paths = [
    ...tables.flatMap((table) =>
      countFilePaths(table.output, {
        hasJunctions: table.junctions ?? false,
        hasCells: hasCells(table),
      }),
    ),
    ...(multiqc?.paths ?? []),
  ];
  checkStandardOutput(command, paths);
  const main = multiqc?.options ?? tables[0];
  const countings = [qc?.counting(main) ?? main, ...tables.slice(1)];
  let results: CountResult[] = [];
  let ofQc: Outcome | undefined;
  const write: PassOutputs = {
    paths: [...paths, ...(qc?.paths ?? [])],
    accompany: qc?.accompany,
    async write([first, ...others], outputs) {
      ofQc = await qc?.outcome(outputs, first);
      results = [multiqc ? await multiqc.draft(outputs, first) : first, ...others];
      for (const [at, { output }] of tables.entries()) {
        await draftCountFiles(outputs, results[at], output, commandLine, run.threads);
      }
    },
  };
  const folders = [given.qc ?? [], tables.filter(hasCells).map(({ output }) => output)].flat();
  const { profile } = await withFolders(folders, () =>
    withProgress(
      command,
      (onProgress) => runPass({ ...run, onProgress }, countings, write),
      'Reading the annotation',
    ),
  );
  await reportCounts(command, tables, results, paths, ofQc);
  if (process.env.TALLYSEQ_PROFILE) printLines([`profile: ${JSON.stringify(profile)}`]);
}

export function addCountCommand(program: Command, commandLine: readonly string[]): void {
  const command = program
    .command('count')
    .summary("Count aligned reads per gene, with featureCounts' flags and numbers.")
    .description(
      'Count aligned reads per gene. It takes the flags of featureCounts 2.0.8 and writes the ' +
        'same files.',
    )
    .usage('[options] -a ANNOTATION -o OUTPUT FILE...')
    .argument('[FILE...]', 'SAM, BAM or CRAM, in any order of reads. Default: standard input.')
    .addHelpText('after', EXAMPLES);
  const { output, ...others } = COUNT_COMMAND_OPTIONS;
  addDeclaredFlags(command, { output, ...COUNTING_OPTIONS, ...RUN_OPTIONS, ...others });
  command
    .addOption(
      new Option(ALSO_FLAG.flag, ALSO_FLAG.help)
        .helpGroup(`${ALSO_FLAG.group}:`)
        .argParser((flags, earlier: string[] | undefined) => [...(earlier ?? []), flags]),
    )
    // featureCounts accepts and ignores this former option.
    .addOption(new Option('-S <orientation>').hideHelp())
    .optionsGroup('Running:')
    .version(
      versionText(commandLine, ', counting as featureCounts v2.0.8'),
      '-v, --version',
      VERSION_HELP,
    )
    .action(async (files: string[]) => {
      if (commandLine.length === 2) command.help({ error: true });
      await count(command, files, commandLine);
    });
}
