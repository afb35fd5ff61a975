// Each filter says for every gene whether to keep it.
import type { Design } from '../design/design.js';
import { DESIGN_OPTIONS } from '../design/options.js';
import { invalidOption } from '../errors.js';
import { conditionColumns } from '../math/conditioning.js';
import { denseMatrix } from '../math/dense-matrix.js';
import { median } from '../math/order-statistics.js';
import { QrDecomposition } from '../math/qr.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { sampleView } from '../matrix/storage.js';
import { checkDeclaredOptions } from '../option-checks.js';
import {
  checkedOnUse,
  fraction,
  kindOf,
  numberBetween,
  onOff,
  repeated,
  type OptionsOf,
  wholeNumber,
} from '../option-kinds.js';
import { takeTurns } from '../take-turns.js';
import { type GroupLabels, groupSamples } from './groups.js';
import { countsOf, givenOrTotalSizes } from './library-sizes.js';
import { checkSameNames, rowsOf, SIZES_OPTION } from './options.js';
import { MILLION } from './per-million.js';

const TOTAL_OPTIONS = {
  /** The count to reach over all samples (15). */
  minTotal: numberBetween(0),
};

const EXPRESSION_OPTIONS = {
  /** Gives the size of the smallest group. Without it or `groups`, the samples are one group. */
  design: checkedOnUse<Design>(),
  groups: checkedOnUse<GroupLabels>(),
  ...TOTAL_OPTIONS,
  /** The count to reach in a library of the median size (10). */
  minCount: numberBetween(0),
  /** Beyond this many samples in a group (10), only `minShare` of the others must reach it. */
  largeGroup: numberBetween(0),
  /** The default is 0.7. */
  minShare: fraction,
  levelCase: DESIGN_OPTIONS.levelCase,
  ...SIZES_OPTION,
};
export type ExpressionFilterOptions = OptionsOf<typeof EXPRESSION_OPTIONS>;

const CPM_OPTIONS = {
  /** The CPM to exceed. */
  minCpm: numberBetween(0),
  /** In how many samples (1). */
  minSamples: wholeNumber(1),
  ...SIZES_OPTION,
};
export type CpmFilterOptions = OptionsOf<typeof CPM_OPTIONS> & { readonly minCpm: number };

/** Keeps rounding from asking for one more sample or read. */
const SLACK = 1e-10;

/** The inverse of the greatest leverage. Observed in edgeR: an intercept always takes part. */
function leastReplication({ modelMatrix }: Design): number {
  const { rows, columns, data } = conditionColumns(modelMatrix).matrix;
  const qr = new QrDecomposition(
    denseMatrix(rows, columns + 1, (row, at) => (at === 0 ? 1 : data[(at - 1) * rows + row])),
  );
  const leverages = new Float64Array(rows);
  for (let axis = 0; axis < qr.rank; axis++) {
    const basis = qr.rotateBack(new Float64Array(rows).fill(1, axis, axis + 1));
    for (let row = 0; row < rows; row++) leverages[row] += basis[row] ** 2;
  }
  return 1 / leverages.reduce((a, b) => Math.max(a, b));
}

function smallestGroup(matrix: CountMatrix, options: ExpressionFilterOptions): number {
  const { design, groups } = options;
  if (design && groups) throw invalidOption('Give a design or groups, not both.');
  if (groups) return Math.min(...groupSamples(matrix, groups, options).sizes);
  if (!design) return matrix.sampleNames.length;
  if (!Array.isArray(design.sampleNames))
    throw invalidOption('design must come from createDesign.');
  checkSameNames('the design', 'sample', design.sampleNames, matrix.sampleNames);
  return leastReplication(design);
}

/** What a gene must have. */
interface Requirement {
  readonly minTotal: number;
  readonly minSamples: number;
  readonly minCpm: number;
  /** Whether a CPM right at `minCpm` counts. */
  readonly isInclusive: boolean;
  readonly sizes: Float64Array;
}

/** Gathers, sample by sample, what decides whether each gene meets a requirement. */
class GeneTally {
  private readonly totals: Float64Array;
  private readonly samplesReaching: Int32Array;

  constructor(
    private readonly matrix: CountMatrix,
    private readonly requirement: Requirement,
  ) {
    this.totals = new Float64Array(matrix.geneIds.length);
    this.samplesReaching = new Int32Array(matrix.geneIds.length);
  }

