// quantro (Hicks and Irizarry 2015): an analysis of variance in which each sample is its quantile
// function, and distance is the mean squared difference between two of these (Mallows' distance).
import type { Warning } from '../errors.js';
import { fAbove } from '../math/distributions.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { type OptionsOf, wholeNumber } from '../option-kinds.js';
import { takeTurns } from '../take-turns.js';
import {
  type Grouping,
  GROUPING_OPTIONS,
  type GroupLabels,
  replicatedGroups,
  type Squares,
  sumsOfSquares,
} from './groups.js';
import { compareSamples, COMPARISON_OPTIONS } from './quantile-products.js';
import {
  countRelabellings,
  everyRelabelling,
  randomRelabellings,
  shareOfEquivalents,
} from './relabellings.js';

const OPTIONS = {
  ...GROUPING_OPTIONS,
  /** How many times the labels are shuffled (9999). If there are no more ways, each is tried. */
  permutations: wholeNumber(1),
  /** The default is 1. */
  seed: wholeNumber(0),
  ...COMPARISON_OPTIONS,
};
export type QuantroOptions = OptionsOf<typeof OPTIONS> & { readonly groups: GroupLabels };

export interface QuantroResult {
  /** Each sample's median. */
  readonly medians: Float64Array;
  /** The one-way analysis of variance of the medians. Both are NaN if all medians are equal. */
  readonly medianTest: { readonly statistic: number; readonly pvalue: number };
  readonly meanSquareBetween: number;
  readonly meanSquareWithin: number;
  /** Their ratio. It is NaN if all samples have the same distribution. */
  readonly statistic: number;
  /** The share of relabellings, the observed one among them, with at least that statistic. */
  readonly pvalue: number;
  /** The least p-value that groups of these sizes, and this many permutations, allow. */
  readonly leastPvalue: number;
  /** Whether every relabelling was tried. */
  readonly isExact: boolean;
  readonly warnings: readonly Warning[];
}

/** Sums of squares that differ by less than this share of the total count as equal. */
const ROUNDING = 1e-12;
const USUAL_LEVEL = 0.05;

function squaresBetween(
  products: Float64Array,
  labels: Int32Array,
  sizes: readonly number[],
): number {
  let between = 0;
  for (let sample = 0; sample < labels.length; sample++) {
    const start = sample * labels.length;
    const label = labels[sample];
    let shared = 0;
    for (let other = 0; other < sample; other++) {
      shared += +(labels[other] === label) * products[start + other];
    }
    between += (2 * shared + products[start + sample]) / sizes[label];
  }
  return between;
}

interface Analysis extends Pick<
  QuantroResult,
  'meanSquareBetween' | 'meanSquareWithin' | 'statistic'
> {
  readonly dfBetween: number;
  readonly dfWithin: number;
}

function analyseVariance(
  { between, total }: Squares,
  { sizes, groupOfSample }: Grouping,
): Analysis {
  const [dfBetween, dfWithin] = [sizes.length - 1, groupOfSample.length - sizes.length];
  const meanSquareBetween = Math.max(between, 0) / dfBetween;
  const meanSquareWithin = total - between > ROUNDING * total ? (total - between) / dfWithin : 0;
  const statistic = meanSquareBetween / meanSquareWithin;
  return { meanSquareBetween, meanSquareWithin, statistic, dfBetween, dfWithin };
}

function testMedians(medians: Float64Array, grouping: Grouping): QuantroResult['medianTest'] {
  const { statistic, dfBetween, dfWithin } = analyseVariance(
    sumsOfSquares(medians, grouping),
    grouping,
  );
  if (Number.isNaN(statistic)) return { statistic, pvalue: NaN };
  return { statistic, pvalue: statistic === Infinity ? 0 : fAbove(statistic, dfBetween, dfWithin) };
}

/** The total is the same under any labels, so the squares between groups order the statistics. */
async function permute(
  products: Float64Array,
  { between, total }: Squares,
  { sizes, groupOfSample }: Grouping,
  { permutations = 9999, seed = 1, signal }: QuantroOptions,
): Promise<Pick<QuantroResult, 'pvalue' | 'leastPvalue' | 'isExact'>> {
  const pause = takeTurns(signal);
  const isExact = countRelabellings(sizes) <= permutations + 1;
  const relabellings = isExact
    ? everyRelabelling(groupOfSample)
    : randomRelabellings(groupOfSample, permutations, seed);
  let tried = 0;
  let reached = 0;
  for (const labels of relabellings) {
    if (squaresBetween(products, labels, sizes) >= between - ROUNDING * total) reached++;
    if (tried++ % 16 === 0) await pause();
  }
  const leastPvalue = isExact ? shareOfEquivalents(sizes) : 1 / tried;
  return { pvalue: reached / tried, leastPvalue, isExact };
}

function warnOfLowPower(leastPvalue: number, isExact: boolean): Warning[] {
  if (leastPvalue < USUAL_LEVEL) return [];
  const message =
    `With so few ${isExact ? 'samples' : 'permutations'}, quantro's p-value cannot be below ` +
    `${Number(leastPvalue.toPrecision(2))}, however much the groups differ. ` +
    'Judge by its statistic and by the distributions themselves.';
  return [{ code: 'QUANTRO_UNDERPOWERED', level: 'warning', message }];
}

/**
 * Tests whether the distributions of samples differ more between groups than within them, in which
 * case global normalization may remove biology. It takes values as they are: give it logarithms.
 */
export async function quantro(matrix: GeneMatrix, options: QuantroOptions): Promise<QuantroResult> {
  options = checkDeclaredOptions(options, OPTIONS);
  const grouping = replicatedGroups(matrix, options, 'quantro');
  const { medians, products, total } = await compareSamples(matrix, options);
  const squares = {
    between: squaresBetween(products, grouping.groupOfSample, grouping.sizes),
    total,
  };
  const { meanSquareBetween, meanSquareWithin, statistic } = analyseVariance(squares, grouping);
  const test = await permute(products, squares, grouping, options);
  const medianTest = testMedians(medians, grouping);
  const warnings = [...grouping.warnings, ...warnOfLowPower(test.leastPvalue, test.isExact)];
  return { medians, medianTest, meanSquareBetween, meanSquareWithin, statistic, ...test, warnings };
}
