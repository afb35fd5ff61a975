// The list of --barcodes: bare, as a kit's or Cell Ranger's is, or the table of a plate.
import { fromNameLines, toNameLines } from '../../annotation/native.js';
import { invalidInput, type Warning } from '../../errors.js';
import { type LoadedTable, loadTable } from '../../io/table/load-table.js';
import { isMissing } from '../../io/table/numbers.js';
import { openTable } from '../../io/table/open-table.js';
import { readOpenTable, type Table, TABLE_OF_IDS } from '../../io/table/read-table.js';
import type { TextOptions } from '../../io/text-encoding.js';
import { eachOnItsOwn, groupByName, type Groups, repeatedNames } from '../../matrix/name-lists.js';
import { ColumnChooser, type GivenRoles, namesAnyOf } from '../../tables/choose-columns.js';
import { type Column, gridOfRows, showColumn } from '../../tables/columns.js';
import { headed, identifies, isText, shareOf } from '../../tables/evidence.js';
import { means } from '../../tables/headings.js';
import { excerpt, someNames } from '../../wording.js';

/** Each barcode belongs to a column of the counts, which has its name. */
export interface BarcodeList extends Groups {
  readonly file: string;
  /** A line for each barcode, without Cell Ranger's -1. */
  readonly lines: Buffer;
  /** Set if it names samples, as for a plate. */
  readonly hasNames: boolean;
  readonly warnings: readonly Warning[];
}

const EXPECTED = 'a list of barcodes';
const FLAG = '--barcodes-roles';
const MOST = 0.5;
const SEQUENCE = /^[ACGTN]{4}[ACGTN_+-]*(-\d+)?$/i;

function shareOfSequences({ top }: Column): number {
  return shareOf(top, (cell) => SEQUENCE.test(cell));
}

function hasHeader([first, ...rest]: readonly (readonly string[])[], given?: GivenRoles): boolean {
  if (namesAnyOf(given, first)) return true;
  const hasSequence = (row: readonly string[]): boolean => row.some((cell) => SEQUENCE.test(cell));
  if (hasSequence(first)) return false;
  return first.some((cell) => means(cell, 'barcode')) || rest.some(hasSequence);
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

/** The barcodes as the addon looks them up. Each row must have one of its own, and any name. */
function checkedBarcodes(
  place: Table['place'],
  ofBarcodes: Column,
  ofNames: Column | undefined,
): string[] {
  const { cells } = ofBarcodes;
  const refuseFirst = (row: number, problem: (row: number) => string): void => {
    if (row >= 0) throw invalidInput(`${place(row)}: ${problem(row)}`);
  };
  refuseFirst(
    cells.findIndex(isMissing),
    () => 'the row has no barcode. Fill it in, or remove it.',
  );
  refuseFirst(
    ofNames?.cells.findIndex(isMissing) ?? -1,
    () => 'the row has no name. Fill it in, or remove it.',
  );
  const areSequences = shareOfSequences(ofBarcodes) > MOST;
  refuseFirst(
    areSequences ? cells.findIndex((cell) => !SEQUENCE.test(cell)) : -1,
    (row) =>
      `${excerpt(cells[row])} is no sequence, as the other barcodes are. Correct it, or remove the row.`,
  );
  const barcodes = cells.map((cell) =>
    (areSequences ? cell.toUpperCase() : cell).replace(/-1$/, ''),
  );
  refuseFirst(
    barcodes.lastIndexOf(repeatedNames(barcodes)[0]),
    (row) => `the barcode ${excerpt(barcodes[row])} is listed twice. Keep one of its rows.`,
  );
  return barcodes;
}

function listOfTable(table: Table, given: GivenRoles | undefined): BarcodeList {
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
  const barcodes = checkedBarcodes((row) => table.place(row + grid.start), ofBarcodes, ofNames);
  const shared = repeatedNames(ofNames?.cells ?? []);
  const notices = [
    grid.columns.length > 1 && ['BARCODE_COLUMNS', `${chooser.describe()}.`],
    shared.length > 0 && [
      'BARCODES_POOLED',
      `the barcodes of one name were added up: ${someNames(shared)}.`,
    ],
  ].filter((notice) => notice !== false);
  return {
    file,
    lines: Buffer.from(toNameLines(barcodes)),
    hasNames: ofNames !== undefined,
    ...(ofNames ? groupByName(ofNames.cells) : eachOnItsOwn(ofBarcodes.cells)),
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

/** A kit's list has millions of lines, which as a table would take gigabytes. */
function listOfLines({ file, bytes, warnings }: LoadedTable): BarcodeList | undefined {
  const text = bytes.toString('latin1');
  const suffix = text.endsWith('-1\n') ? '-1\n' : '\n';
  const names = /[^ACGTN\n1-]/.test(text) || !text.endsWith('\n') ? [] : fromNameLines(text);
  const isUsual = suffix === '\n' ? /^[ACGTN]{4,}$/ : /^[ACGTN]{4,}-1$/;
  if (
    names.length === 0 ||
    !names.every((name) => isUsual.test(name)) ||
    repeatedNames(names).length > 0
  )
    return undefined;
  const lines = suffix === '\n' ? bytes : Buffer.from(text.replaceAll(suffix, '\n'));
  return { file, lines, hasNames: false, ...eachOnItsOwn(names), warnings };
}

export async function readBarcodeList(
  path: string,
  given: GivenRoles | undefined,
  { encoding, signal }: TextOptions,
): Promise<BarcodeList> {
  const loaded = await loadTable(path, { expected: EXPECTED, encoding, signal });
  return (
    (given ? undefined : listOfLines(loaded)) ??
    listOfTable(
      await readOpenTable(openTable(loaded, EXPECTED), { ...TABLE_OF_IDS, signal }),
      given,
    )
  );
}
