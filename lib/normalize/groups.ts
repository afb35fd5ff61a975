import { labelsAsLevels } from '../design/factors.js';
import { DESIGN_OPTIONS, type DesignOptions } from '../design/options.js';
import { invalidOption, type Warning } from '../errors.js';
import { mean } from '../math/moments.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { groupByName } from '../matrix/name-lists.js';
import { checkedOnUse } from '../option-kinds.js';

/** A label for each sample, in the matrix's order. */
export type GroupLabels = readonly (string | number | null)[];

/** Labels that differ only in case are treated as in a design. */
export type LabelOptions = Pick<DesignOptions, 'levelCase'>;

export const GROUPING_OPTIONS = {
  groups: checkedOnUse<GroupLabels>(),
  levelCase: DESIGN_OPTIONS.levelCase,
};

export interface Grouping {
  /** In order of appearance. */
  readonly names: readonly string[];
  readonly sizes: readonly number[];
  /** For each sample, an index into `names`. */
  readonly groupOfSample: Int32Array;
}

export interface Squares {
  readonly between: number;
  readonly total: number;
}

/** Variation this small beside the squares of the values themselves is rounding error. */
export const NEGLIGIBLE_SQUARES = 1e-26;

/** The sums of squares of a one-way analysis of variance. It fills `groupMeans`. */
export function sumsOfSquares(
  values: Float64Array,
  { sizes, groupOfSample }: Grouping,
  groupMeans = new Float64Array(sizes.length),
): Squares {
  const centre = mean(values);
  let total = 0;
  let between = 0;
  groupMeans.fill(0);
  for (let sample = 0; sample < values.length; sample++) {
    groupMeans[groupOfSample[sample]] += values[sample];
    total += (values[sample] - centre) ** 2;
  }
  for (let group = 0; group < sizes.length; group++) {
    groupMeans[group] /= sizes[group];
    between += sizes[group] * (groupMeans[group] - centre) ** 2;
  }
  const isConstant = total <= NEGLIGIBLE_SQUARES * values.length * centre ** 2;
  return isConstant ? { between: 0, total: 0 } : { between: Math.min(between, total), total };
}

export function groupSamples(
  { sampleNames }: GeneMatrix,
  labels: GroupLabels,
  { levelCase }: LabelOptions,
  option = 'groups',
): Grouping & { readonly warnings: readonly Warning[] } {
  const isList: boolean = Array.isArray(labels);
  if (!isList || labels.length !== sampleNames.length) {
    throw invalidOption(
      `${option} must be a list of a label for each of ${sampleNames.length} samples.`,
    );
  }
  const cells = labels.map((label, sample) => {
    if (typeof label === 'string' ? label !== '' : Number.isFinite(label)) return String(label);
    throw invalidOption(`Sample '${sampleNames[sample]}' has no group. Give it one.`);
  });
  const warnings: Warning[] = [];
  const levels = labelsAsLevels(option, cells, { sampleNames, levelCase, warnings });
  const { names, groupOf: groupOfSample } = groupByName(levels.labels);
  const sizes = names.map(() => 0);
  for (const group of groupOfSample) sizes[group]++;
  return { names, sizes, groupOfSample, warnings };
}

/** For methods that set the variation between groups against that within them. */
export function replicatedGroups(
  matrix: GeneMatrix,
  { groups: labels, levelCase }: LabelOptions & { readonly groups: GroupLabels },
  method: string,
): ReturnType<typeof groupSamples> {
  const grouping = groupSamples(matrix, labels, { levelCase });
  const { names } = grouping;
  if (names.length < 2) {
    throw invalidOption(`${method} compares groups, but every sample is in '${names[0]}'.`);
  }
  if (names.length === labels.length) {
    throw invalidOption(`${method} needs replicates, but every sample is in a group of its own.`);
  }
  return grouping;
}
