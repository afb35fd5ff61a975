import { invalidInput, invalidOption, TallyseqError, type Warning } from '../../errors.js';
import { loadTable } from '../../io/table/load-table.js';
import { openTable } from '../../io/table/open-table.js';
import { readOpenTable, type Table } from '../../io/table/read-table.js';
import { type Cell, freezeMetadata } from '../../matrix/metadata.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { SIGNAL_OPTION, text as someText } from '../../option-kinds.js';
import { fromGeoSeries } from './geo-series.js';
import { FILE_OPTION, READ_SHEET_OPTIONS, type ReadSampleSheetOptions } from './options.js';
import { type SampleSheet, type SheetColumn, unnamedColumn } from './sample-sheet.js';
import { withFiles } from './sheet-files.js';

/** Leading zeros, or more digits than a double holds. */
const IDENTIFIER = /^(0\d+|\d{16,})$/;
/** A clone's plate and well, such as 10E1. A dose such as 1E5 has one digit first. */
const PLATE_AND_WELL = /^\d\dE\d\d?$/;

const EXPECTED = 'a sample sheet';

/** A column that is there twice over is taken once. One whose heading is taken is named by position. */
function columnsOf({ header, rows }: Table): SheetColumn[] {
  const headings = header.map(
    (heading, at) => heading.normalize().replace(/\s+/g, ' ') || unnamedColumn(at),
  );
  return headings.flatMap((heading, at) => {
    const first = headings.indexOf(heading);
    if (first === at) return { name: heading, heading, at };
    return rows.every((row) => row[first] === row[at])
      ? []
      : { name: unnamedColumn(at), heading, at };
  });
}

/** An ambiguous number stays text, so that it matters only if a design uses its column. */
function cellAt(table: Table, row: number, column: number): Cell {
  const text = table.rows[row][column];
  try {
    const number =
      IDENTIFIER.test(text) || PLATE_AND_WELL.test(text) ? undefined : table.numberAt(row, column);
    return Number.isNaN(number) ? null : (number ?? text);
  } catch (error) {
    if (error instanceof TallyseqError) return text;
    throw error;
  }
}

/** Clones 1.1 and 1.10 would be one level. */
function noteMergedSpellings(table: Table, column: number, cells: readonly Cell[]): Warning[] {
  if (cells.some((cell) => typeof cell === 'string')) return [];
  const spellings = new Set(table.rows.map((row) => row[column]));
  const row = table.rows.findIndex(
    ({ [column]: text }) => /[.,]\d+0$/.test(text) && spellings.has(text.slice(0, -1)),
  );
  if (row < 0) return [];
  const message =
    `${table.place(row, column)}: ${table.rows[row][column]} is read as the number ${cells[row]}, which ` +
    'the column also has in another spelling. If they name different groups, add a letter to each.';
  return [{ code: 'SAME_NUMBER_SPELT_TWICE', level: 'warning', message, file: table.file }];
}

function typedCells(table: Table, column: number, warnings: Warning[]): Cell[] {
  const cells = table.rows.map((_, row) => cellAt(table, row, column));
  warnings.push(...noteMergedSpellings(table, column, cells));
  return cells;
}

/** Reads CSV, TSV or xlsx as spreadsheets save them, with a header and a row for each sample or lane. */
export async function readSampleSheet(
  path: string,
  options: ReadSampleSheetOptions = {},
): Promise<SampleSheet> {
  if (!someText.accepts(path)) throw invalidOption('The path of a sample sheet must be text.');
  options = checkDeclaredOptions(options, {
    ...READ_SHEET_OPTIONS,
    ...FILE_OPTION,
    ...SIGNAL_OPTION,
  });
  const { worksheet: sheet, fileColumn, ...others } = options;
  const loaded = await loadTable(path, { ...others, sheet, expected: EXPECTED });
  const transposed = await fromGeoSeries(loaded, options.signal);
  const table = await readOpenTable(openTable(transposed ?? loaded, EXPECTED), others);
  const { file, rows } = table;
  if (rows.length === 0) {
    throw invalidInput(`${file} has a header but no samples. Add a row for each sample.`);
  }
  const section = rows.findIndex(([first]) => /^\[(BCLConvert_)?Data\]$/.test(first));
  if (section >= 0) {
    throw invalidInput(
      `${table.place(section)}: this is a sequencer's sheet. Remove this line and all above it.`,
    );
  }
  const warnings = [...table.warnings];
  const columns = columnsOf(table);
  const byName = (cellsOf: (column: number) => readonly Cell[]): SampleSheet['cells'] =>
    freezeMetadata(
      Object.fromEntries(columns.map(({ name, at }) => [name, cellsOf(at)])),
      rows.length,
      'samples',
    );
  const cells = byName((column) => typedCells(table, column, warnings));
  const text = byName((column) => rows.map((row) => row[column])) as SampleSheet['text'];
  const places = rows.map((_, row) => table.place(row));
  return withFiles({ file, cells, text, columns, places, warnings }, path, fileColumn);
}
