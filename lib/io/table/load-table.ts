import { invalidInput, TallyseqError, type Warning } from '../../errors.js';
import {
  readToEnd,
  type TextFileOptions,
  type WholeText,
  wholeText,
  withInput,
} from '../text-file.js';
import { tabSeparated } from './tab-separated.js';
import type * as ReadSheet from '../xlsx/read-sheet.js';

export interface LoadOptions extends TextFileOptions {
  /** Of a workbook: a sheet's name, or its number from 1. The default is the first table. */
  readonly sheet?: string | number;
  /** Whether an HDF5 file is passed on as it is, rather than refused. */
  readonly takesHdf5?: boolean;
}

/** A file of any supported kind, turned into delimited UTF-8 so that one parser reads them all. */
export interface LoadedTable extends WholeText {
  readonly format: 'text' | 'xlsx' | 'json' | 'hdf5';
  readonly sheet?: string;
  /** Set if the file is a JSON object, which is no table: `bytes` is then empty. */
  readonly document?: Readonly<Record<string, unknown>>;
}

function parseJson(file: string, bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch (cause) {
    const message =
      `${file} starts as JSON, but is cut short, damaged or over 512 MB ` +
      `(${(cause as Error).message}). Export it again.`;
    throw new TallyseqError('INPUT_DAMAGED', message, { cause });
  }
}

function rowsOfRecords(file: string, records: readonly unknown[]): string[][] {
  const names = new Set<string>();
  const objects = records.map((record, at) => {
    if (typeof record !== 'object' || record === null || Array.isArray(record)) {
      throw invalidInput(`${file}, record ${at + 1}: a JSON table must be a list of objects.`);
    }
    for (const name of Object.keys(record)) names.add(name);
    return record as Record<string, unknown>;
  });
  const header = [...names];
  const textOf = (value: unknown): string =>
    typeof value === 'string' ? value : JSON.stringify(value ?? undefined) || 'NA';
  const rows = objects.map((record) => header.map((name) => textOf(record[name])));
  return [header, ...rows];
}

async function loadText(text: WholeText, signal: AbortSignal | undefined): Promise<LoadedTable> {
  const { file, bytes } = text;
  if (!/^\s*(\[\s*[{\]]|\{\s*")/.test(bytes.toString('latin1', 0, 200))) {
    return { ...text, format: 'text' };
  }
  const parsed = parseJson(file, bytes);
  // JSON shows by its brackets that it is whole.
  const warnings = text.warnings.filter(({ code }) => code !== 'NO_FINAL_LINE_BREAK');
  if (Array.isArray(parsed)) {
    const rows = await tabSeparated(rowsOfRecords(file, parsed), signal);
    return { file, format: 'json', bytes: rows, warnings };
  }
  const document = parsed as Record<string, unknown>;
  return { file, format: 'json', bytes: Buffer.alloc(0), document, warnings };
}

export function loadTable(path: string, options: LoadOptions): Promise<LoadedTable> {
  return withInput(path, options, async (input) => {
    const { file, head } = input;
    const magic = head.toString('latin1', 0, 4);
    if (options.takesHdf5 && magic === '\x89HDF')
      return { file, format: 'hdf5', bytes: await readToEnd(input), warnings: [] };
    if (magic !== 'PK\x03\x04') {
      return loadText(await wholeText(input, options), options.signal);
    }
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- zlib is slow to load
    const { readSheet } = require('../xlsx/read-sheet.js') as typeof ReadSheet;
    const warnings: Warning[] = [];
    const sheet = await readSheet(file, await readToEnd(input), options, warnings);
    return { file, format: 'xlsx', ...sheet, warnings };
  });
}
