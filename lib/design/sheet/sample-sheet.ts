import { invalidOption, type Warning } from '../../errors.js';
import type { Metadata } from '../../matrix/metadata.js';
import { ColumnChooser, type Evidence, type Role } from '../../tables/choose-columns.js';
import type { Column } from '../../tables/columns.js';
import { plainness } from '../../tables/headings.js';
import { areRowNumbers, headsRowNames } from '../../tables/row-numbers.js';
import { listed } from '../../wording.js';

export interface SheetColumn {
  /** Its heading, unless that is empty or taken. */
  readonly name: string;
  readonly heading: string;
  /** Its place in the file, from 0. */
  readonly at: number;
}

/** A table with a row for each sample or lane. Which column names them is settled when it is used. */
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
  /** @internal The column that `files` come from. */
  readonly fileColumn: string;
  /** In the file's order. `name` is the key in `cells` and `text`. */
  readonly columns: readonly SheetColumn[];
  /** For messages, where each row is: `samples.csv, line 4`. */
  readonly places: readonly string[];
  readonly warnings: readonly Warning[];
}

export function unnamedColumn(position: number): string {
  return `column ${position + 1}`;
}

export function checkIsSheet(sheet: SampleSheet): void {
  const { text, places } = (sheet as Partial<SampleSheet> | undefined) ?? {};
  if (!text || !places)
    throw invalidOption('The sheet must come from await readSampleSheet(path).');
}

/** Those whose heading says that they name the samples. */
export function headedColumns({ columns }: SampleSheet): string[] {
  return columns
    .filter((column) => saysNames(column) > 0)
    .sort((a, b) => saysNames(b) - saysNames(a))
    .map(({ name }) => name);
}

export function saysNames({ heading }: Pick<Column, 'heading'>): number {
  return plainness(heading, 'sample') || plainness(heading, 'sampleAlias') / 8;
}

/** The name of the column that has a role. */
export function chooseInSheet(
  { file, columns, text }: Pick<SampleSheet, 'file' | 'columns' | 'text'>,
  role: Role,
  given: string | undefined,
): string | undefined {
  const grid = {
    file,
    columns: columns.map(({ name, heading, at }) => ({
      at,
      heading,
      top: text[name],
      cells: text[name],
    })),
  };
  const column = new ColumnChooser(grid, { flag: '', given: { [role.name]: given } }).optional(
    role,
  );
  return column && nameOf({ columns }, column);
}

export function nameOf({ columns }: Pick<SampleSheet, 'columns'>, { at }: Column): string {
  return columns.find((column) => column.at === at)?.name ?? '';
}

/** Matching the row numbers that R and pandas write would be joining by position. */
export function namesRole(sheet: SampleSheet, evidence: readonly Evidence[]): Role {
  const numbered = rowNumberColumns(sheet);
  return {
    name: 'sample',
    label: "the samples' names",
    flag: '--sample-column ',
    evidence,
    objection: (column) =>
      numbered.includes(nameOf(sheet, column)) ? 'holds row numbers' : undefined,
  };
}

/** Sorting or filtering the sheet in R leaves them out of order. */
export function rowNumberColumns({ text }: SampleSheet): string[] {
  return Object.keys(text).filter(
    (column) =>
      (column === unnamedColumn(0) || headsRowNames(column)) && areRowNumbers(text[column]),
  );
}

/** `samples.csv, line 2 and line 5`. */
export function placeOfRows({ file, places }: SampleSheet, rows: readonly number[]): string {
  return `${file}, ${listed(rows.map((row) => places[row].slice(places[row].lastIndexOf(', ') + 2)))}`;
}
