import type { DenseMatrix } from './dense-matrix.js';

/** Row r has the entries from `starts[r]` to before `starts[r + 1]`. All others are zero. */
export interface SparseMatrix {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** The value in each column that has one. */
export type SparseRow = ReadonlyMap<number, number>;

export function sparseRow({ rows, columns, data }: DenseMatrix, row: number): SparseRow {
  const entries = new Map<number, number>();
  for (let column = 0; column < columns; column++) {
    if (data[column * rows + row] !== 0) entries.set(column, data[column * rows + row]);
  }
  return entries;
}

export function sparseMatrix(rows: Iterable<SparseRow>): SparseMatrix {
  const [starts, columns, values]: number[][] = [[0], [], []];
  for (const row of rows) {
    row.forEach((value, column) => {
      columns.push(column);
      values.push(value);
    });
    starts.push(columns.length);
  }
  return {
    starts: new Int32Array(starts),
    columns: new Int32Array(columns),
    values: new Float64Array(values),
  };
}

/** Sets `result` to the matrix times `vector`. */
export function multiplySparse(
  { starts, columns, values }: SparseMatrix,
  vector: Float64Array,
  result: Float64Array,
): void {
  for (let row = 0, at = 0; row < result.length; row++) {
    let sum = 0;
    for (const end = starts[row + 1]; at < end; at++) sum += values[at] * vector[columns[at]];
    result[row] = sum;
  }
}
