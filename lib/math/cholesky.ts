// Symmetric positive-definite systems, in place and without allocating.
// A matrix of `size` rows is stored row after row, and only its lower triangle is read.

/** Replaces the lower triangle by L, where LL' is the matrix. False if it is not definite. */
export function factorCholesky(matrix: Float64Array, size: number): boolean {
  for (let row = 0; row < size; row++) {
    const rowStart = row * size;
    for (let column = 0; column <= row; column++) {
      const columnStart = column * size;
      let value = matrix[rowStart + column];
      for (let at = 0; at < column; at++) value -= matrix[rowStart + at] * matrix[columnStart + at];
      if (column < row) matrix[rowStart + column] = value / matrix[columnStart + column];
      else if (value > 0) matrix[rowStart + row] = Math.sqrt(value);
      else return false;
    }
  }
  return true;
}

/** Replaces `vector` by L⁻¹ vector, and returns vector' matrix⁻¹ vector. */
export function solveLower(factor: Float64Array, size: number, vector: Float64Array): number {
  let squares = 0;
  for (let row = 0; row < size; row++) {
    for (let at = 0; at < row; at++) vector[row] -= factor[row * size + at] * vector[at];
    vector[row] /= factor[row * size + row];
    squares += vector[row] * vector[row];
  }
  return squares;
}

/** Replaces `vector` by matrix⁻¹ vector. */
export function solveCholesky(factor: Float64Array, size: number, vector: Float64Array): void {
  solveLower(factor, size, vector);
  for (let row = size - 1; row >= 0; row--) {
    const value = vector[row] / factor[row * size + row];
    vector[row] = value;
    for (let at = 0; at < row; at++) vector[at] -= factor[row * size + at] * value;
  }
}
