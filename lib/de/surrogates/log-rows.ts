// Log expression with one gene after another, which is how hidden structure is looked for.
import type { DenseMatrix } from '../../math/dense-matrix.js';
import { GeneReader, type GeneSource } from '../../model/gene-reader.js';
import { createLayout } from '../../model/layout.js';
import { LeastSquares } from '../../model/least-squares.js';
import { mapInTurns } from '../../parallel/map-in-turns.js';

export interface LogRows {
  readonly values: Float64Array;
  readonly samples: number;
  readonly signal: AbortSignal | undefined;
}

/** Calls `visit` with a view of each gene's values. */
export function mapRows(
  { values, samples, signal }: LogRows,
  visit: (row: Float64Array, gene: number) => number,
): Promise<Float64Array> {
  const valueOf = (gene: number): number =>
    visit(values.subarray(gene * samples, (gene + 1) * samples), gene);
  return mapInTurns(values.length / samples, valueOf, signal);
}

/** The logarithm of each normalized count plus 1 (Leek 2014). */
export async function logRows(
  source: GeneSource,
  signal: AbortSignal | undefined,
): Promise<LogRows> {
  const reader = new GeneReader(source);
  const samples = source.columns.length;
  const rows = { values: new Float64Array(source.rows.length * samples), samples, signal };
  await mapRows(rows, (row, gene) => {
    reader.read(gene);
    for (let at = 0; at < samples; at++) row[at] = Math.log1p(reader.counts[at] / reader.sizes[at]);
    return 0;
  });
  return rows;
}

/** Returns a function that replaces values by their residuals, and returns the sum of their squares. */
export function residualizer(model: DenseMatrix): (row: Float64Array) => number {
  const layout = createLayout(model);
  const regression = new LeastSquares(layout);
  return (row) => {
    const squares = regression.residualSquares(row);
    for (let at = 0; at < row.length; at++) row[at] -= regression.fitted[layout.cellOfSample[at]];
    return squares;
  };
}
