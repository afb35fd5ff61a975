import { fstatSync, statSync, writeSync } from 'node:fs';
import type * as Tty from 'node:tty';

import type { Warning } from '../errors.js';

const STDOUT = 1;
const STDERR = 2;
/** The same thing said of many files is cut to this many. */
const MOST_OF_A_KIND = 3;

export function isTerminal(descriptor: number): boolean {
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isCharacterDevice() || stats.rdev === statSync('/dev/null').rdev) return false;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load
    return (require('node:tty') as typeof Tty).isatty(descriptor);
  } catch {
    return false;
  }
}

/** Keeps control codes in names away from the terminal. */
export function printable(text: string): string {
  return text.replace(/[^ -~\xa0-\uffff]/g, ' ');
}

/** Setting up process.stderr takes several milliseconds, and it throws if its reader has gone. */
function writeDirectly(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      // Counting goes on when nobody is listening.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
    }
  }
}

export function writeToStderr(text: string): void {
  writeDirectly(STDERR, text);
}

/** For help, which a reader may leave unread. */
export function writeToStdout(text: string): void {
  writeDirectly(STDOUT, text);
}

export function printLines(lines: readonly string[]): void {
  writeToStderr(lines.map((line) => `${printable(line)}\n`).join(''));
}

export function printError(message: string): void {
  printLines(`error: ${message}`.split('\n'));
}

export function printWarnings(
  warnings: readonly Warning[],
  { quiet, verbose }: { readonly quiet?: boolean; readonly verbose?: boolean },
): void {
  const byCode = new Map<string, Set<string>>();
  for (const { code, level, message } of warnings) {
    if (quiet && level === 'notice') continue;
    byCode.set(code, (byCode.get(code) ?? new Set<string>()).add(`${level}: ${message}`));
  }
  for (const [code, messages] of byCode) {
    // Each file's fractions are a result rather than a repetition.
    const showsAll =
      Boolean(verbose) || code.startsWith('STRAND_') || messages.size <= MOST_OF_A_KIND;
    const [first] = messages;
    const more = `  The same goes for ${messages.size - 1} more files; --verbose lists them.`;
    printLines(showsAll ? [...messages] : [first, more]);
  }
}
