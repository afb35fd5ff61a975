import { takeTurns } from '../take-turns.js';
import { lineTooLong, MAX_LINE_BYTES } from './line-chunks.js';

const LF = 0x0a;
const LINES_PER_TURN = 256;

/** Where the line after the one at `at` starts. Without a last line feed, that is past the end. */
export function nextLine(bytes: Buffer, at: number): number {
  return bytes.indexOf(LF, at) + 1 || bytes.length + 1;
}

export function countLines(bytes: Buffer): number {
  let lines = 0;
  for (let at = 0; at < bytes.length; at = nextLine(bytes, at)) lines++;
  return lines;
}

/** The UTF-8 line in bytes [start, lineFeed), without its carriage return and byte-order mark. */
export function decodeLine(bytes: Buffer, start: number, lineFeed: number): string {
  const line = bytes.toString('utf8', start, lineFeed).replace(/^\uFEFF/, '');
  return line.endsWith('\r') ? line.replace(/\r\r?$/, '') : line;
}

/** Visits the lines of UTF-8 text that are not blank, with their numbers from 1. */
export async function visitLines(
  { file, bytes }: { readonly file: string; readonly bytes: Buffer },
  signal: AbortSignal | undefined,
  visit: (line: string, number: number, isUnterminated: boolean) => void,
): Promise<void> {
  const pause = takeTurns(signal);
  for (let start = 0, number = 1; start < bytes.length; number++) {
    const end = nextLine(bytes, start) - 1;
    if (end - start > MAX_LINE_BYTES) throw lineTooLong().at(file, number);
    const line = decodeLine(bytes, start, end);
    if (/\S/.test(line)) visit(line, number, end === bytes.length);
    if (number % LINES_PER_TURN === 0) await pause();
    start = end + 1;
  }
}

/** Splits a line at a delimiter, undoing the quoting of spreadsheets and R. */
export function splitDelimited(line: string, delimiter: string): string[] {
  const fields: string[] = [];
  const quoted = delimiter === ' ' ? /"([^"]*(?:""[^"]*)*)"/y : / *"([^"]*(?:""[^"]*)*)" */y;
  for (let start = 0; start <= line.length;) {
    quoted.lastIndex = start;
    const match = quoted.exec(line);
    let end = quoted.lastIndex;
    if (match && (end === line.length || line[end] === delimiter)) {
      fields.push(match[1].replaceAll('""', '"'));
    } else {
      end = line.indexOf(delimiter, start);
      if (end < 0) end = line.length;
      fields.push(line.slice(start, end));
    }
    start = end + 1;
  }
  return fields;
}
