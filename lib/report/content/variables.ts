// The ways in which the reader can colour and group the samples.
import type { Contrast, Design } from '../../design/design.js';
import {
  crossGroupings,
  designFactors,
  dividesSamples,
  isInDesign,
  isMeasurement,
  sheetGroupings,
  shownName,
} from '../../explore/groupings.js';
import { quantile } from '../../math/order-statistics.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import type { SampleVariable } from '../shared/data.js';
import { compact } from '../shared/wording.js';
import { orNull, significant } from './rounding.js';

const MOST_CROSSED_LEVELS = 12;

/** Groups a measurement by its quartiles, or by its values if it has few. NaN is missing. */
function ranges(name: string, values: readonly number[]): SampleVariable {
  const known = values.filter((value) => !Number.isNaN(value));
  const distinct = [...new Set(known)];
  const cuts =
    distinct.length <= 6 ? distinct : [0.25, 0.5, 0.75].map((share) => quantile(known, share));
  const bins = values.map((value) =>
    Number.isNaN(value) ? Infinity : cuts.filter((cut) => value > cut).length,
  );
  const used = [...new Set(bins)].sort((a, b) => a - b);
  const levels = used.map((bin) => {
    const members = values.filter((_, at) => bins[at] === bin);
    const ends = [Math.min(...members), Math.max(...members)];
    const texts = ends.map((end) =>
      Math.abs(end) < 1e4 ? String(Number(end.toPrecision(4))) : compact(end),
    );
    return bin === Infinity ? 'NA' : [...new Set(texts)].join(' to ');
  });
  const levelOfSample = bins.map((bin) => used.indexOf(bin));
  return { name, levels, levelOfSample, values: orNull(significant(values, 7)) };
}

function measurements({ samples }: CountMatrix, design: Design | undefined): SampleVariable[] {
  return Object.entries(samples)
    .filter(([name, cells]) => isMeasurement(cells) && !isInDesign(name, design))
    .map(([name, cells]) =>
      ranges(
        name,
        cells.map((cell) => Number(cell ?? NaN)),
      ),
    );
}

/** Puts the level that others are compared with on the left, where readers expect a control. */
export function withReferenceFirst(
  variable: SampleVariable,
  contrasts: readonly Contrast[],
): SampleVariable {
  const reference = contrasts.find(({ levels }) => levels?.factor === variable.name)?.levels
    ?.denominator;
  if (reference === undefined) return variable;
  const levels = variable.levels.toSorted((a, b) => +(b === reference) - +(a === reference));
  return {
    ...variable,
    levels,
    levelOfSample: variable.levelOfSample.map((at) => levels.indexOf(variable.levels[at])),
  };
}

/** `compared` names the variable that the first contrast is about, which comes first. */
export function sampleVariables(
  counts: CountMatrix,
  totals: readonly number[],
  design: Design | undefined,
  compared: string | undefined,
  surrogates: Design['variables'] = [],
): SampleVariable[] {
  // By custom, the last variable of a formula is the one of interest.
  const inDesign = [
    ...surrogates.toReversed(),
    ...(design?.variables ?? []).filter((each) => !surrogates.includes(each)),
  ]
    .map((each) =>
      each.kind === 'covariate'
        ? ranges(shownName(each), each.values)
        : { name: each.name, levels: each.levels, levelOfSample: each.levelOfSample },
    )
    .toReversed()
    .sort((a, b) => +(b.name === compared) - +(a.name === compared));
  const given = [...inDesign, ...sheetGroupings(counts, design), ...measurements(counts, design)];
  const factors = designFactors(design);
  const crossed = factors.length > 1 ? [crossGroupings(factors)] : [];
  const derived = [
    ...(given.length > 0
      ? []
      : [{ name: 'None', levels: ['All samples'], levelOfSample: totals.map(() => 0) }]),
    ...crossed.filter((each) => dividesSamples(each) && each.levels.length <= MOST_CROSSED_LEVELS),
    ranges('Library size', totals),
  ];
  let taken = 0;
  return [...given, ...derived.map((variable) => ({ ...variable, isDerived: true }))].map(
    (variable: SampleVariable) => {
      const firstColour = taken;
      if (!variable.values) taken += variable.levels.length;
      return { ...variable, firstColour };
    },
  );
}
