// The table of --cells, which says to which pseudobulk sample each cell belongs.
import { invalidInput, invalidOption, type Warning } from '../../errors.js';
import { isMissing } from '../../io/table/numbers.js';
import { readTable, type Table } from '../../io/table/read-table.js';
import { choices } from '../../suggestions.js';
import { ColumnChooser } from '../../tables/choose-columns.js';
import { type Column, gridOf } from '../../tables/columns.js';
import { headed, shareOf } from '../../tables/evidence.js';
import { means } from '../../tables/headings.js';
import { counted, excerpt, grouped, listed, someNames } from '../../wording.js';
import type { ReadCountsOptions } from '../import/options.js';
import type { Cell, Metadata } from '../metadata.js';
import { groupByName, type Groups } from '../name-lists.js';
import type { CellFolder } from './cell-folder.js';
import { CellFinder } from './find-cells.js';

export interface Pseudobulk {
  readonly sampleNames: readonly string[];
  readonly samples: Metadata;
  /** For each folder, the sample of each of its cells, or -1. */
  readonly samplesOfCells: readonly Int32Array[];
  /** Which column was taken as what. */
  readonly columns: string;
}

function groupingColumns(
  { file }: Table,
  columns: readonly Column[],
  names: readonly string[] | undefined,
): Column[] {
  const headings = columns.map(({ heading }) => heading).filter(Boolean);
  if (!names?.length)
    throw invalidOption(
      `--cells needs --group-by, with the columns whose values make a sample. ${file} has ${someNames(headings, 12)}.`,
    );
  return [...new Set(names)].map((name) => {
    const found = columns.filter(({ heading }) => heading === name);
    if (found.length === 1) return found[0];
    if (found.length > 1)
      throw invalidInput(`${file} has several columns ${excerpt(name)}. Rename all but one.`);
    throw invalidOption(
      `${file} has no column ${excerpt(name)} for --group-by. ${choices(name, 'columns', headings)}`,
    );
  });
}

/** A row that lacks one of the values belongs to no sample. */
function groupRows(table: Table, grouping: readonly Column[]): Groups {
  const firstValues = new Map<string, readonly string[]>();
  return groupByName(
    table.rows.map((row, at) => {
      const values = grouping.map((column) => row[column.at]);
      if (values.some(isMissing)) return undefined;
      const name = values.join('_');
      const key = name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ');
      const first = firstValues.get(key) ?? values;
      if (first.some((value, column) => value !== values[column]))
        throw invalidInput(
          `${table.place(at)}: ${someNames(values)} would be another sample than ${someNames(first)}, under much the same name. ` +
            'Spell them alike, or more differently.',
        );
      firstValues.set(key, first);
      return name;
    }),
  );
}

/** The columns in which the cells of each sample agree, and the number of its cells. */
function describeSamples(
  table: Table,
  columns: readonly Column[],
  grouping: readonly Column[],
  { names, groupOf }: Groups,
): Metadata {
  const firstRows: number[] = [];
  const sizes = names.map(() => 0);
  groupOf.forEach((group, row) => {
    if (group >= 0 && sizes[group]++ === 0) firstRows[group] = row;
  });
  const samples = new Map<string, readonly Cell[]>();
  for (const column of columns) {
    const { heading, cells, at } = column;
    if (
      !heading ||
      groupOf.some((group, row) => group >= 0 && cells[row] !== cells[firstRows[group]])
    )
      continue;
    const texts = firstRows.map((row) => (isMissing(cells[row]) ? null : cells[row]));
    // Numbered clusters must stay groups.
    const numbers = grouping.includes(column)
      ? [undefined]
      : firstRows.map((row) => table.numberAt(row, at));
    const values = numbers.includes(undefined)
      ? texts
      : texts.map((text, sample) => (text === null ? null : (numbers[sample] ?? null)));
    // A sheet would take such a column for the names of the new samples.
    const name = means(heading, 'sample') || heading === 'cells' ? `source_${heading}` : heading;
    samples.set(name, values);
  }
  return Object.fromEntries([...samples, ['cells', sizes]]);
}

