// The records of delimited text, as csv-parse reads them.
import type { CsvError, Options } from 'csv-parse/sync';

import { TallyseqError } from '../../errors.js';
import { MAX_LINE_BYTES } from '../line-chunks.js';
import { loadPackage } from '../packages.js';
import { nextLine } from '../text-lines.js';
import { cleanCell } from './cell-text.js';
import type { LoadedTable } from './load-table.js';

export interface DelimitedTable extends LoadedTable {
  /** If it is a space, a run of them counts as one. */
  readonly delimiter: string;
}

export interface Position {
  /** In bytes. It is past the end after a last record that has no line break. */
  readonly at: number;
  /** From 1. In a workbook it is the row. */
  readonly line: number;
}

export interface TableRecord extends Position {
  /** Unquoted and trimmed. */
  readonly cells: string[];
  readonly next: Position;
}

const RECORDS_AT_ONCE = 512;

/** A place in a table, for messages. */
export function placeIn({ file, format, sheet = '' }: LoadedTable, line: number): string {
  if (format === 'xlsx') return `${file}, sheet '${sheet}', row ${line}`;
  return format === 'json' ? `${file}, record ${line - 1}` : `${file}, line ${line}`;
}

/** A fault is thrown only once it is in the first record, whose line is known. */
function parseSome(table: DelimitedTable, from: Position, count: number): (string | null)[][] {
  const { bytes, delimiter } = table;
  const options: Options = {
    delimiter,
    record_delimiter: ['\r\n', '\n'],
    to: count,
    ltrim: true,
    // Quotes may be part of the text, as in `"5" end`.
    relax_quotes: true,
    relax_column_count: true,
    max_record_size: MAX_LINE_BYTES,
  };
  const { parse } = loadPackage('csv');
  try {
    const records = parse(bytes.subarray(from.at), options);
    if (delimiter !== ' ' || !records.some((cells) => cells.includes(''))) return records;
    // A run of spaces leaves empty cells. To tell them from "" takes several times as long.
    const cast: Options['cast'] = (cell, { quoting }) => (cell || quoting ? cell : null);
    return parse(bytes.subarray(from.at), { ...options, cast });
  } catch (cause) {
    const { code, records } = cause as CsvError;
    if (Number(records) > 0) return parseSome(table, from, Number(records));
    const place = placeIn(table, from.line);
    if (code === 'CSV_MAX_RECORD_SIZE') {
      const message = `${place}: the row is longer than the limit of ${MAX_LINE_BYTES >> 20} MiB. Check its quotation marks, and that this is the right file.`;
      throw new TallyseqError('LIMIT_EXCEEDED', message, { cause });
    }
    if (code !== 'CSV_QUOTE_NOT_CLOSED') throw cause;
    const message = `${place}: a quotation mark opens a cell and never closes. Remove it, or copy the file again if it was cut short.`;
    throw new TallyseqError('INPUT_DAMAGED', message, { cause });
  }
}

/** The records from a position on. It parses `ahead` of them at a time. */
export function* readRecords(
  table: DelimitedTable,
  from: Position,
  ahead = RECORDS_AT_ONCE,
): Generator<TableRecord, void> {
  const { bytes, format } = table;
  let { at, line } = from;
  while (at < bytes.length) {
    const parsed = parseSome(table, { at, line }, ahead);
    // The package makes no record of a last line of spaces.
    for (const texts of parsed.length > 0 ? parsed : [[]]) {
      const next = { at: nextLine(bytes, at), line: line + 1 };
      const cells: string[] = [];
      for (const text of texts) {
        if (text === null) continue;
        const lines = text.includes('\n') ? text.split(/\r?\n/) : undefined;
        for (let more = 1; lines && more < lines.length; more++) {
          next.at = nextLine(bytes, next.at);
          if (format === 'text') next.line++;
        }
        const cell = lines?.join('\n') ?? text;
        // The package keeps the quotes of a cell that has spaces after them.
        cells.push(cleanCell(cell.startsWith('"') ? cell.replace(/^"(.*)"\s+$/s, '$1') : cell));
      }
      yield { cells: cells.length > 0 ? cells : [''], at, line, next };
      ({ at, line } = next);
    }
  }
}
