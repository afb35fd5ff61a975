/** A small matrix as plain data. Column follows column: (i, j) is at `j * rows + i`. */
export interface DenseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

export function denseMatrix(
  rows: number,
  columns: number,
  valueAt?: (row: number, column: number) => number,
): DenseMatrix {
  const data = new Float64Array(rows * columns);
  for (let column = 0; valueAt && column < columns; column++) {
    for (let row = 0; row < rows; row++) data[column * rows + row] = valueAt(row, column);
  }
  return { rows, columns, data };
}

export function identity(size: number): DenseMatrix {
  return denseMatrix(size, size, (row, column) => Number(row === column));
}

/** For short arrays this is several times faster than `fill`, which is not inlined. */
export function clear(values: Float64Array): void {
  for (let at = 0; at < values.length; at++) values[at] = 0;
}

export function addMultiple(target: Float64Array, source: Float64Array, factor: number): void {
  for (let at = 0; at < target.length; at++) target[at] += factor * source[at];
}

export function matrixOfColumns(rows: number, columns: readonly ArrayLike<number>[]): DenseMatrix {
  return denseMatrix(rows, columns.length, (row, at) => columns[at][row]);
}

export function columnsOf(matrix: DenseMatrix): Float64Array[] {
  return Array.from({ length: matrix.columns }, (_, at) => columnOf(matrix, at));
}

/** A view, not a copy. */
export function columnOf({ rows, data }: DenseMatrix, column: number): Float64Array {
  return data.subarray(column * rows, (column + 1) * rows);
}

export function selectColumns(matrix: DenseMatrix, columns: readonly number[]): DenseMatrix {
  const { rows, data } = matrix;
  return denseMatrix(rows, columns.length, (row, at) => data[columns[at] * rows + row]);
}

export function transpose({ rows, columns, data }: DenseMatrix): DenseMatrix {
  return denseMatrix(columns, rows, (column, row) => data[column * rows + row]);
}

export function multiply(left: DenseMatrix, right: DenseMatrix): DenseMatrix {
  const { rows } = left;
  const product = denseMatrix(rows, right.columns);
  for (let column = 0; column < right.columns; column++) {
    for (let inner = 0; inner < left.columns; inner++) {
      const factor = right.data[column * right.rows + inner];
      for (let row = 0; factor !== 0 && row < rows; row++) {
        product.data[column * rows + row] += left.data[inner * rows + row] * factor;
      }
    }
  }
  return product;
}
