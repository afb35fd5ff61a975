// Holds results against the project's speed targets. A target is left out if its cases did not run.
import { type Cost, median } from './measure.js';
import type { CaseResult } from './run-case.js';

export interface Verdict {
  readonly subject: string;
  readonly value: number;
  readonly unit: 'x' | ' MB' | ' ms' | '%';
  readonly bound: 'at least' | 'at most';
  readonly target: number;
  readonly met: boolean;
}

type Goal = Pick<Verdict, 'bound' | 'target' | 'unit'>;

const FLOOR_GOAL: Goal = { bound: 'at most', target: 1.2, unit: 'x' };
const SECOND_THREAD_GOAL: Goal = { bound: 'at least', target: 1.85, unit: 'x' };
const SERIAL_SHARE_GOAL: Goal = { bound: 'at most', target: 3, unit: '%' };
const START_UP_GOAL: Goal = { bound: 'at most', target: 60, unit: ' ms' };
const MEMORY_GOAL: Goal = { bound: 'at most', target: 200, unit: ' MB' };
const TENFOLD_TIME_GOAL: Goal = { bound: 'at most', target: 11, unit: 'x' };
/** What "flat" allows for. */
const TENFOLD_MEMORY_GOAL: Goal = { bound: 'at most', target: 1.1, unit: 'x' };

export function judge(subject: string, value: number, goal: Goal): Verdict {
  const met = goal.bound === 'at least' ? value >= goal.target : value <= goal.target;
  return { subject, value, ...goal, met };
}

function* judgeCase(result: CaseResult, all: readonly CaseResult[]): Generator<Verdict> {
  const { name, group, kind, threads, targetRatio, targetOverFloor, serialShare } = result;
  const { tallyseq, floor } = result.median;
  if (targetRatio !== undefined) {
    const goal: Goal = { bound: 'at least', target: targetRatio, unit: 'x' };
    yield judge(`${name}: speed against ${result.peer}`, result.ratio, goal);
  }
  const alone = group.endsWith('-index') ? 'index' : 'gtf-plain';
  const annotation = all.find((other) => other.name === alone)?.median.tallyseq;
  if (kind === 'headline' && floor && annotation) {
    const overFloor = (tallyseq.cpuSeconds - annotation.cpuSeconds) / floor.cpuSeconds;
    yield judge(`${name}: CPU less ${alone}'s, over decompression`, overFloor, FLOOR_GOAL);
  }
  if (targetOverFloor !== undefined) {
    const ratios = result.rounds.map(
      (round) => round.tallyseq.wallSeconds / (round.floor?.wallSeconds ?? NaN),
    );
    const goal: Goal = { bound: 'at most', target: targetOverFloor, unit: 'x' };
    yield judge(`${name}: time over decoding alone`, median(ratios), goal);
  }
  const oneThread = all.find((other) => other.group === group && other.threads === 1);
  if (threads === 2 && oneThread) {
    const gain = oneThread.median.tallyseq.wallSeconds / tallyseq.wallSeconds;
    yield judge(`${name}: speed against -T 1`, gain, SECOND_THREAD_GOAL);
  }
  if (serialShare !== undefined) {
    yield judge(`${name}: serial share`, 100 * serialShare, SERIAL_SHARE_GOAL);
  }
  if (kind === 'start-up') {
    const excess = result.rounds.map(
      (round) => round.tallyseq.wallSeconds - (round.floor?.wallSeconds ?? 0),
    );
    yield judge(`${name}: time beyond an empty Node process`, 1000 * median(excess), START_UP_GOAL);
  }
}

function* judgeGrowth(results: readonly CaseResult[], firstBam: string): Generator<Verdict> {
  const costOf = (name: string): Cost | undefined =>
    results.find((result) => result.name === name)?.median.tallyseq;
  const threads = results.find(({ name }) => name === 'tenth-of-reads')?.threads ?? 0;
  const [fewReads, allReads] = ['tenth-of-reads', `${firstBam}-T${threads}`].map(costOf);
  if (fewReads && allReads) {
    const time = allReads.wallSeconds / fewReads.wallSeconds;
    const memory = allReads.peakBytes / fewReads.peakBytes;
    yield judge('ten times the reads: time', time, TENFOLD_TIME_GOAL);
    yield judge('ten times the reads: memory', memory, TENFOLD_MEMORY_GOAL);
  }
  const [fewFeatures, allFeatures] = ['tenth-of-features', 'gtf-plain'].map(costOf);
  if (fewFeatures && allFeatures) {
    const time = allFeatures.wallSeconds / fewFeatures.wallSeconds;
    yield judge('ten times the features: time', time, TENFOLD_TIME_GOAL);
  }
}

/** The headline cases' highest peak, and that of any other case that is over the limit or has its own. */
function* judgeMemory(results: readonly CaseResult[]): Generator<Verdict> {
  const byPeak = results.toSorted(
    (a, b) => b.median.tallyseq.peakBytes - a.median.tallyseq.peakBytes,
  );
  const highestHeadline = byPeak.find(({ kind }) => kind === 'headline');
  for (const result of byPeak) {
    const megabytes = result.median.tallyseq.peakBytes / 1e6;
    const { name, targetMegabytes: target = MEMORY_GOAL.target } = result;
    const verdict = judge(`${name}: peak memory`, megabytes, { ...MEMORY_GOAL, target });
    const isShown =
      result.kind === 'headline' ? result === highestHeadline : result.targetMegabytes;
    if (isShown || !verdict.met) yield verdict;
  }
}

/** `firstBam` names the file that the tenth of the reads was cut from. */
export function judgeTargets(results: readonly CaseResult[], firstBam: string): Verdict[] {
  return [
    ...results.flatMap((result) => [...judgeCase(result, results)]),
    ...judgeGrowth(results, firstBam),
    ...judgeMemory(results),
  ];
}

/** Amdahl's law: the most that `cores` cores can gain over one. */
export function projectSpeedUp(serialShare: number, cores: number): number {
  return 1 / (serialShare + (1 - serialShare) / cores);
}
