// The list of --barcodes: bare, as a kit's or Cell Ranger's is, or the table of a plate.
import { invalidInput, type Warning } from '../../errors.js';
import { isMissing } from '../../io/table/numbers.js';
import { readTable, TABLE_OF_IDS } from '../../io/table/read-table.js';
import type { TextOptions } from '../../io/text-encoding.js';
import { groupByName, type Groups, repeatedNames } from '../../matrix/name-lists.js';
import { ColumnChooser, type GivenRoles, namesAnyOf } from '../../tables/choose-columns.js';
import { type Column, gridOfRows, showColumn } from '../../tables/columns.js';
import { headed, identifies, isText, shareOf } from '../../tables/evidence.js';
import { means } from '../../tables/headings.js';
import { excerpt, someNames } from '../../wording.js';

/** Each barcode belongs to a column of the counts, which has its name. */
export interface BarcodeList extends Groups {
  readonly file: string;
  /** Without Cell Ranger's -1. */
  readonly barcodes: readonly string[];
  /** Set if it names samples, as for a plate. */
  readonly hasNames: boolean;
  readonly warnings: readonly Warning[];
}

const FLAG = '--barcodes-roles';
const MOST = 0.5;
const SEQUENCE = /^[ACGTN]{4}[ACGTN_+-]*(-\d+)?$/i;

function shareOfSequences({ top }: Column): number {
  return shareOf(top, (cell) => SEQUENCE.test(cell));
}

function hasHeader([first, ...rest]: readonly (readonly string[])[], given?: GivenRoles): boolean {
  if (namesAnyOf(given, first) || first.some((cell) => means(cell, 'barcode'))) return true;
  const hasSequence = (row: readonly string[]): boolean => row.some((cell) => SEQUENCE.test(cell));
  return !hasSequence(first) && rest.some(hasSequence);
}

function chooseNames(chooser: ColumnChooser): Column | undefined {
  const isAlone = (column: Column): boolean => chooser.free.length === 1 && isText(column);
  const role = {
    name: 'name',
    label: 'their names',
    evidence: [headed('sample'), headed('sampleAlias'), isAlone, headed('well')],
  };
  const isTold = chooser.isTold(role);
  const column = chooser.optional(role);
  if (!column || isTold || means(column.heading, 'sample') || identifies(column)) return column;
  if (repeatedNames(column.cells).length === 0) return column;
  throw invalidInput(
    `${chooser.grid.file}: ${showColumn(column)} repeats its values, so they may be groups rather than samples. ` +
      `To add up the barcodes of each, give ${FLAG} name=${column.at + 1}. Otherwise remove it, or make them distinct.`,
  );
}

export async function readBarcodeList(
  path: string,
  given: GivenRoles | undefined,
  { encoding, signal }: TextOptions,
): Promise<BarcodeList> {
  const reading = { expected: 'a list of barcodes', ...TABLE_OF_IDS, encoding, signal };
  const table = await readTable(path, reading);
  const { file, rows } = table;
  const grid = gridOfRows(file, rows, hasHeader(rows, given));
  if (rows.length === grid.start)
    throw invalidInput(`${file} has a header but no barcodes. List them below it.`);
  const chooser = new ColumnChooser(grid, { flag: FLAG, given });
  const ofBarcodes = chooser.required({
    name: 'barcode',
    label: 'the barcodes',
    evidence: [
      (column) => shareOfSequences(column) > MOST && headed('barcode')(column),
      (column) => shareOfSequences(column) > MOST && !column.top.some((cell) => cell.includes(',')),
      headed('barcode'),
      () => grid.columns.length === 1,
    ],
  });
  const ofNames = chooseNames(chooser);
  const { cells: names, at } = ofNames ?? ofBarcodes;
  for (const [cells, column, what] of [
    [ofBarcodes.cells, ofBarcodes.at, 'barcode'],
    [names, at, 'name'],
  ] as const) {
    const row = cells.findIndex(isMissing);
    if (row < 0) continue;
    throw invalidInput(
      `${table.place(row + grid.start, column)} has no ${what}. Fill it in, or remove the row.`,
    );
  }
  const odd =
    shareOfSequences(ofBarcodes) > MOST
      ? ofBarcodes.cells.findIndex((cell) => !SEQUENCE.test(cell))
      : -1;
  if (odd >= 0) {
    const place = table.place(odd + grid.start);
    throw invalidInput(
      `${place}: ${excerpt(ofBarcodes.cells[odd])} is no sequence, as the other barcodes are. Correct it, or remove the row.`,
    );
  }
  const barcodes = ofBarcodes.cells.map((cell) =>
    (SEQUENCE.test(cell) ? cell.toUpperCase() : cell).replace(/-1$/, ''),
  );
  const repeated = repeatedNames(barcodes).at(0);
  if (repeated !== undefined) {
    const place = table.place(barcodes.lastIndexOf(repeated) + grid.start);
    throw invalidInput(
      `${place}: the barcode ${excerpt(repeated)} is listed twice. Keep one of its rows.`,
    );
  }
  const shared = ofNames ? repeatedNames(names) : [];
  const notices = [
    grid.columns.length > 1 && ['BARCODE_COLUMNS', `${chooser.describe()}.`],
    shared.length > 0 && [
      'BARCODES_POOLED',
      `the barcodes of one name were added up: ${someNames(shared)}.`,
    ],
  ].filter((notice) => notice !== false);
  return {
    file,
    barcodes,
    hasNames: ofNames !== undefined,
    ...(ofNames
      ? groupByName(names)
      : { names, groupOf: new Int32Array(names.length).map((_, row) => row) }),
    warnings: [
      ...table.warnings,
      ...notices.map(([code, message]): Warning => ({
        code,
        level: 'notice',
        message: `${file}: ${message}`,
        file,
      })),
    ],
  };
}
