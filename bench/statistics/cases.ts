import { join } from 'node:path';
import { type Command, LAUNCHER } from '../harness/measure.js';
import { type Distance, ofTests, relativeTo } from './compare-tables.js';
import type { Size } from './inputs.js';

export const OUTPUT = 'out.tsv';

export interface StatisticsCase {
  readonly name: string;
  /** Cases that differ only in size share a group, which is also the task of peer.R. */
  readonly group: string;
  readonly size: Size;
  /** Whether a plain `npm run bench` runs it. */
  readonly isHeadline: boolean;
  readonly tallyseq: (tables: string) => Command;
  /** Absent where R would take hours. */
  readonly peer?: { readonly distance: Distance; readonly targetRatio: number };
  readonly mostMegabytes?: number;
}

const FEW = { genes: 58_000, samples: 9 };
const MANY = { genes: 20_000, samples: 100 };
const HUGE = { genes: 60_000, samples: 1000 };

const DISTANCES = {
  deseq2: ofTests(0.001, 0.01),
  edger: ofTests(0.001, 0.01),
  voom: ofTests(1e-6, 1e-6),
};

function command(words: readonly string[], tables: string): Command {
  return [
    process.execPath,
    LAUNCHER,
    ...words,
    '--quiet',
    '--counts',
    join(tables, 'counts.tsv'),
    '-o',
    OUTPUT,
  ];
}

function comparing(words: readonly string[], tables: string): Command {
  const design = ['--design', '~ batch + condition', '--contrast', 'condition,B,A'];
  return command([...words, '--samples', join(tables, 'samples.tsv'), ...design], tables);
}

function sized(
  group: string,
  size: Size,
): Pick<StatisticsCase, 'name' | 'group' | 'size' | 'isHeadline'> {
  return { name: `${group}-${size.genes}x${size.samples}`, group, size, isHeadline: size === FEW };
}

function testingCases(
  method: keyof typeof DISTANCES,
  onFew: number,
  onMany: number,
): StatisticsCase[] {
  const tallyseq = (tables: string): Command => comparing(['de', '--method', method], tables);
  const distance = DISTANCES[method];
  return [
    { ...sized(method, FEW), tallyseq, peer: { distance, targetRatio: onFew } },
    { ...sized(method, MANY), tallyseq, peer: { distance, targetRatio: onMany } },
    { ...sized(method, HUGE), tallyseq, mostMegabytes: 2000 },
  ];
}

export const STATISTICS_CASES: readonly StatisticsCase[] = [
  ...testingCases('deseq2', 20, 5),
  ...testingCases('edger', 4, 4),
  ...testingCases('voom', 4, 4),
  {
    ...sized('block', MANY),
    tallyseq: (tables) => comparing(['de', '--block', 'cage'], tables),
    // The correlation is estimated to about 1e-5, and the tests follow it.
    peer: { distance: ofTests(1e-4, 1e-4), targetRatio: 10 },
  },
  {
    ...sized('weights', MANY),
    tallyseq: (tables) => comparing(['de', '--sample-weights'], tables),
    peer: { distance: DISTANCES.voom, targetRatio: 10 },
  },
  {
    ...sized('rlog', FEW),
    tallyseq: (tables) => command(['normalize', '--method', 'rlog'], tables),
    peer: { distance: relativeTo(0.001), targetRatio: 4 },
  },
  {
    ...sized('camera', FEW),
    tallyseq: (tables) =>
      comparing(
        ['enrich', '--method', 'camera', '--bias', 'none', '--sets', join(tables, 'sets.gmt')],
        tables,
      ),
    peer: { distance: DISTANCES.voom, targetRatio: 3 },
  },
  {
    ...sized('gsea', MANY),
    tallyseq: (tables) => [
      process.execPath,
      LAUNCHER,
      'enrich',
      '--quiet',
      '--ranks',
      join(tables, 'genes.rnk'),
      '--sets',
      join(tables, 'sets.gmt'),
      '-o',
      OUTPUT,
    ],
    // R's nes comes from 1,000 random sets.
    peer: {
      distance: (ours, theirs, column) =>
        relativeTo(column === 'nes' ? 0.08 : 1e-9)(ours, theirs, column),
      targetRatio: 10,
    },
  },
  {
    ...sized('tmm', HUGE),
    tallyseq: (tables) => [
      process.execPath,
      join(__dirname, 'read-and-normalize.js'),
      join(tables, 'counts.tsv'),
    ],
    peer: { distance: relativeTo(1e-8), targetRatio: 3 },
    mostMegabytes: 1500,
  },
];
