import type { SampleData, SampleVariable } from '../../shared/data.js';
import { INK, levelColours, VERMILION } from '../drawing/colours.js';
import type { Control, Shape } from '../drawing/figure.js';
import { createFrame, type Frame, type Scale } from '../drawing/frame.js';
import type { Legend } from '../drawing/legend.js';
import { lineShape } from '../drawing/shapes.js';
import { shorten, textShape, widest } from '../drawing/text.js';

/** With more samples than this, a plot of each takes the whole width of the page. */
export const MANY_SAMPLES = 30;
export const BAR = { type: 'bar', barMaxWidth: 56, barCategoryGap: '22%' } as const;
const LONGEST_NAME = 120;
const LEAST_FONT = 7;

/** A sample's level, or its value of a measurement. */
export function valueText(
  { levels, levelOfSample, values }: SampleVariable,
  sample: number,
): string {
  return values ? String(values[sample] ?? 'NA') : levels[levelOfSample[sample]];
}

/** What names and colours samples, for some of them. */
export type SampleLabels = Pick<SampleData, 'names' | 'variables' | 'flags'>;

export function someSamples(
  { names, variables, flags }: SampleLabels,
  kept: readonly number[],
): SampleLabels {
  const pick = <Item>(items: readonly Item[]): Item[] => kept.map((sample) => items[sample]);
  return {
    names: pick(names),
    flags: pick(flags),
    variables: variables.map((variable) => ({
      ...variable,
      levelOfSample: pick(variable.levelOfSample),
      values: variable.values && pick(variable.values),
    })),
  };
}

/** The samples by their level of one variable, and within that of the others. */
export function inGroupOrder({ names, variables }: SampleLabels, first: number): number[] {
  const keys = [variables[first], ...variables.filter(({ isDerived }) => !isDerived)].map(
    ({ values, levelOfSample }) => values ?? levelOfSample,
  );
  return [...names.keys()].sort(
    (a, b) => keys.map((key) => (key[a] ?? 0) - (key[b] ?? 0)).find(Boolean) ?? 0,
  );
}

export function describeSample(
  { names, variables, flags }: SampleLabels,
  sample: number,
): string[] {
  const facts = variables
    .filter(({ isDerived }) => !isDerived)
    .map((variable) => `${variable.name}: ${valueText(variable, sample)}`);
  return [
    names[sample],
    ...facts.slice(0, 5),
    ...(flags[sample] ? [`Flagged: ${flags[sample]}`] : []),
  ];
}

export function colourControl({ variables }: SampleLabels, initial = 0): Control {
  return { key: 'colour', label: 'Colour', options: variables.map(({ name }) => name), initial };
}

export function sampleColours({ variables }: SampleLabels, variable: number): string[] {
  const colours = levelColours(variables[variable]);
  return variables[variable].levelOfSample.map((level) => colours[level]);
}

export interface SlotLabels {
  /** How far they reach from the axis. */
  readonly depth: number;
  /** Beneath a horizontal axis, or to the right of a vertical one. */
  shape(item: number, x: number, y: number): Shape[];
}

interface SlotLabelOptions {
  readonly marked?: readonly unknown[];
  readonly longest?: number;
  /** The genes that labels beside an axis choose. */
  readonly items?: readonly number[];
}

/** Labels for places `pitch` apart. If there is no room for all, only `marked` ones are drawn. */
export function slotLabels(
  names: readonly string[],
  pitch: number,
  side: 'beneath' | 'beside',
  { marked = [], longest = LONGEST_NAME, items }: SlotLabelOptions = {},
): SlotLabels {
  const isCrowded = pitch < LEAST_FONT;
  const size = isCrowded ? 10 : Math.min(11, Math.floor(pitch));
  const isLevel = side === 'beneath' && widest(names, size) < pitch - 6;
  const texts = names.map((name, at) =>
    isCrowded && !marked[at] ? '' : isLevel ? name : shorten(name, longest, size),
  );
  return {
    depth: (isLevel ? size : widest(texts, size)) + 14,
    shape(item, x, y) {
      const style = { size, colour: marked[item] ? VERMILION : INK, isBold: Boolean(marked[item]) };
      if (!texts[item]) return [];
      if (side === 'beside')
        return [textShape(texts[item], x + 5, y, { ...style, item: items?.[item] })];
      if (isLevel) return [textShape(texts[item], x, y + 13, { ...style, align: 'center' })];
      return [
        textShape(texts[item], x, y + 6, { ...style, align: 'right', rotation: Math.PI / 2 }),
      ];
    },
  };
}

/** A frame with the samples along the bottom, where the names of flagged ones stand out. */
export function sampleFrame(
  { names, flags }: Pick<SampleLabels, 'names' | 'flags'>,
  width: number,
  y: Scale,
  legends: readonly Legend[],
): Frame {
  const labels = slotLabels(names, (width - 74) / names.length, 'beneath', { marked: flags });
  const margins = { bottom: labels.depth };
  const frame = createFrame({
    width,
    x: { slots: names.length },
    y,
    legends,
    margins,
    height: 230,
  });
  const { x: left, y: top, width: length, height } = frame.area;
  const axis = [
    lineShape(
      [
        [left, top + height],
        [left + length, top + height],
      ],
      '#8c959f',
    ),
    ...names.flatMap((_, sample) => labels.shape(sample, ...frame.at(sample, y.min))),
  ];
  return { ...frame, finish: (layers, shapes = []) => frame.finish(layers, [...axis, ...shapes]) };
}
