// npm run bench: see docs/benchmarking.md.
import { readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { Cache } from './harness/cache.js';
import { listCases, selectCases } from './harness/cases.js';
import { drawChart } from './harness/chart.js';
import { DerivedInputs } from './harness/derived-inputs.js';
import { type Report, formatReport, formatSeconds } from './harness/report.js';
import { type CaseResult, runCase } from './harness/run-case.js';
import { describeInputs, describeMachine, peerVersion } from './harness/setting.js';
import { judgeTargets } from './harness/targets.js';
import {
  type Workload,
  generateExample,
  generateWorkload,
  workloadInFolder,
  workloadOfFiles,
} from './harness/workload.js';

interface Options {
  readonly workload?: string;
  readonly annotation?: string;
  readonly example?: string;
  readonly scale: number;
  readonly seed: number;
  readonly all?: boolean;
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

async function publish(report: Report, { cases, svg }: Options): Promise<void> {
  console.log(`\n${formatReport(report)}`);
  if (svg === undefined) return;
  const headline = report.results.filter(({ kind }) => kind === 'headline');
  const drawn = cases ? selectCases(report.results, cases) : headline;
  await writeFile(svg, drawChart(drawn.length > 0 ? drawn : report.results));
}

async function benchmark(bams: string[], options: Options): Promise<void> {
  const { example, seed, repeats } = options;
  if (options.from !== undefined) {
    return publish(JSON.parse(await readFile(options.from, 'utf8')) as Report, options);
  }
  // Generating takes minutes, which a missing peer should not waste.
  if (!options.list) peerVersion('featureCounts');
  const cache = new Cache(options.cache, (name) => {
    console.error(`Making ${name} in ${options.cache}; later runs reuse it.`);
  });
  const workload = await chooseWorkload(options, bams, cache);
  const known = listCases({
    workload,
    example: () =>
      example === undefined ? generateExample(cache, seed) : workloadInFolder(example),
    derived: new DerivedInputs(cache),
    threadCounts: options.threads,
  });
  if (options.list) {
    console.log(known.map(({ name }) => name).join('\n'));
    return;
  }
  const cases = options.cases
    ? selectCases(known, options.cases)
    : known.filter(({ kind }) => options.all ?? kind === 'headline');
  const peers = [...new Set(cases.map(({ peer }) => peer))];
  const setting = {
    ...describeMachine(),
    ...Object.fromEntries(peers.map((peer) => [peer, peerVersion(peer)])),
    Inputs: describeInputs(workload),
    Repeats: String(repeats),
  };

  const results: CaseResult[] = [];
  const report = (): Report => ({
    setting,
    results,
    verdicts: judgeTargets(results, workload.bams[0].name),
  });
  for (const one of cases) {
    try {
      const result = await runCase(one, repeats, cache);
      const seconds = formatSeconds(result.median.tallyseq.wallSeconds);
      console.error(`${one.name}: ${seconds} s, ${result.ratio.toFixed(2)}x ${one.peer}`);
      results.push(result);
    } catch (error) {
      // The other cases are still worth their figures.
      console.error(`${one.name}: FAILED. ${(error as Error).message}`);
    }
    if (options.json !== undefined)
      await writeFile(options.json, `${JSON.stringify(report(), null, 2)}\n`);
  }
  if (results.length > 0)
    await publish(report(), {
      ...options,
      cases: options.cases && results.map(({ name }) => name),
    });
  const failed = cases.length - results.length;
  if (failed > 0) throw new Error(`${failed} of ${cases.length} cases failed.`);
}

const list = (text: string): string[] => text.split(',');

new Command('npm run bench --')
  .description('Times tallyseq against featureCounts, and checks that their outputs are equal.')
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
  .option('--cases <names>', 'run these cases, separated by commas', list)
  .option('--list', 'name the cases and run none')
  .option(
    '--threads <counts>',
    'values of -T, separated by commas',
    (text) => list(text).map(count),
    [1, 2],
  )
  .option('--repeats <number>', 'paired runs per case', count, 3)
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
