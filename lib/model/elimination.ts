// The plan for solving a model's normal equations, which is the same for every gene. It finds the
// entries of X'WX and of its triangular factor that can be other than zero (George and Heath 1980),
// so that groups and pairs cost time in proportion to their number, not to its cube.
import { type SparseMatrix, sparseMatrix, type SparseRow } from '../math/sparse-matrix.js';

export interface Elimination {
  /** The columns in the order of elimination. The sparsest come first, which keeps the factor sparse. */
  readonly order: Int32Array;
  /** From `starts[column]` on, `links` has that column and then the later ones that it changes. */
  readonly starts: Int32Array;
  readonly links: Int32Array;
  /** Times a weight for each cell, this gives the entry of X'WX for each link. */
  readonly terms: SparseMatrix;
  /** The cells' rows, with a zero for each column that solving for one of them fills in. */
  readonly filledCells: SparseMatrix;
  /** In the same form, each of the design's coefficients as a sum of the fitted ones. */
  readonly filledCoefficients: SparseMatrix;
}

export function startsOf(lists: readonly (readonly unknown[])[]): Int32Array {
  const starts = new Int32Array(lists.length + 1);
  lists.forEach((list, at) => (starts[at + 1] = starts[at] + list.length));
  return starts;
}

function* termsOf(links: number[][], columns: readonly SparseRow[]): Generator<SparseRow> {
  for (const [column, linked] of links.entries()) {
    for (const other of linked) {
      const products = new Map<number, number>();
      columns[column].forEach((value, cell) => {
        const factor = columns[other].get(cell);
        if (factor) products.set(cell, value * factor);
      });
      yield products;
    }
  }
}

/** `columns` is the transpose of `cells`. */
export function planElimination(
  cells: readonly SparseRow[],
  columns: readonly SparseRow[],
  coefficients: readonly SparseRow[],
): Elimination {
  const order = [...columns.keys()].sort((a, b) => columns[a].size - columns[b].size);
  const turns = new Int32Array(order.length);
  order.forEach((column, turn) => (turns[column] = turn));
  const inOrder = (some: Iterable<number>): number[] =>
    [...some].sort((a, b) => turns[a] - turns[b]);
  const linked = columns.map((_, column) => new Set([column]));
  const link = (some: number[]): void => {
    for (const column of some) linked[some[0]].add(column);
  };
  for (const cell of cells) link(inOrder(cell.keys()));
  // Eliminating a column links all that it was linked to with each other.
  for (const column of order) link(inOrder(linked[column]).slice(1));
  const links = linked.map(inOrder);
  const withFill = (row: SparseRow): SparseRow => {
    const reached = new Set(row.keys());
    for (const column of reached) reached.add(links[column].at(1) ?? column);
    return new Map(inOrder(reached).map((column) => [column, row.get(column) ?? 0]));
  };
  return {
    order: Int32Array.from(order),
    starts: startsOf(links),
    links: Int32Array.from(links.flat()),
    terms: sparseMatrix(termsOf(links, columns)),
    filledCells: sparseMatrix(cells.map(withFill)),
    filledCoefficients: sparseMatrix(coefficients.map(withFill)),
  };
}
