import { TallyseqError, type Warning } from '../../errors.js';
import { recogniseBinary } from '../binary-formats.js';
import { noFinalLineBreak } from '../cut-files.js';
import { inputName, readWholeFile } from '../whole-file.js';
import type * as ReadSheet from '../xlsx/read-sheet.js';
import { tabSeparated } from './cell-text.js';
import { decodeTable } from './decode.js';

export interface LoadOptions {
  /** What the file should be, for messages: "a sample sheet". */
  readonly expected: string;
  /** Of a workbook: a sheet's name, or its number from 1. The default is the first table. */
  readonly sheet?: string | number;
  /** The code page of text that is neither UTF-8 nor UTF-16. The default is Windows-1252. */
  readonly encoding?: string;
  readonly signal?: AbortSignal;
}

/** A file of any supported kind, turned into delimited UTF-8 so that one parser reads them all. */
export interface LoadedTable {
  /** As messages name it. */
  readonly file: string;
  readonly format: 'text' | 'xlsx' | 'json';
  readonly bytes: Buffer;
  readonly sheet?: string;
  /** Set if the file is a JSON object, which is no table: `bytes` is then empty. */
  readonly document?: Readonly<Record<string, unknown>>;
  readonly warnings: Warning[];
}

const LF = 0x0a;

export function countLines(bytes: Buffer): number {
  let lines = 0;
  for (let at = 0; at < bytes.length; at = bytes.indexOf(LF, at) + 1 || bytes.length) lines++;
  return lines;
}

export function invalidTable(message: string): TallyseqError {
  return new TallyseqError('INPUT_INVALID', message);
}

function refuseOtherFormats(file: string, head: Buffer, expected: string): void {
  const start = head.toString('latin1', 0, 200);
  const saveAs = 'Save it as xlsx without a password, or as CSV.';
  const other = (
    [
      [/^\xd0\xcf.\xe0/, 'an Excel 97-2003 or password-protected workbook', saveAs],
      [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i, 'a web page or XML', saveAs],
      [/^\x89HDF/, 'an HDF5 file', "Of kallisto's output, give abundance.tsv."],
      [/^(RD[XA]\d\n|X\n\0)/, 'saved by R', 'Export it with write.csv.'],
      [/^%%MatrixMarket/, 'a Matrix Market file', 'Export it as a table of genes by samples.'],
      [/^%PDF/, 'a PDF file', saveAs],
    ] as const
  ).find(([magic]) => magic.test(start));
  const found = other ? { kind: other[1], remedy: other[2] } : recogniseBinary(head);
  if (found) throw invalidTable(`${file} is ${found.kind}, not ${expected}. ${found.remedy}`);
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
      throw invalidTable(`${file}, record ${at + 1}: a JSON table must be a list of objects.`);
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

export async function loadTable(path: string, options: LoadOptions): Promise<LoadedTable> {
  const file = inputName(path);
  const raw = await readWholeFile(path, options.signal);
  const warnings: Warning[] = [];
  if (raw.toString('latin1', 0, 4) === 'PK\x03\x04') {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- zlib is slow to load
    const { readSheet } = require('../xlsx/read-sheet.js') as typeof ReadSheet;
    return { file, format: 'xlsx', ...(await readSheet(file, raw, options, warnings)), warnings };
  }
  refuseOtherFormats(file, raw, options.expected);
  const bytes = decodeTable(file, raw, options.encoding, warnings);
  if (!/^\s*(\[\s*[{\]]|\{\s*")/.test(bytes.toString('latin1', 0, 200))) {
    if (bytes.length > 0 && bytes.at(-1) !== LF) {
      warnings.push(noFinalLineBreak(file, countLines(bytes)));
    }
    return { file, format: 'text', bytes, warnings };
  }
  const parsed = parseJson(file, bytes);
  if (Array.isArray(parsed)) {
    const text = await tabSeparated(rowsOfRecords(file, parsed), options.signal);
    return { file, format: 'json', bytes: text, warnings };
  }
  const document = parsed as Record<string, unknown>;
  return { file, format: 'json', bytes: Buffer.alloc(0), document, warnings };
}
