// R and pandas save their row numbers as a first column, where they can pass for Entrez IDs.
import type { Column } from './columns.js';
import { namesRows, plainHeading } from './headings.js';

/** Filtering leaves gaps among row numbers, but far smaller ones than lie between Entrez IDs. */
const MOST_NUMBERS_PER_ROW = 20;
/** No genome has more genes, and most choices of genes have some Entrez ID above it. */
const GENOME_ROWS = 100_000;

/** The heading of row names as they are written, or once they have been read and saved again. */
export function headsRowNames(heading: string): boolean {
  return /^(|X(\.\d)?|\.\.\.\d|Unnamed: 0(\.\d)?|V1|Column1|rowid|index|level_0)$/.test(heading);
}

/** Fewer rows that count up may as well be the first Entrez IDs. */
const FEWEST_ROWS_OF_A_RUN = 10;

/** 0, 1, 2... or 1, 2, 3..., as no counts or IDs run. */
export function areConsecutive(cells: readonly string[]): boolean {
  const start = Number(cells[0]);
  return start <= 1 && cells.every((cell, row) => cell === String(start + row));
}

/** A spreadsheet may have formatted them, as 7.0 or 7.00E+00. */
function areDistinctUpTo(cells: readonly string[], most: number): boolean {
  return (
    cells.every((cell) => /^(0$|[1-9])/.test(cell) && Number.isInteger(+cell) && +cell <= most) &&
    new Set(cells).size === cells.length
  );
}

/** Whether a whole column is row numbers, even after the rows were filtered or sorted. */
export function areRowNumbers(cells: readonly string[]): boolean {
  return cells.length > 0 && areDistinctUpTo(cells, cells.length * MOST_NUMBERS_PER_ROW);
}

/** Whether row names could be row numbers. Those of a few chosen rows are just like IDs. */
export function mayHoldRowNumbers(column: Column): boolean {
  if (column.isBare || !headsRowNames(column.heading) || !areDistinctUpTo(column.top, Infinity))
    return false;
  const { cells } = column;
  return areDistinctUpTo(cells, Math.max(cells.length * MOST_NUMBERS_PER_ROW, GENOME_ROWS));
}

/** A heading such as gene_id is believed, but `id` or `rank` is not. */
export function holdsRowNumbers(column: Column): boolean {
  const { heading, top } = column;
  if (namesRows(heading) && plainHeading(heading) !== 'id') return false;
  const isLongRun =
    top.length >= (column.at === 0 ? 2 : FEWEST_ROWS_OF_A_RUN) && areConsecutive(top);
  return isLongRun || (mayHoldRowNumbers(column) && areRowNumbers(column.cells));
}
