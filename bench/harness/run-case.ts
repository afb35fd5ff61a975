// Times one case: tallyseq and its peer in turn, with their outputs compared after every pair.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { compareWithHtseqBarcodes, compareWithReads } from '../molecules/compare.js';
import { compareWithQcPeers } from '../qc/compare.js';
import type { Cache } from './cache.js';
import { type Case, type Commands, HTSEQ_TABLE_FILE } from './cases.js';
import {
  compareReportedReads,
  compareWithFeatureCounts,
  compareWithHtseq,
} from './compare-outputs.js';
import { type Cost, measure, measureAll, median, medianCost } from './measure.js';

/** Start-up takes milliseconds, which single runs cannot resolve. */
const START_UP_REPEAT_FACTOR = 10;

/** Runs that followed one another, and so met much the same machine. */
export interface Round {
  readonly tallyseq: Cost;
  readonly peer: Cost;
  readonly floor?: Cost;
}

export interface CaseResult extends Omit<Case, 'prepare'> {
  readonly median: Round;
  /** The median over the rounds of the peer's wall time divided by tallyseq's. */
  readonly ratio: number;
  /** The share of the counting threads' time in which only one of them can work. */
  readonly serialShare?: number;
  readonly rounds: readonly Round[];
}

async function runRound(
  one: Case,
  commands: Commands,
  index: number,
  scratch: string,
): Promise<Round> {
  const ours = join(scratch, 'tallyseq');
  const theirs = join(scratch, 'peer');
  await Promise.all([mkdir(ours), mkdir(theirs)]);

  // Going first reads the inputs into the page cache, so that neither counter pays for the disk.
  const floor = commands.floor && measure(commands.floor, scratch).cost;

  // They take turns to go first, in case going first matters.
  const earlyPeer = index % 2 === 1 ? measureAll(commands.peer, theirs) : undefined;
  const tallyseq = measure(commands.tallyseq, ours).cost;
  const peer = earlyPeer ?? measureAll(commands.peer, theirs);

  if (one.peer === 'htseq-count') compareWithHtseq(ours, theirs, HTSEQ_TABLE_FILE);
  else if (one.peer === 'htseq-count-barcodes') await compareWithHtseqBarcodes(ours, theirs);
  else if (one.peer === 'counting reads') await compareWithReads(ours, theirs);
  else if (one.peer.endsWith('featureCounts')) compareWithFeatureCounts(ours, theirs);
  else await compareWithQcPeers(ours, theirs);
  // Reading the records back takes longer than both runs together.
  if (index === 0 && one.peer === 'featureCounts') await compareReportedReads(ours, theirs);
  return { tallyseq, peer, floor };
}

/** A run of its own, so that the profile's clocks never slow a timed one. */
function measureSerialShare({ tallyseq }: Commands, scratch: string): number {
  const { stderr } = measure(tallyseq, scratch, { TALLYSEQ_PROFILE: '1' });
  const line = /^profile: (.*)$/m.exec(stderr);
  if (!line) throw new Error('tallyseq printed no profile under TALLYSEQ_PROFILE=1.');
  const profile = JSON.parse(line[1]) as { serialSeconds: number; workSeconds: number };
  return profile.serialSeconds / profile.workSeconds;
}

export async function runCase(one: Case, repeats: number, cache: Cache): Promise<CaseResult> {
  const { prepare, ...description } = one;
  const commands = await prepare();
  const rounds: Round[] = [];
  while (rounds.length < repeats * (one.kind === 'start-up' ? START_UP_REPEAT_FACTOR : 1)) {
    rounds.push(
      await cache.withScratch((scratch) => runRound(one, commands, rounds.length, scratch)),
    );
  }
  const floors = rounds.flatMap(({ floor }) => floor ?? []);
  return {
    ...description,
    median: {
      tallyseq: medianCost(rounds.map(({ tallyseq }) => tallyseq)),
      peer: medianCost(rounds.map(({ peer }) => peer)),
      floor: floors.length > 0 ? medianCost(floors) : undefined,
    },
    ratio: median(rounds.map(({ tallyseq, peer }) => peer.wallSeconds / tallyseq.wallSeconds)),
    serialShare:
      one.kind === 'headline' && one.threads > 1
        ? await cache.withScratch((scratch) =>
            Promise.resolve(measureSerialShare(commands, scratch)),
          )
        : undefined,
    rounds,
  };
}
