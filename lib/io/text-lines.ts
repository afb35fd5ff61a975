import { type LineChunk, LineError } from './line-chunks.js';
import { decodeText } from './text-encoding.js';
import { type TextFileOptions, withTextFile } from './text-file.js';

/** The lines of a chunk as strings, without line ends and byte-order marks. */
export function* decodeLines({ bytes, end }: LineChunk): Generator<string, void> {
  for (let start = 0; start < end;) {
    const lineFeed = bytes.indexOf(0x0a, start);
    yield decodeText(bytes.subarray(start, lineFeed)).replace(/^\uFEFF|\r\r?$/g, '');
    start = lineFeed + 1;
  }
}

/** Reads a small text file line by line. A {@link LineError} from `visit` gets its place added. */
export function forEachLine(
  path: string,
  options: TextFileOptions,
  visit: (line: string) => void,
): Promise<void> {
  return withTextFile(path, options, async ({ chunks }) => {
    let lineNumber = 1;
    try {
      for await (const chunk of chunks) {
        for (const line of decodeLines(chunk)) {
          visit(line);
          lineNumber++;
        }
      }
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
