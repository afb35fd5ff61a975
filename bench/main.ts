// npm run bench: see docs/benchmarking.md.
import { readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { Cache } from './harness/cache.js';
import { type Case, listCases, selectCases } from './harness/cases.js';
import { drawChart } from './harness/chart.js';
import { DerivedInputs } from './harness/derived-inputs.js';
import type { Cost } from './harness/measure.js';
import { type Report, formatReport, formatSeconds } from './harness/report.js';
import { type CaseResult, runCase } from './harness/run-case.js';
import { describeInputs, describeMachine, peerVersion } from './harness/setting.js';
import { judgeTargets } from './harness/targets.js';
import {
  type Workload,
  generateDroplets,
  generateExample,
  generateWorkload,
  workloadInFolder,
  workloadOfFiles,
} from './harness/workload.js';
import { STATISTICS_CASES, type StatisticsCase } from './statistics/cases.js';
import {
  formatStatistics,
  R_REMEDY,
  runStatisticsCase,
  rVersions,
  type StatisticsResult,
} from './statistics/run.js';

const SCALE_FOR_NAMES = 0.001;

interface Options {
  readonly workload?: string;
  readonly annotation?: string;
  readonly example?: string;
  readonly scale: number;
  readonly seed: number;
  readonly all?: boolean;
  readonly only?: 'counting' | 'statistics';
  readonly cases?: string[];
  readonly list?: boolean;
  readonly threads: number[];
  readonly repeats: number;
  readonly json?: string;
  readonly svg?: string;
  readonly from?: string;
  readonly cache: string;
}

function positive(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Expected a number above 0.');
}

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number above 0.');
}

/** npm runs scripts in the project's root, and says where the user was. */
function userPath(path: string): string {
  const isNpmScript = process.env.npm_lifecycle_event === 'bench';
  return resolve((isNpmScript ? process.env.INIT_CWD : undefined) ?? '.', path);
}

function chooseWorkload(options: Options, bams: string[], cache: Cache): Promise<Workload> {
  if (options.annotation !== undefined)
    return workloadOfFiles(options.annotation, bams.map(userPath));
  if (bams.length > 0) throw new Error('BAM files need an --annotation.');
  if (options.workload !== undefined) return workloadInFolder(options.workload);
  return generateWorkload(cache, options.scale, options.seed);
}

/** What `--json` saves. */
type Saved = Report & { readonly statistics?: readonly StatisticsResult[] };

async function publish(
  saved: Saved,
  { cases, svg }: Pick<Options, 'cases' | 'svg'>,
): Promise<void> {
  const { results, statistics = [] } = saved;
  console.log(`\n${formatReport(saved)}`);
  if (statistics.length > 0) console.log(`\n${formatStatistics(statistics)}`);
  if (svg === undefined || results.length === 0) return;
  const headline = results.filter(({ kind }) => kind === 'headline');
  const drawn = cases ? selectCases(results, cases) : headline;
  await writeFile(svg, drawChart(drawn.length > 0 ? drawn : results));
}

function isStatistics(name: string): boolean {
  return STATISTICS_CASES.some((one) => [one.name, one.group].includes(name));
}

function chooseStatistics({ cases, all, only, list }: Options, hasR: boolean): StatisticsCase[] {
  if (only === 'counting') return [];
  const chosen = cases
    ? selectCases(STATISTICS_CASES, cases.filter(isStatistics))
    : STATISTICS_CASES.filter(({ isHeadline }) => all ?? list ?? isHeadline);
  if (hasR || list || chosen.length === 0) return chosen;
  if (cases ?? only) throw new Error(`The statistics are timed against R. ${R_REMEDY}`);
  console.error(`The statistics are left out, since they are timed against R. ${R_REMEDY}`);
  return [];
}

async function chooseCounting(
  bams: string[],
  options: Options,
  cache: Cache,
): Promise<{ workload?: Workload; cases: Case[] }> {
  const { example, seed, all, list } = options;
  const names = options.cases?.filter((name) => !isStatistics(name));
  if (options.only === 'statistics' || names?.length === 0) return { cases: [] };
  // Generating takes minutes, which a missing peer should not waste.
  if (!list) peerVersion('featureCounts');
  // The names of the cases do not depend on the size.
  const scale = list ? SCALE_FOR_NAMES : options.scale;
  const droplets = (): Promise<Workload> => generateDroplets(cache, scale, seed);
  const needsOnlyDroplets = names?.every((name) => name.startsWith('molecules'));
  const workload = await (needsOnlyDroplets
    ? droplets()
    : chooseWorkload({ ...options, scale }, bams, cache));
  const known = listCases({
    workload,
    example: () =>
      example === undefined ? generateExample(cache, seed) : workloadInFolder(example),
    droplets,
    derived: new DerivedInputs(cache),
    threadCounts: options.threads,
  });
  const cases = names
    ? selectCases(known, names)
    : known.filter(({ kind }) => all ?? list ?? kind === 'headline');
  return { workload, cases };
}

