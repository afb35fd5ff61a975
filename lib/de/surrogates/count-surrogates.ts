// How many directions stand out of the residuals, by permuting each gene's (Buja and Eyuboglu 1992).
import type { DenseMatrix } from '../../math/dense-matrix.js';
import { leadingEigen, timesGram } from '../../math/leading-eigen.js';
import { sum } from '../../math/moments.js';
import { Random } from '../../math/random.js';
import { type LogRows, mapRows, residualizer } from './log-rows.js';

const PERMUTATIONS = 20;
/** A direction stands out if at most this many permutations match its share of the variance. */
const MOST_MATCHES = 2;
const TOLERANCE = 1e-3;

/** The answer is at most `most`. */
export async function countSurrogates(
  given: LogRows,
  model: DenseMatrix,
  most: number,
): Promise<number> {
  const rows = { ...given, values: given.values.slice() };
  const { values, samples: size, signal } = rows;
  const residualize = residualizer(model);
  const leadingShares = async (count: number): Promise<Float64Array> => {
    const total = sum(await mapRows(rows, residualize));
    const options = { size, count, tolerance: TOLERANCE, signal };
    return (await leadingEigen(timesGram(values, size), options)).values.map(
      (each) => each / total,
    );
  };
  const observed = await leadingShares(most);
  const residuals = values.slice();
  const random = new Random(1);
  const matches = new Array<number>(most).fill(0);
  let standing = most;
  for (let round = 0; round < PERMUTATIONS && standing > 0; round++) {
    await mapRows(rows, (row, gene) => {
      for (let at = 0; at < size; at++) {
        const other = random.below(at + 1);
        row[at] = row[other];
        row[other] = residuals[gene * size + at];
      }
      return 0;
    });
    (await leadingShares(standing)).forEach((share, at) => {
      if (!(share < observed[at]) && ++matches[at] > MOST_MATCHES)
        standing = Math.min(standing, at);
    });
  }
  return standing;
}
