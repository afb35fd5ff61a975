// Runs whole processes and says what they cost.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const NATIVE_DIR = join(__dirname, '../native');
export const LAUNCHER = join(__dirname, '../../../bin/tallyseq.js');

/** A program and its arguments. */
export type Command = readonly string[];

export interface Cost {
  readonly wallSeconds: number;
  readonly cpuSeconds: number;
  readonly peakBytes: number;
}

export function tallyseqCount(args: readonly string[]): Command {
  return [process.execPath, LAUNCHER, 'count', '--quiet', ...args];
}

export function inflateFloorCommand(bam: string): Command {
  return [join(NATIVE_DIR, 'inflate_floor'), bam];
}

/** Runs `command` in `folder`, and throws unless it succeeds. */
export function measure(
  command: Command,
  folder: string,
  env: NodeJS.ProcessEnv = {},
): { cost: Cost; stderr: string } {
  const report = join(folder, 'cost.json');
  const { error, status, stderr } = spawnSync(join(NATIVE_DIR, 'measure'), [report, ...command], {
    cwd: folder,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (error) throw error;
  if (status !== 0) {
    throw new Error(
      `${command.join(' ')}\nfailed with status ${String(status)}:\n${stderr.slice(-2000)}`,
    );
  }
  return { cost: JSON.parse(readFileSync(report, 'utf8')) as Cost, stderr };
}

/** The cost of running the commands one after another. */
export function measureAll(commands: readonly Command[], folder: string): Cost {
  return commands
    .map((command) => measure(command, folder).cost)
    .reduce((sum, cost) => ({
      wallSeconds: sum.wallSeconds + cost.wallSeconds,
      cpuSeconds: sum.cpuSeconds + cost.cpuSeconds,
      peakBytes: Math.max(sum.peakBytes, cost.peakBytes),
    }));
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function medianCost(costs: readonly Cost[]): Cost {
  return {
    wallSeconds: median(costs.map((cost) => cost.wallSeconds)),
    cpuSeconds: median(costs.map((cost) => cost.cpuSeconds)),
    peakBytes: median(costs.map((cost) => cost.peakBytes)),
  };
}
