import { TallyseqError, throwIfAborted } from '../errors.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { type OptionsOf, progressCallback, SIGNAL_OPTION } from '../option-kinds.js';
import { takeTurns } from '../take-turns.js';
import { defaultThreads, THREADS_OPTION } from './default-threads.js';
import {
  ITEMS_DONE,
  type Job,
  type Kernel,
  type KernelOutput,
  NEXT_ITEM,
  runBlock,
} from './kernel.js';
import { sharedIntegers } from './shared-arrays.js';
import { hasWorkers, recruit } from './worker-pool.js';

export interface StageProgress {
  /** What is being computed, in words. */
  readonly stage: string;
  readonly done: number;
  readonly total: number;
}

export const COMPUTE_OPTIONS = {
  ...THREADS_OPTION,
  onProgress: progressCallback<(progress: StageProgress) => void>(),
  ...SIGNAL_OPTION,
};

/** What every long computation accepts. None of it changes a result. */
export type ComputeOptions = OptionsOf<typeof COMPUTE_OPTIONS>;

export interface KernelRun<Input, Output> {
  readonly stage: string;
  readonly items: number;
  readonly input: Input;
  readonly output: Output;
}

/** Work is timed for this long before it is judged, since the first blocks run uncompiled. */
const TRIAL_MILLISECONDS = 25;
/** A new worker takes about this long to start and to compile a kernel. */
const START_MILLISECONDS = 150;
const BLOCKS = 1024;
const MOST_ITEMS_PER_BLOCK = 48;
const MILLISECONDS_BETWEEN_REPORTS = 100;

let jobsStarted = 0;

function createJob<Input, Output extends KernelOutput>(
  { location }: Kernel<Input, Output>,
  { items, input, output }: KernelRun<Input, Output>,
): Job {
  for (const [array, { buffer }] of Object.entries(output)) {
    // A worker would fill its own copy, and the results would be lost without a word.
    if (!(buffer instanceof SharedArrayBuffer)) {
      throw new TallyseqError('INTERNAL', `The output ${array} of ${location} is not shared.`);
    }
  }
  const itemsPerBlock = Math.min(MOST_ITEMS_PER_BLOCK, Math.ceil(items / BLOCKS) || 1);
  const counters = sharedIntegers(2);
  return { id: jobsStarted++, location, input, output, items, itemsPerBlock, counters };
}

function isWorthSharing(elapsed: number, done: number, items: number): boolean {
  if (hasWorkers()) return true;
  return elapsed > TRIAL_MILLISECONDS && (elapsed / done) * (items - done) > START_MILLISECONDS;
}

/**
 * Runs a kernel over all its items. The calling thread works in slices of a few milliseconds,
 * between which the event loop runs, and workers join in if the rest is long enough to repay them.
 */
export async function runKernel<Input, Output extends KernelOutput>(
  kernel: Kernel<Input, Output>,
  run: KernelRun<Input, Output>,
  { threads = defaultThreads(), onProgress, signal }: ComputeOptions,
): Promise<Output> {
  checkDeclaredOptions({ threads }, THREADS_OPTION);
  throwIfAborted(signal);
  const job = createJob(kernel, run);
  const { items, counters } = job;
  const runItem = kernel.prepare(run.input, run.output);
  const pause = takeTurns(signal);
  const started = performance.now();
  const failures: unknown[] = [];
  let reported = -Infinity;
  let dismiss: (() => void) | undefined;
  try {
    for (let done = 0; done < items; done = Atomics.load(counters, ITEMS_DONE)) {
      if (failures.length > 0) throw failures[0];
      const elapsed = performance.now() - started;
      if (!dismiss && threads > 1 && isWorthSharing(elapsed, done, items)) {
        dismiss = recruit(job, threads - 1, (error) => failures.push(error));
      }
      if (elapsed - reported > MILLISECONDS_BETWEEN_REPORTS) {
        reported = elapsed;
        onProgress?.({ stage: run.stage, done, total: items });
      }
      const hasMore = Atomics.load(counters, NEXT_ITEM) < items && runBlock(job, runItem);
      if (!hasMore) await new Promise((resolve) => setTimeout(resolve, 1));
      await pause();
    }
  } finally {
    Atomics.store(counters, NEXT_ITEM, items);
    dismiss?.();
  }
  onProgress?.({ stage: run.stage, done: items, total: items });
  return run.output;
}

export function computeOptionsOf({ threads, onProgress, signal }: ComputeOptions): ComputeOptions {
  return { threads, onProgress, signal };
}
