// The ways in which a design and a sample sheet divide the samples into groups.
import type { Design, Factor, SampleTable } from '../design/design.js';
import { labelsAsLevels } from '../design/factors.js';
import type { Cell } from '../matrix/metadata.js';

export type Grouping = Pick<Factor, 'name' | 'levels' | 'levelOfSample'>;

/** A column of numbers with more distinct values than this is a measurement. */
const MOST_NUMBERED_GROUPS = 6;

/** `time` for `ns(time, df = 3)`. */
export function shownName(variable: Design['variables'][number]): string {
  return (variable.kind === 'covariate' ? variable.curve?.of : undefined) ?? variable.name;
}

export function isInDesign(name: string, design: Design | undefined): boolean {
  return design?.variables.some((variable) => shownName(variable) === name) ?? false;
}

export function groupingOf(name: string, labels: readonly string[]): Grouping {
  const levels = [...new Set(labels)];
  return { name, levels, levelOfSample: labels.map((label) => levels.indexOf(label)) };
}

export function labelOf({ levels, levelOfSample }: Grouping, sample: number): string {
  return levels[levelOfSample[sample]];
}

export function membersOf({ levelOfSample }: Grouping, level: number): number[] {
  return [...levelOfSample.keys()].filter((sample) => levelOfSample[sample] === level);
}

/** Whether it has two groups or more, and replicates. */
export function dividesSamples({ levels, levelOfSample }: Grouping): boolean {
  return levels.length > 1 && levels.length < levelOfSample.length;
}

export function isMeasurement(cells: readonly Cell[]): boolean {
  const known = cells.filter((cell) => cell !== null);
  const isNumeric = known.every((cell) => cell !== '' && Number.isFinite(Number(cell)));
  return isNumeric && new Set(known).size > Math.min(MOST_NUMBERED_GROUPS, cells.length / 2);
}

export function designFactors(design: Design | undefined): Grouping[] {
  return design?.variables.filter((variable) => variable.kind === 'factor') ?? [];
}

/** A lone spelling in another case is a typo, as in a design. Where a design would ask, both stay. */
function withoutTypos(
  name: string,
  cells: readonly Cell[],
  sampleNames: readonly string[],
): string[] {
  const labels = cells.map((cell) => String(cell ?? 'NA'));
  try {
    return labelsAsLevels(name, labels, { sampleNames, levelCase: undefined, warnings: [] }).labels;
  } catch {
    return labels;
  }
}

/** The sheet's columns that name groups and are not in the design. */
export function sheetGroupings({ samples, sampleNames }: SampleTable, design?: Design): Grouping[] {
  return Object.entries(samples)
    .filter(([name]) => !isInDesign(name, design))
    .filter(([, cells]) => !isMeasurement(cells))
    .map(([name, cells]) => groupingOf(name, withoutTypos(name, cells, sampleNames)))
    .filter(dividesSamples);
}

/** The groups of samples that agree in all of these. */
export function crossGroupings(groupings: readonly Grouping[]): Grouping {
  return groupingOf(
    groupings.map(({ name }) => name).join(' and '),
    groupings[0].levelOfSample.map((_, sample) =>
      groupings.map((grouping) => labelOf(grouping, sample)).join(', '),
    ),
  );
}

/** Leaves out each that divides the samples just as an earlier one does. */
export function distinctGroupings(groupings: readonly Grouping[]): Grouping[] {
  const keys = groupings.map(({ levelOfSample }) =>
    levelOfSample.map((level) => levelOfSample.indexOf(level)).join(),
  );
  return groupings.filter((_, at) => keys.indexOf(keys[at]) === at);
}
