import { invalidInput } from '../../errors.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import type { SampleTable } from '../design.js';
import { LIST_OPTIONS, type ListSamplesOptions } from './options.js';
import {
  checkIsSheet,
  metadataOf,
  nameColumns,
  repeatedName,
  type SampleSheet,
  unnamedColumn,
} from './sample-sheet.js';

export interface ListedSamples extends SampleTable {
  /** The column that `sampleNames` come from. */
  readonly sampleColumn: string;
}

/**
 * A sheet's samples in its own order, to make a design before there are counts. The names are in
 * the column headed `sample`, `sample_name`, `sample_id`, `name` or `id`, or else in the first.
 */
export function listSamples(sheet: SampleSheet, options: ListSamplesOptions = {}): ListedSamples {
  checkIsSheet(sheet);
  checkDeclaredOptions(options, LIST_OPTIONS);
  const [sampleColumn = unnamedColumn(0)] = nameColumns(sheet, options.sampleColumn);
  const sampleNames = sheet.text[sampleColumn];
  const seen = new Set<string>();
  sampleNames.forEach((name, row) => {
    if (name === '') {
      throw invalidInput(
        `${sheet.places[row]}: the column '${sampleColumn}' is empty. Name the sample, or remove the row.`,
      );
    }
    if (seen.has(name.normalize())) throw repeatedName(sheet, sampleColumn, name);
    seen.add(name.normalize());
  });
  const samples = metadataOf(sheet, [...sampleNames.keys()], sampleColumn);
  return { sampleNames, samples, sampleColumn };
}