async function benchmark(bams: string[], given: Options): Promise<void> {
  if (given.from !== undefined) {
    return publish(JSON.parse(await readFile(given.from, 'utf8')) as Saved, given);
  }
  const isOfOwnReads = !given.cases && (given.annotation ?? given.workload) !== undefined;
  const options: Options = {
    ...given,
    only: given.only ?? (isOfOwnReads ? 'counting' : undefined),
  };
  const cache = new Cache(options.cache, (name) => {
    console.error(`Making ${name} in ${options.cache}; later runs reuse it.`);
  });
  const versionsOfR = options.only === 'counting' ? undefined : rVersions();
  const ofStatistics = chooseStatistics(options, versionsOfR !== undefined);
  const { workload, cases } = await chooseCounting(bams, options, cache);
  if (options.list) {
    console.log([...cases, ...ofStatistics].map(({ name }) => name).join('\n'));
    return;
  }
  const setting = {
    ...describeMachine(),
    ...Object.fromEntries(cases.map(({ peer }) => [peer, peerVersion(peer)])),
    ...(workload && { Inputs: describeInputs(workload) }),
    ...(ofStatistics.length > 0 && { R: versionsOfR }),
    Repeats: String(options.repeats),
  };

  const results: CaseResult[] = [];
  const statistics: StatisticsResult[] = [];
  const saved = (): Saved => ({
    setting,
    results,
    verdicts: workload ? judgeTargets(results, workload.bams[0].name) : [],
    statistics,
  });
  const attempt = async (
    name: string,
    run: () => Promise<{ cost: Cost; ratio?: number }>,
  ): Promise<void> => {
    try {
      const { cost, ratio } = await run();
      console.error(
        `${name}: ${formatSeconds(cost.wallSeconds)} s${ratio ? `, ${ratio.toFixed(2)}x` : ''}`,
      );
    } catch (error) {
      // The other cases are still worth their figures.
      console.error(`${name}: FAILED. ${(error as Error).message}`);
    }
    if (options.json !== undefined)
      await writeFile(options.json, `${JSON.stringify(saved(), null, 2)}\n`);
  };
  for (const one of cases) {
    await attempt(one.name, async () => {
      const result = await runCase(one, options.repeats, cache);
      results.push(result);
      return { cost: result.median.tallyseq, ratio: result.ratio };
    });
  }
  for (const one of ofStatistics) {
    await attempt(one.name, async () => {
      const result = await runStatisticsCase(one, options, cache);
      statistics.push(result);
      return { cost: result.tallyseq, ratio: result.ratio };
    });
  }
  const [passed, all] = [results.length + statistics.length, cases.length + ofStatistics.length];
  if (passed > 0)
    await publish(saved(), {
      svg: options.svg,
      cases: options.cases && results.map(({ name }) => name),
    });
  if (passed < all) throw new Error(`${all - passed} of ${all} cases failed.`);
}

const list = (text: string): string[] => text.split(',');

new Command('npm run bench --')
  .description('Times tallyseq against featureCounts and R, and checks that their outputs agree.')
  .argument('[bams...]', 'your own BAM files, with --annotation')
  .option('-a, --annotation <gtf>', 'your own annotation', userPath)
  .addOption(
    new Option('-w, --workload <folder>', 'a folder with one GTF file and the BAM files')
      .argParser(userPath)
      .conflicts('annotation'),
  )
  .option(
    '--example <folder>',
    'the same, for the start-up case, which counts its first BAM',
    userPath,
  )
  .option('--scale <factor>', 'size of the generated workload', positive, 1)
  .option('--seed <number>', 'seed of the generated workload', count, 1)
  .option('--all', 'run every case, not only the headline ones')
  .addOption(new Option('--only <part>', 'run one part alone').choices(['counting', 'statistics']))
  .option('--cases <names>', 'run these cases, separated by commas', list)
  .option('--list', 'name the cases and run none')
  .option(
    '--threads <counts>',
    'values of -T, separated by commas',
    (text) => list(text).map(count),
    [1, 2],
  )
  .option('--repeats <number>', 'paired runs per case', count, 5)
  .option('--json <file>', 'save the results', userPath)
  .option('--svg <file>', 'draw the headline cases, or those that --cases names', userPath)
  .option('--from <file>', 'print and draw saved results, and run nothing', userPath)
  .option(
    '--cache <folder>',
    'where inputs and outputs go',
    userPath,
    join(__dirname, '../../.cache/bench'),
  )
  .action(benchmark)
  .parseAsync()
  .catch((error: unknown) => {
    console.error(`bench: ${(error as Error).message}`);
    process.exitCode = 1;
  });
