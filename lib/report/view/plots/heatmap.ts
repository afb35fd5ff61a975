// A heatmap whose columns are samples, under their annotations. A tree without merges is just an order.
import type { HeatmapSeriesOption } from 'echarts';

import type { SampleVariable, Tree } from '../../shared/data.js';
import { DIVERGING, levelColours, MUTED } from '../drawing/colours.js';
import type { Drawing, Layer, Shape } from '../drawing/figure.js';
import { createFrame, type Frame } from '../drawing/frame.js';
import { variableLegends } from '../drawing/legend.js';
import { boxShape, lineShape, type Point } from '../drawing/shapes.js';
import { shorten, textShape, widest } from '../drawing/text.js';
import { type SampleLabels, slotLabels } from './sample-axis.js';

export interface Heatmap {
  readonly samples: SampleLabels;
  readonly sampleTree: Tree;
  readonly rowTree: Tree;
  readonly rowNames: readonly string[];
  readonly markedRows?: readonly unknown[];
  /** For each row, for each sample. */
  readonly values: readonly (readonly number[])[];
  readonly scale: {
    readonly name: string;
    readonly min: number;
    readonly max: number;
    readonly colours: string[];
  };
  /** By default the cells are square. */
  readonly rowHeight?: number;
  describe(row: number, sample: number): string[];
  /** The gene that each row is. */
  readonly genes?: readonly number[];
}

const TREE_DEPTH = 44;
const TRACK_HEIGHT = 13;
const MOST_TRACKS = 4;
const COLOUR_BAR_HEIGHT = 46;

/** `place` takes a position among the leaves, and a share of the tree's height. */
function treeShapes(
  { merges, order }: Tree,
  place: (position: number, share: number) => Point,
): Shape[] {
  const top = merges.at(-1)?.height ?? 0;
  const nodes = order.map((_, item) => ({ position: order.indexOf(item), share: 0 }));
  return merges.map(({ left, right, height }) => {
    const [a, b, share] = [nodes[left], nodes[right], top && height / top];
    nodes.push({ position: (a.position + b.position) / 2, share });
    return lineShape([
      place(a.position, a.share),
      place(a.position, share),
      place(b.position, share),
      place(b.position, b.share),
    ]);
  });
}

/** A bar above the columns for each of these variables. */
function trackShapes(
  tracks: readonly SampleVariable[],
  order: readonly number[],
  { area }: Frame,
  room: number,
): Shape[] {
  const width = area.width / order.length;
  return tracks.flatMap((variable, track) => {
    const colours = levelColours(variable);
    const y = area.y - (tracks.length - track) * TRACK_HEIGHT - 1;
    return [
      ...order.map((sample, at) =>
        boxShape(
          { x: area.x + at * width, y, width: width + 0.3, height: TRACK_HEIGHT - 2 },
          colours[variable.levelOfSample[sample]],
        ),
      ),
      textShape(shorten(variable.name, room - 10, 10), area.x + area.width + 5, y + 6, {
        size: 10,
        isBold: true,
      }),
    ];
  });
}

function cellLayer(heatmap: Heatmap): Layer {
  const { sampleTree, rowTree, values, genes } = heatmap;
  const columns = sampleTree.order.length;
  const rowOf = (item: number): number => rowTree.order[Math.floor(item / columns)];
  const { min, max } = heatmap.scale;
  const data = rowTree.order.flatMap((row, down) =>
    sampleTree.order.map((sample, at) => [
      at,
      values.length - 1 - down,
      Math.max(min, Math.min(max, values[row][sample])),
    ]),
  );
  return {
    series: { type: 'heatmap', data, emphasis: { disabled: true } } satisfies HeatmapSeriesOption,
    describe: (item) => heatmap.describe(rowOf(item), sampleTree.order[item % columns]),
    pick: genes && ((item) => genes[rowOf(item)]),
  };
}

function colourBar({ name, min, max, colours }: Heatmap['scale'], x: number, y: number): Shape[] {
  const colorStops = colours.map((color, at) => ({ color, offset: at / (colours.length - 1) }));
  const fill = { type: 'linear', x: 0, y: 0, x2: 1, y2: 0, colorStops } as unknown as string;
  const style = { size: 11, colour: MUTED, align: 'center' } as const;
  const end = (value: number): string => String(Number(value.toPrecision(3))).replace('-', '−');
  return [
    boxShape({ x: x - 70, y, width: 140, height: 10 }, fill),
    textShape(end(min), x - 76, y + 6, { ...style, align: 'right' }),
    textShape(end(max), x + 76, y + 6, { ...style, align: 'left' }),
    textShape(name, x, y + 23, style),
  ];
}

/** For departures from zero. The largest few share the last colour, so that the rest can be told apart. */
export function divergingScale(name: string, values: Heatmap['values']): Heatmap['scale'] {
  const sizes = Float64Array.from(values.flat(), Math.abs).sort();
  const max = Number(sizes[Math.floor(0.98 * sizes.length)].toPrecision(2)) || 1;
  return { name, min: -max, max, colours: DIVERGING };
}

export function drawHeatmap(heatmap: Heatmap, width: number): Drawing {
  const { samples, sampleTree, rowTree, rowNames, scale } = heatmap;
  const [rows, columns] = [rowNames.length, samples.names.length];
  const tracks = samples.variables.filter(({ isDerived }) => !isDerived).slice(0, MOST_TRACKS);
  const longest = Math.min(120, width * 0.24);
  const left = rowTree.merges.length > 0 ? Math.min(TREE_DEPTH, width * 0.08) + 6 : 6;
  const right =
    Math.min(longest, widest([...rowNames, ...tracks.map(({ name }) => name)], 11)) + 14;
  const pitch = (width - left - right) / columns;
  const rowHeight = heatmap.rowHeight ?? Math.min(pitch, 56);
  const beneath = slotLabels(samples.names, pitch, 'beneath', { marked: samples.flags });
  const beside = slotLabels(rowNames, rowHeight, 'beside', {
    marked: heatmap.markedRows,
    longest,
    items: heatmap.genes,
  });
  const above = tracks.length * TRACK_HEIGHT + 3;
  const frame = createFrame({
    width,
    x: { slots: columns },
    y: { slots: rows },
    height: rows * rowHeight,
    legends: tracks.flatMap(variableLegends),
    margins: {
      left,
      right,
      top: above + (sampleTree.merges.length > 0 ? TREE_DEPTH : 0),
      bottom: beneath.depth + COLOUR_BAR_HEIGHT,
    },
  });
  const { area } = frame;
  const base = area.y + area.height;
  const rowMiddle = (down: number): number => area.y + (down + 0.5) * rowHeight;
  const drawing = frame.finish(
    [cellLayer(heatmap)],
    [
      ...treeShapes(sampleTree, (at, share) => [
        frame.at(at, 0)[0],
        area.y - above - share * TREE_DEPTH,
      ]),
      ...treeShapes(rowTree, (down, share) => [left - 2 - share * (left - 6), rowMiddle(down)]),
      ...trackShapes(tracks, sampleTree.order, frame, right),
      ...sampleTree.order.flatMap((sample, at) => beneath.shape(sample, frame.at(at, 0)[0], base)),
      ...rowTree.order.flatMap((row, down) =>
        beside.shape(row, left + area.width, rowMiddle(down)),
      ),
      ...colourBar(scale, left + area.width / 2, base + beneath.depth + 6),
    ],
  );
  const visualMap = {
    show: false,
    min: scale.min,
    max: scale.max,
    inRange: { color: scale.colours },
  };
  return { ...drawing, axes: { ...drawing.axes, visualMap } };
}
