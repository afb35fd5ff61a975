// A model matrix in the form in which genes are fitted. Samples with the same row form a cell and
// share one rate, so that exponentials and matrix sums are needed per cell and not per sample.
import {
  conditionColumns,
  conditionUnlessModerate,
  conditionWeights,
} from '../../../math/conditioning.js';
import {
  columnOf,
  type DenseMatrix,
  denseMatrix,
  multiply,
  selectColumns,
  transpose,
} from '../../../math/dense-matrix.js';
import { QrDecomposition } from '../../../math/qr.js';

export interface Layout {
  /** The samples, one cell after another. */
  readonly samples: Int32Array;
  /** Where each cell starts in `samples`, and where the last one ends. */
  readonly cellStarts: Int32Array;
  /** The rank. If it is the number of cells, this is a one-way layout: each rate is free. */
  readonly columns: number;
  /** A basis of the model: one column after another, with a row for each cell. */
  readonly basis: Float64Array;
  /** For one column after another, the cells in which it is not zero. */
  readonly filledCells: Int32Array;
  readonly columnStarts: Int32Array;
}

function samplesOfCells(modelMatrix: DenseMatrix): number[][] {
  const rows = transpose(modelMatrix);
  const cells = new Map<string, number[]>();
  for (let sample = 0; sample < modelMatrix.rows; sample++) {
    const key = columnOf(rows, sample).join();
    if (!cells.get(key)?.push(sample)) cells.set(key, [sample]);
  }
  return [...cells.values()];
}

function rowsOfCells({ rows, columns, data }: DenseMatrix, cells: number[][]): DenseMatrix {
  return denseMatrix(cells.length, columns, (cell, column) => data[column * rows + cells[cell][0]]);
}

/**
 * Another basis of the same model. Sparse columns come first, which keeps the Cholesky factor of a
 * factor with many levels nearly diagonal. With `keepsColumns`, moderate covariates stay as they are.
 */
function convenientBasis(given: DenseMatrix, keepsColumns: boolean): DenseMatrix {
  const chosen = (keepsColumns ? conditionUnlessModerate : conditionColumns)(given).matrix;
  const indices = Array.from({ length: given.columns }, (_, column) => column);
  const filled = indices.map((column) => columnOf(chosen, column).filter(Boolean).length);
  return selectColumns(
    chosen,
    indices.sort((a, b) => filled[a] - filled[b]),
  );
}

function startsOf(lists: readonly (readonly unknown[])[]): Int32Array {
  const starts = new Int32Array(lists.length + 1);
  lists.forEach((list, at) => (starts[at + 1] = starts[at] + list.length));
  return starts;
}

/** The matrix must be of full column rank. It may have no columns. */
export function createLayout(modelMatrix: DenseMatrix, { keepsColumns = false } = {}): Layout {
  const cells = samplesOfCells(modelMatrix);
  const basis = rowsOfCells(convenientBasis(modelMatrix, keepsColumns), cells);
  const filled = Array.from({ length: basis.columns }, (_, column) =>
    [...cells.keys()].filter((cell) => basis.data[column * cells.length + cell] !== 0),
  );
  return {
    samples: Int32Array.from(cells.flat()),
    cellStarts: startsOf(cells),
    columns: basis.columns,
    basis: basis.data,
    filledCells: Int32Array.from(filled.flat()),
    columnStarts: startsOf(filled),
  };
}

export function oneGroupLayout(samples: number): Layout {
  return createLayout(denseMatrix(samples, 1, () => 1));
}

/** For each contrast of the coefficients, the weights of the cells' log rates that equal it. */
export function contrastsOfCells(
  modelMatrix: DenseMatrix,
  contrasts: readonly (readonly number[])[],
): Float64Array[] {
  const conditioned = conditionColumns(modelMatrix);
  const rows = rowsOfCells(conditioned.matrix, samplesOfCells(modelMatrix));
  const decomposition = new QrDecomposition(rows);
  const inverse = denseMatrix(rows.columns, rows.rows);
  for (let cell = 0; cell < rows.rows; cell++) {
    const indicator = new Float64Array(rows.rows).fill(1, cell, cell + 1);
    columnOf(inverse, cell).set(decomposition.solve(indicator));
  }
  return contrasts.map(
    (weights) =>
      multiply(
        { rows: 1, columns: weights.length, data: conditionWeights(conditioned, weights) },
        inverse,
      ).data,
  );
}
