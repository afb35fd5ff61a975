// Surrogate variables by iterative reweighting, as sva's svaseq (Leek and Storey 2008; Leek 2014).
// They are the leading directions of the genes that follow hidden structure and not what is tested.
import { withBlocksFixed } from '../../design/blocks.js';
import type { Factor } from '../../design/design.js';
import { independentColumns } from '../../math/conditioning.js';
import {
  columnsOf,
  type DenseMatrix,
  denseMatrix,
  matrixOfColumns,
} from '../../math/dense-matrix.js';
import { fAbove } from '../../math/distributions.js';
import { leadingEigen, timesGram } from '../../math/leading-eigen.js';
import { lengthFrom } from '../../math/qr.js';
import { createLayout } from '../../model/layout.js';
import { LeastSquares } from '../../model/least-squares.js';
import { localFdr } from './local-fdr.js';
import { type LogRows, mapRows, residualizer } from './log-rows.js';

/** svaseq's B. */
const ROUNDS = 5;

export interface SurrogateModels {
  readonly full: DenseMatrix;
  /** Without what is tested. */
  readonly reduced: DenseMatrix;
  /** Both models have an effect for each of its levels. */
  readonly block: Factor | undefined;
}

interface Fit {
  readonly squares: Float64Array;
  readonly df: number;
}

async function fitWith(
  rows: LogRows,
  model: DenseMatrix,
  surrogates: readonly Float64Array[],
): Promise<Fit> {
  const { samples } = rows;
  const matrix = independentColumns(matrixOfColumns(samples, [...columnsOf(model), ...surrogates]));
  const regression = new LeastSquares(createLayout(matrix));
  const squares = await mapRows(rows, (row) => regression.residualSquares(row));
  return { squares, df: samples - matrix.columns };
}

/** Each gene's chance that the larger model explains no more of it, from their F-test. */
function chanceOfNoEffect(smaller: Fit, larger: Fit): Float64Array {
  const df = smaller.df - larger.df;
  if (df === 0) return larger.squares.map(() => 1);
  return localFdr(
    larger.squares.map((squares, gene) => {
      const f = (smaller.squares[gene] - squares) / df / (squares / larger.df);
      return f > 0 ? fAbove(f, df, larger.df) : 1;
    }),
  );
}

async function residualsOf(rows: LogRows, model: DenseMatrix): Promise<Float64Array> {
  const values = rows.values.slice();
  await mapRows({ ...rows, values }, residualizer(model));
  return values;
}

/** Each has a mean of 0 and a length of 1. */
export async function estimateSurrogates(
  rows: LogRows,
  { full, reduced, block }: SurrogateModels,
  count: number,
): Promise<readonly Float64Array[]> {
  const { samples: size, signal } = rows;
  const leading = async (
    values: Float64Array,
    weights?: Float64Array,
  ): Promise<readonly Float64Array[]> =>
    (await leadingEigen(timesGram(values, size, weights), { size, count, signal })).vectors;
  const intercept = denseMatrix(size, 1, () => 1);
  const plain = await fitWith(rows, reduced, []);
  let surrogates = await leading(await residualsOf(rows, full));
  let weights: Float64Array | undefined;
  const centred = await residualsOf(rows, withBlocksFixed(intercept, block));
  for (let round = 0; round < ROUNDS; round++) {
    const adjusted = await fitWith(rows, reduced, surrogates);
    const isUnchanged = chanceOfNoEffect(adjusted, await fitWith(rows, full, surrogates));
    weights = chanceOfNoEffect(plain, adjusted).map(
      (isUnaffected, gene) => (1 - isUnaffected) * isUnchanged[gene],
    );
    surrogates = await leading(centred, weights);
  }
  if (!block) return surrogates;
  // They were found within blocks. The genes that follow them show how they go on between blocks.
  return surrogates
    .map(timesGram(await residualsOf(rows, intercept), size, weights))
    .map((whole) => {
      const length = lengthFrom(whole);
      return whole.map((value) => value / length);
    });
}
