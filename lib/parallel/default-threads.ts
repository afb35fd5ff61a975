import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

import { inGroup, wholeNumber } from '../option-kinds.js';

export const THREADS_OPTION = inGroup('Running', {
  threads: {
    flag: '-T, --threads <threads>',
    kind: wholeNumber(1, 1024),
    help: 'Default: the cores available to the process, up to 16.',
  },
});

/** Beyond this, storage rarely keeps up, and a shared machine would be crowded for little gain. */
const MOST_BY_DEFAULT = 16;

/** A container's CPU quota, which Node 20 does not take into account. */
function quotaInCores(): number {
  try {
    const [quota, period] = readFileSync('/sys/fs/cgroup/cpu.max', 'latin1').split(' ').map(Number);
    return Math.ceil(quota / period) || Infinity;
  } catch {
    return Infinity;
  }
}

export function defaultThreads(): number {
  return Math.min(availableParallelism(), quotaInCores(), MOST_BY_DEFAULT);
}
