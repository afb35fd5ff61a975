// Gene sets with a column each, under its name, as in spreadsheets and in GSEA's GMX.
import { invalidInput } from '../../errors.js';
import { filledCells } from '../../io/table/open-table.js';
import { repeatedNames } from '../../matrix/name-lists.js';
import { isPlaceholder } from '../../tables/cells.js';
import type { Rows } from '../../tables/columns.js';
import { excerpt } from '../../wording.js';
import type { SetReading } from '../set-readings.js';
import { isHeader } from './set-table.js';

function columnsOf(rows: Rows): (readonly string[])[] {
  const start = Math.max(
    0,
    rows.findIndex((row) => filledCells(row) > 1),
  );
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const table = rows.slice(start);
  return Array.from({ length: width }, (_, at) => table.map((row) => row.at(at) ?? '')).filter(
    (cells) => cells.some(Boolean),
  );
}

/** Each list has a name, no gaps below its description, and hardly a repeat. */
export function mayBeColumnsOfGenes(rows: Rows): boolean {
  const columns = columnsOf(rows);
  const isList = ([name, , ...cells]: readonly string[]): boolean => {
    const genes = cells.filter((cell) => !isPlaceholder(cell));
    const hasGap = cells.slice(0, genes.length).includes('');
    return name !== '' && !hasGap && new Set(genes).size >= 0.8 * genes.length;
  };
  return columns.length > 1 && columns.every(isList) && !isHeader(columns.map(([name]) => name));
}

export function columnReading(file: string, rows: Rows): SetReading {
  const columns = columnsOf(rows);
  const names = columns.map(([name]) => name);
  const repeated = repeatedNames(names).at(0);
  if (names.includes('') || repeated !== undefined) {
    const fault = repeated ? `two columns named ${excerpt(repeated)}` : 'a column without a name';
    throw invalidInput(`${file} has ${fault}. Put each set's own name in the first row.`);
  }
  // GMX has descriptions in the second row, and a spreadsheet has genes there.
  const isDescription = (cell = ''): boolean => /^na$| |:\/\//.test(cell);
  const sets = columns.map(([name, ...cells]) => ({
    name,
    description: isDescription(cells[0]) ? cells[0].replace(/^na$/, '') : '',
    genes: cells.slice(Number(isDescription(cells[0]))).filter((cell) => !isPlaceholder(cell)),
  }));
  return { sets, description: 'each column as a set, named in the first row' };
}
