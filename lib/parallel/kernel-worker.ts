// The program of a worker thread: it helps with each job that it is sent. Text locates a kernel to load early.
import { createRequire } from 'node:module';
import { parentPort } from 'node:worker_threads';

import { type Job, type Kernel, type KernelOutput, NEXT_ITEM, runBlock } from './kernel.js';

export interface JobFailure {
  readonly id: number;
  readonly error: unknown;
}

const load = createRequire(__filename);

function kernelAt(location: string): Kernel<unknown, KernelOutput> {
  const [module, name] = location.split('#');
  return (load(`../${module}`) as Record<string, Kernel<unknown, KernelOutput>>)[name];
}

function help(job: Job): void {
  if (Atomics.load(job.counters, NEXT_ITEM) >= job.items) return;
  const runItem = kernelAt(job.location).prepare(job.input, job.output);
  while (runBlock(job, runItem));
}

parentPort?.on('message', (job: Job | string) => {
  if (typeof job === 'string') {
    kernelAt(job);
    return;
  }
  try {
    help(job);
  } catch (error) {
    parentPort?.postMessage({ id: job.id, error } satisfies JobFailure);
  }
});
