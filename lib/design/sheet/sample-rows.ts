// A sample may have several rows, one for each lane or file. It has the values on which they agree.
import { positionsByKey } from '../../lists-by-key.js';
import { type Cell, freezeMetadata, type Metadata } from '../../matrix/metadata.js';
import { counted, excerpt, grouped, quoted } from '../../wording.js';
import { whyUnusable } from '../unusable-columns.js';
import { placeOfRows, type SampleSheet } from './sample-sheet.js';

/** Among words, only these are missing values: `N/A` or `null` may name a group. */
const MISSING_TEXT = /^(NA|#N\/A|<NA>)?$/;

/** For each row, all the rows that have its name. A row without a name stands alone. */
export function rowsOfSameName(names: readonly string[]): number[][] {
  const keys = names.map((name, row) => name.normalize() || row);
  const rows = positionsByKey(keys);
  return keys.map((key) => rows.get(key) ?? []);
}

/** A column is numeric if it is so in these rows, whatever a row of units or another study's hold. */
function cellsIn(
  sheet: SampleSheet,
  name: string,
  samples: readonly (readonly number[])[],
): Cell[][] {
  const cells = samples.map((rows) => rows.map((row) => sheet.cells[name][row]));
  if (cells.flat().every((cell) => typeof cell !== 'string')) return cells;
  const textOf = (row: number): string => sheet.text[name][row];
  return samples.map((rows) =>
    rows.map((row) => (MISSING_TEXT.test(textOf(row)) ? null : textOf(row))),
  );
}

/** The sheet's columns, for samples that each have these rows. Names stay text, even if they are numbers. */
export function metadataOf(
  sheet: SampleSheet,
  samples: readonly (readonly number[])[],
  sampleColumn: string,
): Metadata {
  const names = samples.map(([row]) => sheet.text[sampleColumn][row]);
  const columnOf = (name: string): readonly Cell[] => {
    if (name === sampleColumn) return names;
    const isRepeated = sheet.columns.filter(({ heading }) => heading === name).length > 1;
    const values = cellsIn(sheet, name, samples).map((cells) =>
      [...new Set(cells)].filter((cell) => cell !== null),
    );
    const column = Object.freeze(
      values.map((own) => (own.length === 1 && !isRepeated ? own[0] : null)),
    );
    const torn = values.findIndex(({ length }) => length > 1);
    if (isRepeated) {
      whyUnusable.set(
        column,
        `${sheet.file} has two columns named '${name}', with different values. Rename one.`,
      );
    } else if (torn >= 0) {
      whyUnusable.set(
        column,
        `${placeOfRows(sheet, samples[torn])}: the rows of '${names[torn]}' differ in '${name}' ` +
          `(${quoted(values[torn].map(String))}). Correct them or, if they are different samples, give each its own name.`,
      );
    }
    return column;
  };
  const columns = sheet.columns.map(({ name }) => [name, columnOf(name)] as const);
  return freezeMetadata(Object.fromEntries(columns), samples.length, 'samples');
}

/** For a command's summary. */
export function describeSheet(
  sheet: SampleSheet,
  samples: readonly (readonly number[])[],
  roles: readonly (readonly [column: string, label: string])[],
): string {
  const rows = samples.flat().length;
  const joined =
    rows > samples.length
      ? ` Its ${grouped(rows)} rows are ${counted(samples.length, 'sample')}.`
      : '';
  const taken = roles.map(([column, label]) => `${excerpt(column)} as ${label}`);
  return `Columns of ${sheet.file}: ${taken.join(', ')}.${joined}`;
}
