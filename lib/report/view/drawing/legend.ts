import type { SampleVariable } from '../../shared/data.js';
import { levelColours, MUTED } from './colours.js';
import type { Shape } from './figure.js';
import { lineShape, markerShape } from './shapes.js';
import { shorten, textShape, textWidth } from './text.js';

export interface LegendEntry {
  readonly label: string;
  readonly colour: string;
  readonly marker?: number | 'line';
  readonly radius?: number;
}

export interface Legend {
  readonly title?: string;
  readonly entries: readonly LegendEntry[];
}

const LINE_HEIGHT = 19;
const MARGIN = 6;
const MOST_ENTRIES = 16;
const WIDEST_LABEL = 190;

/** A variable of one level needs no legend. */
export function variableLegends(variable: SampleVariable): Legend[] {
  const colours = levelColours(variable);
  const entries = variable.levels.map((label, at) => ({ label, colour: colours[at] }));
  return entries.length > 1 ? [{ title: variable.name, entries }] : [];
}

function keyShape({ colour, marker = 0, radius = 5 }: LegendEntry, x: number, y: number): Shape {
  if (marker !== 'line') return markerShape(marker, [x + 6, y], radius, colour);
  return lineShape(
    [
      [x, y],
      [x + 12, y],
    ],
    colour,
    2.5,
  );
}

/** Flows legends across the top of a plot. One that does not fit beside another starts a line. */
export function layOutLegends(
  legends: readonly Legend[],
  width: number,
): { shapes: Shape[]; height: number } {
  const shapes: Shape[] = [];
  let [x, y] = [MARGIN, 12];
  const claim = (needed: number): void => {
    if (x > MARGIN && x + needed > width) [x, y] = [MARGIN, y + LINE_HEIGHT];
  };
  const write = (text: string, isBold: boolean): void => {
    shapes.push(textShape(text, x, y, { isBold, colour: isBold ? undefined : MUTED }));
    x += textWidth(text) * (isBold ? 1.08 : 1) + 12;
  };
  for (const { title = '', entries } of legends) {
    const labels = entries.slice(0, MOST_ENTRIES).map(({ label }) => shorten(label, WIDEST_LABEL));
    const heading = shorten(title, width - 40);
    claim(textWidth(heading + labels.join('')) + 29 * labels.length + 12);
    if (heading) write(heading, true);
    labels.forEach((label, at) => {
      claim(17 + textWidth(label));
      shapes.push(keyShape(entries[at], x, y));
      x += 12 + (entries[at].radius ?? 5);
      write(label, false);
    });
    if (entries.length > labels.length) {
      claim(80);
      write(`and ${entries.length - labels.length} more`, false);
    }
    x += 10;
  }
  return { shapes, height: legends.length > 0 ? y + 20 : 12 };
}
