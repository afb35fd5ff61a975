import { invalidInput } from '../../errors.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { identifies } from '../../tables/evidence.js';
import { means } from '../../tables/headings.js';
import type { SampleTable } from '../design.js';
import { LIST_OPTIONS, type ListSamplesOptions } from './options.js';
import { metadataOf, rowsOfSameName } from './sample-rows.js';
import {
  checkIsSheet,
  chooseInSheet,
  namesRole,
  type SampleSheet,
  saysNames,
} from './sample-sheet.js';

export interface ListedSamples extends SampleTable {
  /** The column that `sampleNames` come from. */
  readonly sampleColumn: string;
  /** For each sample, its rows of the sheet, from 0. It has several if they are lanes. */
  readonly rows: readonly (readonly number[])[];
}

function chooseNames(sheet: SampleSheet, given: string | undefined): string {
  // Repeats are lanes only under a heading that promises names. Elsewhere they are groups.
  const role = namesRole(sheet, [
    (column) => (means(column.heading, 'sample') || identifies(column)) && saysNames(column),
    (column) => identifies(column) && 2 ** -Math.min(column.at, 999),
  ]);
  const column = chooseInSheet(sheet, role, given);
  if (column !== undefined) return column;
  throw invalidInput(
    `${sheet.file} has no column headed 'sample', and none with a different name in every row. ` +
      'Add one, or name it with --sample-column (sampleColumn).',
  );
}

/**
 * A sheet's samples in its own order, to make a design before there are counts. The names are in
 * the column headed `sample`, `sample_name`, `sample_id`, `name` or `id`, or else in the first that
 * differs in every row. Rows with the same name are one sample.
 */
export function listSamples(sheet: SampleSheet, options: ListSamplesOptions = {}): ListedSamples {
  checkIsSheet(sheet);
  checkDeclaredOptions(options, LIST_OPTIONS);
  const sampleColumn = chooseNames(sheet, options.sampleColumn);
  const names = sheet.text[sampleColumn];
  if (names.includes('')) {
    throw invalidInput(
      `${sheet.places[names.indexOf('')]}: the column '${sampleColumn}' is empty. Name the sample, or remove the row.`,
    );
  }
  const rows = [...new Set(rowsOfSameName(names))];
  const sampleNames = rows.map(([row]) => names[row]);
  return { sampleNames, samples: metadataOf(sheet, rows, sampleColumn), sampleColumn, rows };
}
