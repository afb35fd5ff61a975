import { LineError } from '../io/line-chunks.js';
import { splitDelimited } from '../io/text-lines.js';
import { excerpt } from '../wording.js';
import { Strand } from './annotation.js';
import { ODD_STRAND } from './row-log.js';

const TAB = 0x09;
const SPACE = 0x20;
const QUOTE = 0x22;
const ZERO = 0x30;
/** Any number of this many digits is exact as a double. */
const MAX_DIGITS = 15;

/** The value of a run of digits, or -1 if the bytes are anything else. */
function parseDigits(bytes: Uint8Array, start: number, end: number): number {
  if (start === end || end - start > MAX_DIGITS) return -1;
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/**
 * Reads a position as people's tools write it, or returns -1. R's `1e+05` and pandas' `100.0` are
 * exact. A spreadsheet's `1.23E+08` is rounded and `1.000` may be a thousand, so those are refused.
 */
export function parsePosition(text: string): number {
  const match = /^\s*\+?(\d+)(?:\.(\d+))?(?:([eE])\+?(\d+))?\s*$/.exec(text);
  if (!match) return -1;
  const [, whole = '', decimals = '', letter, exponent] = match as (string | undefined)[];
  if (letter === 'E' && decimals.length < Number(exponent)) return -1;
  if (!letter && whole.length <= 3 && decimals.length === 3) return -1;
  const value = Number(text);
  return Number.isInteger(value) && value < 10 ** MAX_DIGITS ? value : -1;
}

export function requirePosition(text: string, role: 'start' | 'end'): number {
  const position = parsePosition(text);
  if (position >= 0) return position;
  throw new LineError(
    'INPUT_INVALID',
    `the ${role} ${excerpt(text)} is not a position. Write it as plain digits, ` +
      `at most ${MAX_DIGITS}, and check that the columns fit the format (-F).`,
  );
}

export function startAfterEnd(start: number, end: number): LineError {
  return new LineError(
    'INPUT_INVALID',
    `the start ${start} is after the end ${end}. Put the smaller position first, on either strand.`,
  );
}

/** The strand of each one-character column. */
export const STRAND_OF_BYTE = new Uint8Array(256).fill(ODD_STRAND);
STRAND_OF_BYTE['+'.charCodeAt(0)] = Strand.Forward;
STRAND_OF_BYTE['-'.charCodeAt(0)] = Strand.Reverse;
// BioMart writes the strands as 1 and -1.
STRAND_OF_BYTE['1'.charCodeAt(0)] = Strand.Forward;
for (const unknown of '.?*') STRAND_OF_BYTE[unknown.charCodeAt(0)] = Strand.Unknown;

/** Like featureCounts, goes by the first character, so `-1` is reverse. */
export function parseStrand(text: string): number {
  const trimmed = text.trim();
  // A longer number is more likely a score in the wrong column.
  if (/^1./.test(trimmed)) return ODD_STRAND;
  return trimmed === '' ? Strand.Unknown : STRAND_OF_BYTE[Math.min(trimmed.charCodeAt(0), 255)];
}

/** Finds the tab-separated columns of a line without copying them. */
export class Columns {
  count = 0;
  /** Column `n` is bytes [starts[n], starts[n + 1] - 1). */
  private readonly starts: Int32Array;
  private bytes: Buffer = Buffer.alloc(0);

  constructor(private readonly maxCount: number) {
    this.starts = new Int32Array(maxCount + 1);
  }

  split(bytes: Buffer, start: number, end: number): void {
    const { starts, maxCount } = this;
    let count = 0;
    starts[0] = start;
    for (let at = start; at <= end && count < maxCount; at++) {
      if (at === end || bytes[at] === TAB) starts[++count] = at + 1;
    }
    this.bytes = bytes;
    this.count = count;
  }

  start(column: number): number {
    return this.starts[column];
  }

  end(column: number): number {
    return this.starts[column + 1] - 1;
  }

  /** -1 if the column is absent or is not plain digits. */
  digits(column: number): number {
    return column < this.count ? parseDigits(this.bytes, this.start(column), this.end(column)) : -1;
  }

  /** Whether the column is filled, and free of quotes and padding. */
  isBare(column: number): boolean {
    const { bytes } = this;
    const start = this.start(column);
    const end = this.end(column);
    return start < end && bytes[start] > SPACE && bytes[start] !== QUOTE && bytes[end - 1] > SPACE;
  }

  /** -1 if the column is absent or is not one character. */
  singleByte(column: number): number {
    const isSingle = column < this.count && this.end(column) - this.start(column) === 1;
    return isSingle ? this.bytes[this.start(column)] : -1;
  }
}

/** Whether the column at `startColumn` and the next are titled as a start and an end. */
export function isHeader(fields: readonly string[], startColumn: number): boolean {
  return (
    fields.length > startColumn + 1 &&
    /start|begin|from/i.test(fields[startColumn]) &&
    /end|stop|to/i.test(fields[startColumn + 1])
  );
}

/** Whether the column at `startColumn` and the next hold positions or their titles. */
export function hasInterval(fields: readonly string[], startColumn: number): boolean {
  const interval = fields.slice(startColumn, startColumn + 2);
  const positions = interval.filter((field) => parsePosition(field) >= 0);
  return positions.length === 2 || isHeader(fields, startColumn);
}

/**
 * Splits a SAF or BED line that is not in the usual form: quoted, separated by commas, semicolons
 * or spaces, or with runs of tabs. It takes the first reading with an interval at `startColumn`.
 */
export function splitLoosely(line: string, startColumn: number): string[] {
  const isFilled = (field: string): boolean => field !== '';
  const byTabs = splitDelimited(line, '\t');
  if (hasInterval(byTabs, startColumn)) return byTabs;
  const filled = byTabs.filter(isFilled);
  if (hasInterval(filled, startColumn)) return filled;
  if (filled.length > startColumn + 1) return byTabs;
  for (const delimiter of ',;') {
    const fields = splitDelimited(line, delimiter);
    if (hasInterval(fields, startColumn)) return fields;
  }
  const words = splitDelimited(line.replaceAll('\t', ' '), ' ').filter(isFilled);
  return hasInterval(words, startColumn) ? words : byTabs;
}