function placeCells(
  table: Table,
  folders: readonly CellFolder[],
  finder: CellFinder,
  [names, folderNames]: readonly (readonly string[] | undefined)[],
  { groupOf }: Groups,
): Int32Array[] {
  const samplesOfCells = folders.map(({ barcodes }) => new Int32Array(barcodes.length).fill(-1));
  names?.forEach((name, row) => {
    if (groupOf[row] < 0) return;
    const refuse = (problem: string): never => {
      throw invalidInput(`${table.place(row)}: the cell ${excerpt(name)} ${problem}`);
    };
    const places = finder.find(name, folderNames?.[row]);
    if (places.length === 0) {
      const example = `${listed(
        folders.map(({ file }) => file),
        2,
      )}, whose cells are like ${someNames(folders[0].barcodes.slice(0, 2))}`;
      refuse(`is not in ${example}. Give its folder too, or remove its row.`);
    }
    if (places.length > 1) {
      const files = places.map(({ folder }) => folders[folder].file);
      refuse(
        `is in ${listed(files, 2)}. Add a column with the name of each cell's folder, or write that name and _ before the barcode.`,
      );
    }
    const [{ folder, column }] = places;
    if (samplesOfCells[folder][column] >= 0) refuse('is listed twice. Keep one of its rows.');
    samplesOfCells[folder][column] = groupOf[row];
  });
  return samplesOfCells;
}

export async function readCellTable(
  path: string,
  folders: readonly CellFolder[],
  { groupBy, cellsRoles, encoding, decimal, signal }: ReadCountsOptions,
  warnings: Warning[],
): Promise<Pseudobulk> {
  const table = await readTable(path, { expected: 'a table of cells', encoding, decimal, signal });
  const { file, header, rows } = table;
  if (rows.length === 0)
    throw invalidInput(`${file} has a header but no cells. List them below it.`);
  warnings.push(...table.warnings);
  const grid = gridOf(file, header, rows);
  const grouping = groupingColumns(table, grid.columns, groupBy);
  const finder = new CellFinder(folders);
  const chooser = new ColumnChooser(grid, { flag: '--cells-roles', given: cellsRoles });
  const ofCells = chooser.required({
    name: 'cell',
    label: "the cells' barcodes",
    evidence: [
      ({ top }) => shareOf(top, (name) => finder.find(name).length === 1),
      ({ top }) => shareOf(top, (name) => finder.find(name).length > 0),
      headed('barcode'),
    ],
    areAlike: (one, other) =>
      one.top.every(
        (name, row) =>
          JSON.stringify(finder.find(name)) === JSON.stringify(finder.find(other.top[row])),
      ),
  });
  const ofFolders = chooser.optional({
    name: 'folder',
    label: 'their folders',
    evidence: [
      (column) => folders.length > 1 && column.cells.every((name) => finder.namesOneFolder(name)),
    ],
  });
  const groups = groupRows(table, grouping);
  if (groups.names.length === 0)
    throw invalidInput(
      `${file} has no cell with a value in ${listed(grouping.map(({ heading }) => excerpt(heading)))}. Check --group-by.`,
    );
  const samplesOfCells = placeCells(
    table,
    folders,
    finder,
    [ofCells.cells, ofFolders?.cells],
    groups,
  );

  const ungrouped = groups.groupOf.filter((group) => group < 0).length;
  const all = samplesOfCells.reduce((total, { length }) => total + length, 0);
  const summed = rows.length - ungrouped;
  if (summed < all) {
    const lacking =
      ungrouped > 0 ? `, or have no value for --group-by there (${counted(ungrouped, 'row')})` : '';
    const message = `${grouped(summed)} of the ${grouped(all)} barcodes were added up. The others are not in ${file}${lacking}.`;
    warnings.push({ code: 'CELLS_LEFT_OUT', level: 'notice', message, file });
  }
  const unused = folders.find((_, at) => samplesOfCells[at].every((sample) => sample < 0));
  if (unused)
    throw invalidInput(
      `${file} has none of the cells of ${unused.file}. Add them, or leave out that folder.`,
    );
  return {
    sampleNames: groups.names,
    samples: describeSamples(
      table,
      grid.columns.filter((column) => column !== ofCells),
      grouping,
      groups,
    ),
    samplesOfCells,
    columns: chooser.describe(),
  };
}
