// Starts worker threads within the limits that `ulimit` or a cluster's scheduler has set. V8 ends the
// whole process if a worker cannot reserve its memory, so the room has to be known beforehand.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker, type WorkerOptions } from 'node:worker_threads';

import { PACKAGE_ROOT } from '../package-root.js';

const MEBIBYTE = 2 ** 20;
/** V8's default reserves 512 MiB of address space for each worker's compiled code. */
const CODE_MEBIBYTES = 32;

function memoryInUse(field: string): number {
  const status = readFileSync('/proc/self/status', 'latin1');
  return 1024 * Number(new RegExp(`^${field}:\\s*(\\d+)`, 'm').exec(status)?.[1]);
}

/** By its name in /proc/self/limits. `spare` is what Node's own threads and files may yet take. */
const RESOURCES = {
  'address space': {
    inUse: () => memoryInUse('VmSize'),
    spare: 512 * MEBIBYTE,
    perWorker: 192 * MEBIBYTE,
  },
  'data size': { inUse: () => memoryInUse('VmData'), spare: 0, perWorker: 64 * MEBIBYTE },
  'open files': { inUse: () => readdirSync('/proc/self/fd').length, spare: 8, perWorker: 5 },
};

/** How many more workers fit. They get half of what is free, and the data the other half. */
export function roomForWorkers(): number {
  try {
    const limits = readFileSync('/proc/self/limits', 'latin1');
    const rooms = Object.entries(RESOURCES).map(([name, { inUse, spare, perWorker }]) => {
      const limit = new RegExp(`^Max ${name} +(\\d+)`, 'm').exec(limits)?.[1];
      return limit ? (Number(limit) - inUse() - spare) / 2 / perWorker : Infinity;
    });
    return Math.max(0, Math.floor(Math.min(...rooms)));
  } catch (error) {
    // Only Linux has /proc. Any other failure means that no file can be opened.
    return (error as NodeJS.ErrnoException).code === 'ENOENT' ? Infinity : 0;
  }
}

/** `module` is a path under lib. */
export function startWorker(module: string, options: WorkerOptions = {}): Worker {
  return new Worker(join(PACKAGE_ROOT, 'dist/lib', module), {
    ...options,
    // The caller's own flags, such as --input-type or a loader, are not meant for this program.
    execArgv: [],
    resourceLimits: { codeRangeSizeMb: CODE_MEBIBYTES, ...options.resourceLimits },
  });
}
