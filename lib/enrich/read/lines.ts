import { takeTurns } from '../../take-turns.js';

const LINES_PER_TURN = 256;

/** Visits the lines of UTF-8 text that are not blank, with their numbers from 1. */
export async function visitLines(
  bytes: Buffer,
  signal: AbortSignal | undefined,
  visit: (line: string, number: number, isUnterminated: boolean) => void,
): Promise<void> {
  const pause = takeTurns(signal);
  for (let start = 0, number = 1; start < bytes.length; number++) {
    const lineFeed = bytes.indexOf(0x0a, start);
    const end = lineFeed < 0 ? bytes.length : lineFeed;
    const line = bytes.toString('utf8', start, end).replace(/^\uFEFF/, '');
    if (/\S/.test(line))
      visit(line.endsWith('\r') ? line.slice(0, -1) : line, number, lineFeed < 0);
    if (number % LINES_PER_TURN === 0) await pause();
    start = end + 1;
  }
}

const HEAD_BYTES = 1 << 18;
const HEAD_LINES = 100;

/** The first lines that are not blank, from which a file's format is recognised. */
export function firstLines(bytes: Buffer): string[] {
  const lines = bytes.toString('utf8', 0, HEAD_BYTES).split(/\r?\n/, HEAD_LINES);
  return lines.filter((line) => /[^\s,;]/.test(line));
}
