import type { Warning } from '../errors.js';
import { noFinalLineBreak } from './cut-files.js';
import { LineError } from './line-chunks.js';
import { decodeText } from './text-encoding.js';
import { type TextFileOptions, withTextFile } from './text-file.js';

/** The line in bytes [start, lineFeed), without its carriage return and byte-order mark. */
export function decodeLine(bytes: Buffer, start: number, lineFeed: number): string {
  return decodeText(bytes.subarray(start, lineFeed)).replace(/^\uFEFF|\r\r?$/g, '');
}

/**
 * Reads a small text file line by line, and returns any warnings about it. A {@link LineError} from
 * `visit` gets its place added.
 */
export function forEachLine(
  path: string,
  options: TextFileOptions,
  visit: (line: string) => void,
): Promise<Warning[]> {
  return withTextFile(path, options, async ({ chunks }) => {
    let lineNumber = 1;
    try {
      for await (const { bytes, end, unterminated } of chunks) {
        for (let start = 0; start < end; lineNumber++) {
          const lineFeed = bytes.indexOf(0x0a, start);
          visit(start === lineFeed ? '' : decodeLine(bytes, start, lineFeed));
          start = lineFeed + 1;
        }
        if (unterminated) return [noFinalLineBreak(path, lineNumber - 1)];
      }
      return [];
    } catch (error) {
      throw error instanceof LineError ? error.at(path, lineNumber) : error;
    }
  });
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

/** Shortens file content for a message, and keeps control codes away from the terminal. */
export function excerpt(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `'${shown.replace(/[^ -~\xa0-\uffff]/g, ' ')}'`;
}
