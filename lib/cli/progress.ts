import type { Command } from 'commander';

import type { Progress } from '../counting/options.js';
import type { StageProgress } from '../parallel/run-kernel.js';
import { grouped } from '../wording.js';
import { declaredValues } from './declared-flags.js';
import { REPORTING_OPTIONS } from './reporting.js';
import { isTerminal, printLines, writeToStderr } from './terminal.js';

const BAR_WIDTH = 20;
const CLEAR_LINE = '\r\x1b[K';
/** For logs, where every line stays. */
const SECONDS_BETWEEN_LINES = 5;
/** Most analyses are over before a bar could be read. */
const SECONDS_BEFORE_BAR = 0.5;

/** How far the work has come, if that is known, and the words for it. */
type Status = readonly [share: number | undefined, text: string];

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

function ofCounting(progress: Progress, seconds: number): Status {
  const { bytesRead, totalBytes, recordsRead, filesDone, totalFiles } = progress;
  const share = totalBytes ? Math.min(1, bytesRead / totalBytes) : undefined;
  const parts = [
    share !== undefined && `${Math.floor(share * 100)}%`,
    `${grouped(recordsRead)} records`,
    `${(recordsRead / seconds / 1e6).toFixed(1)} M/s`,
    share && filesDone < totalFiles && `${duration((seconds * (1 - share)) / share)} left`,
    totalFiles > 1 && `${filesDone}/${totalFiles} files`,
  ];
  return [share, parts.filter(Boolean).join('  ')];
}

function ofStage({ stage, done, total }: StageProgress): Status {
  return [done / (total || 1), `${stage}: ${Math.floor((100 * done) / (total || 1))}%`];
}

function bar(share: number | undefined): string {
  if (share === undefined) return '';
  return `[${'#'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-')}] `;
}

function redraw(line: string): void {
  // A line that wraps could not be redrawn.
  writeToStderr(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
}

/**
 * Shows the progress of `work` on stderr: a bar on a terminal, and rare lines otherwise. A
 * terminal shows `opening` until there is any.
 */
export async function withProgress<Result>(
  command: Command,
  work: (onProgress?: (progress: Progress | StageProgress) => void) => Promise<Result>,
  opening = '',
): Promise<Result> {
  if (declaredValues(command, REPORTING_OPTIONS).quiet) return work();
  const drawsBar = isTerminal(2) && process.env.TERM !== 'dumb';
  const started = process.uptime();
  let next = started + (drawsBar ? SECONDS_BEFORE_BAR : SECONDS_BETWEEN_LINES);
  if (drawsBar) redraw(opening);
  try {
    return await work((progress) => {
      const now = process.uptime();
      const isCounting = 'recordsRead' in progress;
      const isUrgent = isCounting && (drawsBar || progress.filesDone === progress.totalFiles);
      if (now < next && !isUrgent) return;
      const [share, text] = isCounting ? ofCounting(progress, now - started) : ofStage(progress);
      if (drawsBar) redraw(bar(share) + text);
      else printLines([isCounting ? `Counting: ${text}` : text]);
      next = drawsBar ? now : now + SECONDS_BETWEEN_LINES;
    });
  } finally {
    if (drawsBar) redraw('');
  }
}
