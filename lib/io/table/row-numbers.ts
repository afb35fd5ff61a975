// R and pandas save their row numbers as a first column, where they can pass for Entrez IDs.

/** Filtering leaves gaps among row numbers, but far smaller ones than lie between Entrez IDs. */
const MOST_NUMBERS_PER_ROW = 20;
/** No genome has more genes, and most choices of genes have some Entrez ID above it. */
const GENOME_ROWS = 100_000;

/** The heading of row names as they are written, or once they have been read and saved again. */
export function headsRowNames(heading: string): boolean {
  return /^(|X(\.\d)?|\.\.\.\d|Unnamed: 0(\.\d)?|V1|Column1|rowid|index|level_0)$/.test(heading);
}

/** 0, 1, 2... or 1, 2, 3..., as no counts or IDs run. */
export function areConsecutive(cells: readonly string[]): boolean {
  const start = Number(cells[0]);
  return start <= 1 && cells.every((cell, row) => cell === String(start + row));
}

export function areDistinctUpTo(cells: readonly string[], most: number): boolean {
  return (
    cells.every((cell) => /^(0|[1-9]\d*)$/.test(cell) && Number(cell) <= most) &&
    new Set(cells).size === cells.length
  );
}

/** Whether a whole column could be row numbers. Those of a few chosen rows are just like IDs. */
export function mayBeRowNumbers(cells: readonly string[]): boolean {
  return areDistinctUpTo(cells, Math.max(cells.length * MOST_NUMBERS_PER_ROW, GENOME_ROWS));
}

/** Whether a whole column is row numbers, even after the rows were filtered or sorted. */
export function areRowNumbers(cells: readonly string[]): boolean {
  return areDistinctUpTo(cells, cells.length * MOST_NUMBERS_PER_ROW);
}
