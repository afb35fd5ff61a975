import { invalidInput, invalidOption, TallyseqError, type Warning } from '../../errors.js';
import { areRowNumbers, headsRowNames } from '../../io/table/row-numbers.js';
import { plainHeading } from '../../matrix/column-names.js';
import { type Cell, freezeMetadata, type Metadata } from '../../matrix/metadata.js';
import { listed } from '../../wording.js';
import { choices } from '../suggestions.js';

/** A table with a row for each sample. Which column names them is settled when it is used. */
export interface SampleSheet {
  /** As messages name it. */
  readonly file: string;
  /** By column. Each cell is a number if it reads as one, and `null` if it has no value. */
  readonly cells: Metadata;
  /** The same cells as they were written, for names and paths: `1.10` is not `1.1`. */
  readonly text: Readonly<Record<string, readonly string[]>>;
  /**
   * The paths in the column `file`, resolved against the sheet's own folder. Reading this throws if
   * there is no such column, or a cell of it is empty.
   */
  readonly files: readonly string[];
  /** For messages, where each row is: `samples.csv, line 4`. */
  readonly places: readonly string[];
  readonly warnings: readonly Warning[];
}

/** The likeliest first. They are compared without case, spaces or punctuation. */
const NAME_HEADINGS = [/^samples?$/, /^samplenames?$/, /^sampleids?$/, /^(names?|id)$/];

export function unnamedColumn(position: number): string {
  return `column ${position + 1}`;
}

export function checkIsSheet(sheet: SampleSheet): void {
  const { text, places } = (sheet as Partial<SampleSheet> | undefined) ?? {};
  if (!text || !places)
    throw invalidOption('The sheet must come from await readSampleSheet(path).');
}

/** Those whose heading says that they name the samples. */
export function headedColumns({ text }: SampleSheet): string[] {
  return NAME_HEADINGS.flatMap((heading) =>
    Object.keys(text).filter((column) => heading.test(plainHeading(column))),
  );
}

/** Sorting or filtering the sheet in R leaves them out of order. */
export function rowNumberColumns({ text }: SampleSheet): string[] {
  return Object.keys(text).filter(
    (column) =>
      (column === unnamedColumn(0) || headsRowNames(column)) && areRowNumbers(text[column]),
  );
}

/**
 * The columns that may hold the samples' names, the likeliest first. The row numbers that R and
 * pandas write are not among them, since matching those would be joining by position.
 */
export function nameColumns(sheet: SampleSheet, sampleColumn: string | undefined): string[] {
  const columns = Object.keys(sheet.text);
  if (sampleColumn !== undefined) {
    if (columns.includes(sampleColumn)) return [sampleColumn];
    throw invalidOption(
      `${sheet.file} has no column '${sampleColumn}', which --sample-column (sampleColumn) names. ` +
        choices(sampleColumn, 'columns', columns),
    );
  }
  const numbered = rowNumberColumns(sheet);
  return [
    ...new Set([
      ...headedColumns(sheet),
      ...columns.filter((column) => !numbered.includes(column)),
    ]),
  ];
}

/** `samples.csv, line 2 and line 5`. */
export function placeOfRows({ file, places }: SampleSheet, rows: readonly number[]): string {
  return `${file}, ${listed(rows.map((row) => places[row].slice(places[row].lastIndexOf(', ') + 2)))}`;
}

export function repeatedName(sheet: SampleSheet, column: string, name: string): TallyseqError {
  const rows = sheet.text[column].flatMap((cell, row) => (cell === name ? [row] : []));
  return invalidInput(
    `${placeOfRows(sheet, rows)}: '${name}' is in the column '${column}' more than once. Give each ` +
      'sample one row, or name another column with --sample-column (sampleColumn).',
  );
}

/** Among words, only these are missing values: `N/A` or `null` may name a group. */
const MISSING_TEXT = /^(NA|#N\/A|<NA>)?$/;

/**
 * The sheet's columns for these rows. A column is numeric if it is so in these rows, whatever a
 * row of units or another study's rows hold. Names stay text, even if they look like numbers.
 */
export function metadataOf(
  sheet: SampleSheet,
  rows: readonly number[],
  sampleColumn: string,
): Metadata {
  const columnOf = (name: string): Cell[] => {
    const written = rows.map((row) => sheet.text[name][row]);
    if (name === sampleColumn) return written;
    const cells = rows.map((row) => sheet.cells[name][row]);
    if (cells.every((cell) => typeof cell !== 'string')) return cells;
    return written.map((text) => (MISSING_TEXT.test(text) ? null : text));
  };
  const columns = Object.keys(sheet.text).map((name) => [name, columnOf(name)] as const);
  return freezeMetadata(Object.fromEntries(columns), rows.length, 'samples');
}
