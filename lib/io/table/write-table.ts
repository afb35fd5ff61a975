import { invalidOption, TallyseqError } from '../../errors.js';
import { listed } from '../../wording.js';
import type { AtomicOutputs, Chunks } from '../atomic-outputs.js';
import { checkExtension } from '../extensions.js';
import { workbookChunks } from '../xlsx/write-sheet.js';
import type { TableColumn, TableParts } from './columns.js';
import { delimitedChunks } from './write-delimited.js';
import { jsonChunks } from './write-json.js';
import type * as Gzip from '../gzip.js';

export type { TableCell, TableColumn } from './columns.js';

export const TABLE_FORMATS = ['tsv', 'csv', 'json', 'xlsx'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

export interface WriteTableOptions {
  /** The default follows the path's extension, and is otherwise `tsv`. */
  readonly format?: TableFormat;
  /** Significant digits of fractions in TSV and CSV, 7 to 15; the default is 10. */
  readonly digits?: number;
  /** The name of the sheet in xlsx. */
  readonly sheet?: string;
}

/** The one of `formats` that a path gets. Call it before the work, since it refuses names such as `.xls`. */
export function formatAmong<Format extends string>(
  formats: readonly Format[],
  path: string,
): Format {
  const endings = listed(formats.map((format) => `.${format}`)).replace(' and ', ' or ');
  const remedy = `End its name in ${endings}, with or without .gz, or give --format.`;
  const extension = checkExtension(path, formats, remedy);
  return formats.find((each) => each === extension) ?? formats[0];
}

export function tableFormatOf(path: string, format?: TableFormat): TableFormat {
  return format ?? formatAmong(TABLE_FORMATS, path);
}

/** Drafts `path`, and compresses it if its name ends in `.gz`. */
export function writeChunks(outputs: AtomicOutputs, path: string, chunks: Chunks): Promise<void> {
  if (!/\.gz$/i.test(path)) return outputs.write(path, chunks);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- zlib is slow to load
  const { gzipChunks } = require('../gzip.js') as typeof Gzip;
  return outputs.write(path, gzipChunks(chunks));
}

function* checked(path: string, format: TableFormat, parts: TableParts): TableParts {
  for (const columns of parts) {
    const rows = columns.at(0)?.values.length;
    if (rows === undefined || columns.some(({ values }) => values.length !== rows)) {
      throw new TallyseqError(
        'INTERNAL',
        `The columns of ${path} are missing or differ in length.`,
      );
    }
    const names = format === 'json' ? columns.map(({ name }) => name) : [];
    const repeated = names.find((name, at) => names.indexOf(name) !== at);
    if (repeated !== undefined) {
      throw invalidOption(`${path} cannot hold two columns named '${repeated}'. Rename one.`);
    }
    yield columns;
  }
}

/** Like {@link writeTable}, for rows that are made a run at a time. */
export async function writeTableParts(
  outputs: AtomicOutputs,
  path: string,
  parts: TableParts,
  { format: chosen, digits = 10, sheet = 'Table' }: WriteTableOptions = {},
): Promise<void> {
  const format = tableFormatOf(path, chosen);
  const table = checked(path, format, parts);
  let chunks: Chunks;
  if (format === 'xlsx') {
    chunks = workbookChunks(path, sheet, table);
  } else if (format === 'json') {
    chunks = jsonChunks(table);
  } else {
    chunks = delimitedChunks(table, format === 'csv' ? ',' : '\t', digits);
  }
  await writeChunks(outputs, path, chunks);
}

/**
 * Drafts a table. A missing value is `NA` in TSV and CSV, `null` in JSON and an empty cell in xlsx.
 * Text never becomes a formula, and `readTable` gives it back unchanged.
 */
export function writeTable(
  outputs: AtomicOutputs,
  path: string,
  columns: readonly TableColumn[],
  options: WriteTableOptions = {},
): Promise<void> {
  return writeTableParts(outputs, path, [columns], options);
}
