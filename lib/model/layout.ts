// A model matrix in the form in which genes are fitted. Samples with the same row form a cell and
// share one prediction, so that exponentials and matrix sums are needed per cell and not per sample.
import { positionsByKey } from '../lists-by-key.js';
import { conditionColumns, type Conditioned } from '../math/conditioning.js';
import { type DenseMatrix, denseMatrix } from '../math/dense-matrix.js';
import {
  type SparseMatrix,
  sparseMatrix,
  type SparseRow,
  sparseRow,
} from '../math/sparse-matrix.js';
import { type Elimination, planElimination, startsOf } from './elimination.js';

export interface Layout {
  readonly cells: number;
  /** If there are as many as cells, this is a one-way layout: each cell's prediction is free. */
  readonly columns: number;
  readonly cellOfSample: Int32Array;
  /** The number of samples in each cell. */
  readonly cellSizes: Float64Array;
  /** The samples, one cell after another. */
  readonly samples: Int32Array;
  /** Where each cell starts in `samples`, and where the last one ends. */
  readonly cellStarts: Int32Array;
  /** X, with a row for each cell. Times the coefficients, it gives the cells' predictions. */
  readonly rows: SparseMatrix;
  readonly transposed: SparseMatrix;
  readonly elimination: Elimination;
}

/** `members` are each cell's samples, and `coefficients` the design's as sums of the fitted ones. */
export function layoutOfCells(
  members: readonly (readonly number[])[],
  rows: readonly SparseRow[],
  coefficients: readonly SparseRow[],
): Layout {
  const samples = Int32Array.from(members.flat());
  const cellOfSample = new Int32Array(samples.length);
  const columns = coefficients.map(() => new Map<number, number>());
  for (const [cell, row] of rows.entries()) {
    for (const sample of members[cell]) cellOfSample[sample] = cell;
    for (const [column, value] of row) columns[column].set(cell, value);
  }
  return {
    cells: rows.length,
    columns: columns.length,
    cellOfSample,
    cellSizes: Float64Array.from(members, ({ length }) => length),
    samples,
    cellStarts: startsOf(members),
    rows: sparseMatrix(rows),
    transposed: sparseMatrix(columns),
    elimination: planElimination(rows, columns, coefficients),
  };
}

/**
 * The matrix may have no columns. Genes are fitted with the conditioned ones, so that a covariate's
 * origin and unit cost no accuracy.
 */
export function createLayout(
  modelMatrix: DenseMatrix,
  { matrix, transform }: Conditioned = conditionColumns(modelMatrix),
): Layout {
  const keys = Array.from({ length: modelMatrix.rows }, (_, sample) =>
    [...sparseRow(modelMatrix, sample)].join(),
  );
  const members = [...positionsByKey(keys).values()];
  return layoutOfCells(
    members,
    members.map(([sample]) => sparseRow(matrix, sample)),
    Array.from({ length: transform.rows }, (_, row) => sparseRow(transform, row)),
  );
}

export function oneGroupLayout(samples: number): Layout {
  return createLayout(denseMatrix(samples, 1, () => 1));
}

export function samplesOfCell({ samples, cellStarts }: Layout, cell: number): Int32Array {
  return samples.subarray(cellStarts[cell], cellStarts[cell + 1]);
}
