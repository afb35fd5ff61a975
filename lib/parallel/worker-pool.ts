import type { Worker } from 'node:worker_threads';

import type { Job } from './kernel.js';
import type { JobFailure } from './kernel-worker.js';
import { roomForWorkers, startWorker } from './start-worker.js';

/** Long enough that the stages of one analysis share workers, whose code is then compiled. */
const IDLE_MILLISECONDS = 1000;

const workers: Worker[] = [];
const failureHandlers = new Map<number, (error: unknown) => void>();
let retirement: NodeJS.Timeout | undefined;

/** Judged once, while there are none: a worker takes its share of the limits only as it starts. */
let mostWorkers = 0;

function addWorker(): void {
  const worker = startWorker('parallel/kernel-worker.js');
  worker.on('message', ({ id, error }: JobFailure) => failureHandlers.get(id)?.(error));
  worker.on('error', (error: NodeJS.ErrnoException) => {
    if (!workers.includes(worker)) return;
    workers.splice(workers.indexOf(worker), 1);
    // One that never started has taken no work, and the others do without it.
    if (error.code === 'ERR_WORKER_INIT_FAILED') mostWorkers = workers.length;
    else for (const fail of failureHandlers.values()) fail(error);
  });
  worker.unref();
  workers.push(worker);
}

/** Up to `count` workers. No result depends on how many there are. */
function enlist(count: number): Worker[] {
  if (workers.length === 0) mostWorkers = roomForWorkers();
  try {
    while (workers.length < Math.min(count, mostWorkers)) addWorker();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_INIT_FAILED') throw error;
    mostWorkers = workers.length;
  }
  return workers.slice(0, count);
}

export function hasWorkers(): boolean {
  return workers.length > 0;
}

function retireWhenIdle(): void {
  clearTimeout(retirement);
  retirement = setTimeout(() => {
    if (failureHandlers.size > 0) return;
    for (const worker of workers.splice(0)) void worker.terminate();
  }, IDLE_MILLISECONDS).unref();
}

/** Lets workers start, and load the first kernel, while this thread prepares their work. */
export function startWorkers(count: number, location: string): void {
  for (const worker of enlist(count)) worker.postMessage(location);
  retireWhenIdle();
}

/** Asks `count` workers to help with a job. Returns the function to call when it is over. */
export function recruit(job: Job, count: number, onFailure: (error: unknown) => void): () => void {
  for (const worker of enlist(count)) worker.postMessage(job);
  failureHandlers.set(job.id, onFailure);
  return () => {
    failureHandlers.delete(job.id);
    retireWhenIdle();
  };
}
