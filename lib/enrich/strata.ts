// A well-expressed gene is measured more precisely, so it is likelier to be significant and its
// statistic is larger. A set of such genes would stand out for that alone (Young et al. 2010). The
// competitive tests therefore compare each gene only with genes of about its own expression.
import { invalidInput, type Warning } from '../errors.js';
import { mean, variance } from '../math/moments.js';
import { ascendingOrder } from '../math/order-statistics.js';
import { hasValues } from './gene-results.js';
import type { GeneSetBias } from './options.js';

/** The tested genes, divided into groups of like expression or like length. */
export interface Strata {
  /** What they were divided by. */
  readonly bias: GeneSetBias;
  /** For each position in the universe, an index into `members`. */
  readonly stratumOf: Int32Array;
  /** The positions in each stratum. */
  readonly members: readonly (readonly number[])[];
  readonly warnings: readonly Warning[];
}

/** With fewer genes, or more strata, a set could make up most of the genes that it is compared with. */
const FEWEST_GENES = 100;
const MOST_STRATA = 25;

const REMEDIES = {
  expression:
    "Give results with a column of the genes' mean expression: baseMean, logCPM or AveExpr.",
  length: 'Give an annotation with -a, or a table with a column Length.',
};

/** Equal values stay together, and so do the genes that have no value. */
function divide(values: Float64Array): Pick<Strata, 'stratumOf' | 'members'> {
  const keys = values.map((value) => (Number.isNaN(value) ? Infinity : value));
  const count = Math.max(1, Math.min(MOST_STRATA, Math.floor(keys.length / FEWEST_GENES)));
  const stratumOf = new Int32Array(keys.length);
  const members: number[][] = [[]];
  let previous = -Infinity;
  for (const position of ascendingOrder(keys)) {
    const isFull = members[members.length - 1].length >= Math.floor(keys.length / count);
    if (isFull && keys[position] > previous && members.length < count) members.push([]);
    members[members.length - 1].push(position);
    stratumOf[position] = members.length - 1;
    previous = keys[position];
  }
  return { stratumOf, members };
}

/** `measures` have a value for every gene, and `rows` are the tested ones. */
export function stratify(
  rows: Int32Array,
  measures: Readonly<Record<keyof typeof REMEDIES, ArrayLike<number> | undefined>>,
  chosen: GeneSetBias | undefined,
): Strata {
  const bias = chosen ?? 'expression';
  const undivided = { ...divide(new Float64Array(rows.length)), bias: 'none' } as const;
  if (bias === 'none') return { ...undivided, warnings: [] };
  const values = Float64Array.from(rows, (row) => measures[bias]?.[row] ?? NaN);
  if (hasValues(values)) return { ...divide(values), bias, warnings: [] };
  if (chosen) {
    const message = `--bias ${bias} needs each gene's ${bias}, which the input lacks.`;
    throw invalidInput(`${message} ${REMEDIES[bias]}`);
  }
  if (rows.length < 2 * FEWEST_GENES) return { ...undivided, warnings: [] };
  const message =
    'The results do not say how well each gene is expressed, so sets of well-expressed genes get ' +
    `p-values that are too small. ${REMEDIES.expression}`;
  return { ...undivided, warnings: [{ code: 'BIAS_NOT_CORRECTED', level: 'warning', message }] };
}

/** Gives the statistics of every stratum one mean and one spread. */
export function standardizeWithin({ members }: Strata, statistics: Float64Array): Float64Array {
  if (members.length === 1) return statistics;
  const standardized = new Float64Array(statistics.length);
  for (const positions of members) {
    const own = Float64Array.from(positions, (position) => statistics[position]);
    const [centre, spread] = [mean(own), Math.sqrt(variance(own))];
    positions.forEach((position, at) => {
      standardized[position] = spread > 0 ? (own[at] - centre) / spread : 0;
    });
  }
  return standardized;
}
