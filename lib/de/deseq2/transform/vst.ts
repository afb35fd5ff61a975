import { ascendingOrder } from '../../../math/order-statistics.js';
import { roundHalfEven } from '../../../math/rounding.js';
import { rowsWhere, valuesAt } from '../../../math/subsets.js';
import type { CountMatrix } from '../../../matrix/count-matrix.js';
import { allocateValues } from '../../../matrix/storage.js';
import { withGenes } from '../../../model/gene-reader.js';
import { checkDeclaredOptions } from '../../../option-checks.js';
import type { OptionsOf } from '../../../option-kinds.js';
import { problemOf } from '../data.js';
import { type DispersionProblem, maximiseDispersions } from '../dispersion/kernel.js';
import { fitTrend } from '../dispersion/trend.js';
import { forEachNormalizedSample } from '../model/gene.js';
import { countOrInfinity } from '../options.js';
import { stabilizerFor } from './stabilizers.js';
import { prepareTransform, STABILIZING_OPTIONS, TransformedMatrix } from './transformed-matrix.js';

const OPTIONS = {
  ...STABILIZING_OPTIONS,
  /**
   * How many genes the trend is fitted to: 1000 by default, as in DESeq2's `vst`. With Infinity, or
   * if too few have a mean above 5, all are used, as in `varianceStabilizingTransformation`.
   */
  trendGenes: countOrInfinity(2),
};
export type VstOptions = OptionsOf<typeof OPTIONS>;

/** Observed in DESeq2. */
const LEAST_MEAN = 5;

/** Genes at evenly spaced ranks of their mean. */
function thinOut(problem: DispersionProblem, wanted: number): DispersionProblem {
  const { baseMean, table } = problem;
  const eligible = rowsWhere(table.rows.length, (gene) => baseMean[gene] > LEAST_MEAN);
  if (eligible.length < wanted) return problem;
  const order = ascendingOrder(valuesAt(baseMean, eligible));
  const spacing = (eligible.length - 1) / (wanted - 1);
  const rows = new Int32Array(wanted).map(
    (_, at) => eligible[order[roundHalfEven(1 + at * spacing) - 1]],
  );
  return { ...problem, table: withGenes(table, rows), baseMean: valuesAt(baseMean, rows) };
}

/** DESeq2's variance stabilizing transformation. */
export async function vst(
  matrix: CountMatrix,
  options: VstOptions = {},
): Promise<TransformedMatrix> {
  options = checkDeclaredOptions(options, OPTIONS);
  const { trendGenes = 1000, signal } = options;
  const data = await prepareTransform(matrix, options);
  const whole = problemOf(data);
  const part = thinOut(whole, trendGenes);
  const geneWise = await maximiseDispersions(part, undefined, options);
  const { curve, warnings } = await fitTrend(part.baseMean, geneWise, options);
  const stabilize = await stabilizerFor(curve, whole.table, whole.baseMean, signal);
  const values = allocateValues(whole.table.counts.length);
  await forEachNormalizedSample(whole.table, signal, (normalized, sample) => {
    const start = sample * normalized.length;
    for (let gene = 0; gene < normalized.length; gene++)
      values[start + gene] = stabilize(normalized[gene]);
  });
  return new TransformedMatrix(matrix, values, curve, [...data.warnings, ...warnings]);
}
