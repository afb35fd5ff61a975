// Axes whose geometry is known here, so that labels and other shapes can be placed in pixels.
import type { XAXisComponentOption, YAXisComponentOption } from 'echarts';

import { extent } from '../../shared/points.js';
import { compact } from '../../shared/wording.js';
import { INK, MUTED, RULE } from './colours.js';
import type { Drawing, Layer, Shape } from './figure.js';
import { layOutLegends, type Legend } from './legend.js';
import { type Box, lineShape, type Point } from './shapes.js';
import { shorten, textShape } from './text.js';

export interface Scale {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  /** Gives the labels of the ticks. */
  readonly format?: (value: number) => string;
  /** The distance between ticks, if it may not be just any round number. Infinity for none. */
  readonly step?: number;
  readonly isHidden?: boolean;
}

/** Evenly spaced places, such as samples, whose labels the caller draws. */
export interface Slots {
  readonly slots: number;
}

export interface FrameOptions {
  readonly width: number;
  readonly x: Scale | Slots;
  readonly y: Scale | Slots;
  readonly legends?: readonly Legend[];
  /** Of the area within the axes. */
  readonly height?: number;
  readonly margins?: Partial<Record<'left' | 'right' | 'top' | 'bottom', number>>;
}

export interface Frame {
  readonly area: Box;
  at(x: number, y: number): Point;
  /** A dashed line across the plot. */
  level(y: number): Shape;
  finish(layers: readonly Layer[], shapes?: readonly Shape[]): Drawing;
}

/** A scale that holds the values, with a little room on either side. */
export function scaleOf(name: string, values: Iterable<number>, room = 0.04): Scale {
  const [least, greatest] = extent(values);
  const margin = (greatest - least) * room || 0.5;
  return { name, min: least - margin, max: greatest + margin };
}

export function scaleFromZero(name: string, values: Iterable<number>, room = 0.06): Scale {
  return { name, min: 0, max: extent(values)[1] * (1 + room) || 1, format: compact };
}

export function percentScale(name: string): Scale {
  return { name, min: 0, max: 1, step: 0.25, format: (share) => `${Math.round(100 * share)}%` };
}

/** For values that are logarithms to base 10. */
export function powersOfTen(scale: Scale): Scale {
  const step = scale.max - scale.min > 2 ? 1 : undefined;
  return { ...scale, step, format: (power) => compact(10 ** power) };
}

function ticksOf({ min, max, step: given }: Scale, pixels: number): number[] {
  if (given === Infinity) return [];
  const least = ((max - min) * 40) / pixels;
  const unit = 10 ** Math.floor(Math.log10(least));
  const round = unit * ([1, 2, 5].find((factor) => factor * unit >= least) ?? 10);
  const step = given ? given * Math.ceil((0.7 * least) / given) : round;
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, at) => Number(((first + at) * step).toPrecision(12)));
}

function axisOf(axis: Scale | Slots, pixels: number): XAXisComponentOption & YAXisComponentOption {
  if ('slots' in axis) {
    return {
      type: 'category',
      data: Array.from({ length: axis.slots }, (_, at) => at),
      show: false,
    };
  }
  const customValues = ticksOf(axis, pixels);
  const show = customValues.length > 0;
  const { min, max, format = String } = axis;
  return {
    type: 'value',
    show: !axis.isHidden,
    min,
    max,
    axisLine: { show: true, onZero: false, lineStyle: { color: '#8c959f' } },
    axisTick: { show, customValues },
    axisLabel: {
      show,
      margin: 10,
      color: MUTED,
      customValues,
      formatter: (value: number) => format(value).replace('-', '−'),
    },
    splitLine: { show: false },
  };
}

function shareOf(axis: Scale | Slots, value: number): number {
  return 'slots' in axis ? (value + 0.5) / axis.slots : (value - axis.min) / (axis.max - axis.min);
}

export function createFrame({ width, x, y, legends = [], height, margins }: FrameOptions): Frame {
  const legend = layOutLegends(legends, width);
  const { left = 60, right = 14, top = 0, bottom = 46 } = margins ?? {};
  const area = {
    x: left,
    y: legend.height + top,
    width: width - left - right,
    height: height ?? Math.round(Math.max(220, Math.min(330, width * 0.55))),
  };
  const base = area.y + area.height;
  const at = (across: number, up: number): Point => [
    left + shareOf(x, across) * area.width,
    base - shareOf(y, up) * area.height,
  ];
  const across = (value: number): Point[] =>
    [left, left + area.width].map((end) => [end, at(0, value)[1]]);
  const fixed = [...legend.shapes];
  if ('name' in x) {
    const name = shorten(x.name, width - 20);
    fixed.push(textShape(name, left + area.width / 2, base + 36, { align: 'center' }));
  }
  if ('name' in y) {
    const style = { align: 'center', colour: INK, rotation: Math.PI / 2 } as const;
    fixed.push(textShape(shorten(y.name, area.height + 30), 11, base - area.height / 2, style));
    fixed.push(
      ...ticksOf(y, area.height).map((tick) => ({ ...lineShape(across(tick), RULE), z: -1 })),
    );
  }
  const grid = {
    left,
    top: area.y,
    width: area.width,
    height: area.height,
    outerBoundsMode: 'none',
  } as const;
  return {
    area,
    at,
    level: (value) => lineShape(across(value), MUTED, 1, true),
    finish: (layers, shapes = []) => ({
      height: Math.ceil(base + bottom),
      axes: { grid, xAxis: axisOf(x, area.width), yAxis: axisOf(y, area.height) },
      layers,
      shapes: [...fixed, ...shapes],
    }),
  };
}