  add(sample: number): void {
    const { totals, samplesReaching } = this;
    const { sizes, minCpm, isInclusive } = this.requirement;
    const counts = sampleView(countsOf(this.matrix), totals.length, sample);
    const size = sizes[sample];
    for (let gene = 0; gene < counts.length; gene++) {
      // Observed to round as edgeR does, which decides for a count that is right at the cutoff.
      const perMillion = (counts[gene] * MILLION) / size;
      samplesReaching[gene] += +(isInclusive ? perMillion >= minCpm : perMillion > minCpm);
      totals[gene] += counts[gene];
    }
  }

  keeps(gene: number): boolean {
    const { minTotal, minSamples } = this.requirement;
    return (
      this.totals[gene] >= minTotal - SLACK && this.samplesReaching[gene] >= minSamples - SLACK
    );
  }
}

function filterBy(matrix: CountMatrix, requirement: Requirement): boolean[] {
  const tally = new GeneTally(matrix, requirement);
  for (const sample of matrix.sampleNames.keys()) tally.add(sample);
  return matrix.geneIds.map((_, gene) => tally.keeps(gene));
}

/** Keeps the genes whose counts add up to at least `minTotal`. */
export function filterByTotal(
  matrix: CountMatrix,
  options: { readonly minTotal: number },
): boolean[] {
  checkDeclaredOptions(options, TOTAL_OPTIONS);
  const { minTotal } = options;
  if (!(minTotal >= 0)) throw invalidOption('The option minTotal is required.');
  countsOf(matrix);
  const sizes = new Float64Array(matrix.sampleNames.length).fill(1);
  return filterBy(matrix, { minTotal, minSamples: 0, minCpm: 0, isInclusive: true, sizes });
}

/** Keeps the genes with a CPM above `minCpm` in at least `minSamples` samples. */
export function filterByCpm(matrix: CountMatrix, options: CpmFilterOptions): boolean[] {
  checkDeclaredOptions(options, CPM_OPTIONS);
  const { minCpm, minSamples = 1, librarySizes } = options;
  if (!(minCpm >= 0)) throw invalidOption('The option minCpm is required.');
  const sizes = givenOrTotalSizes(matrix, librarySizes);
  return filterBy(matrix, { minTotal: 0, minSamples, minCpm, isInclusive: false, sizes });
}

function expressionRequirement(matrix: CountMatrix, options: ExpressionFilterOptions): Requirement {
  checkDeclaredOptions(options, EXPRESSION_OPTIONS);
  const { minCount = 10, minTotal = 15, largeGroup = 10, minShare = 0.7 } = options;
  const sizes = givenOrTotalSizes(matrix, options.librarySizes);
  const group = smallestGroup(matrix, options);
  const minSamples = group > largeGroup ? largeGroup + (group - largeGroup) * minShare : group;
  const minCpm = (minCount / median(sizes)) * MILLION;
  return { minTotal, minSamples, minCpm, isInclusive: true, sizes };
}

/** edgeR's filterByExpr (Chen et al. 2016): enough reads in as many samples as the least group. */
export function filterByExpression(
  matrix: CountMatrix,
  options: ExpressionFilterOptions = {},
): boolean[] {
  return filterBy(matrix, expressionRequirement(matrix, options));
}

export const FILTER_OPTION = {
  /** Whether weakly expressed genes are left out, as by filterByExpr (true), or which genes to keep. */
  filter: kindOf<boolean | readonly boolean[]>(
    'true, false or a list of them, with one for each gene',
    (value) => onOff.accepts(value) || repeated(onOff).accepts(value),
  ),
};

/** The rows that pass the filter. The event loop gets its turns. */
export async function rowsToTest(
  matrix: CountMatrix,
  design: Design,
  { filter = true, signal }: OptionsOf<typeof FILTER_OPTION> & { readonly signal?: AbortSignal },
): Promise<Int32Array> {
  const rows = rowsOf(matrix);
  if (!filter) return rows;
  if (filter !== true) {
    if (filter.length === rows.length) return rows.filter((gene) => filter[gene]);
    throw invalidOption(`filter must have a value for each of the ${rows.length} genes.`);
  }
  const pause = takeTurns(signal);
  const tally = new GeneTally(matrix, expressionRequirement(matrix, { design }));
  for (const sample of matrix.sampleNames.keys()) {
    await pause();
    tally.add(sample);
  }
  return rows.filter((gene) => tally.keeps(gene));
}
