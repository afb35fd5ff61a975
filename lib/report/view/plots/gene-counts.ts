import { grouped } from '../../../wording.js';
import type { CurveData, Payload, SampleData } from '../../shared/data.js';
import { countText, geneLabel } from '../../shared/wording.js';
import { INK, levelColours } from '../drawing/colours.js';
import type { Figure, Layer, Shape } from '../drawing/figure.js';
import { createFrame, type Frame, type Scale, scaleFromZero, scaleOf } from '../drawing/frame.js';
import { type Legend, variableLegends } from '../drawing/legend.js';
import { lineShape } from '../drawing/shapes.js';
import {
  colourControl,
  describeSample,
  MANY_SAMPLES,
  sampleColours,
  slotLabels,
} from './sample-axis.js';

/** Half the width of a group's points, as a share of its place. */
const SPREAD = 0.26;
const HEIGHT = 290;

/** What a gene's points are drawn from, whichever way they are laid out. */
interface Points {
  readonly samples: SampleData;
  readonly width: number;
  readonly legends: readonly Legend[];
  readonly normalized: readonly number[];
  /** From a normalized count to the vertical axis. */
  readonly heightOf: (count: number) => number;
  readonly scaleFor: (heights: readonly number[]) => Scale;
}

interface Arrangement {
  readonly frame: Frame;
  /** Of each sample. */
  readonly x: readonly number[];
  readonly shapes: readonly Shape[];
}

function middle(values: number[]): number {
  values.sort((a, b) => a - b);
  return (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
}

function inGroups(points: Points, variable: number): Arrangement {
  const { samples, width, legends, normalized, heightOf } = points;
  const { levels, levelOfSample } = samples.variables[variable];
  const heights = normalized.map(heightOf);
  const y = points.scaleFor(heights);
  const labels = slotLabels(levels, (width - 74) / levels.length, 'beneath');
  const frame = createFrame({
    width,
    x: { name: '', min: -0.5, max: levels.length - 0.5, step: Infinity },
    y,
    legends,
    height: HEIGHT,
    margins: { bottom: labels.depth },
  });
  const members = levels.map((_, level) =>
    [...heights.keys()].filter((at) => levelOfSample[at] === level),
  );
  const x = levelOfSample.map((level, sample) => {
    const company = members[level];
    return level + SPREAD * ((2 * company.indexOf(sample) + 1) / company.length - 1);
  });
  const shapes = members.flatMap((company, level) => {
    const median = middle(company.map((sample) => heights[sample]));
    const ends = [-SPREAD, SPREAD].map((side) => frame.at(level + side, median));
    return [lineShape(ends, INK, 1.5), ...labels.shape(level, ...frame.at(level, y.min))];
  });
  return { frame, x, shapes };
}

function alongCurve(points: Points, { variable, grouping, x, lines }: CurveData): Arrangement {
  const { samples, width, legends, normalized, heightOf } = points;
  const logs = normalized.map(Math.log1p);
  const fitted = lines.map(({ shares }) =>
    shares.map((own) => {
      const log = own.reduce((total, share, sample) => total + share * logs[sample], 0);
      return heightOf(Math.max(0, Math.expm1(log)));
    }),
  );
  const frame = createFrame({
    width,
    x: scaleOf(samples.variables[variable].name, x),
    y: points.scaleFor([...normalized.map(heightOf), ...fitted.flat()]),
    legends,
    height: HEIGHT,
  });
  const colours = grouping === undefined ? [INK] : levelColours(samples.variables[grouping]);
  const shapes = lines.map((line, group) =>
    lineShape(
      line.x.map((value, at) => frame.at(value, fitted[group][at])),
      colours[group],
      2,
    ),
  );
  return { frame, x, shapes };
}

/** One gene's counts in each group, or along a curve. `variable` is the grouping to start with. */
export function geneFigure({ data, countsOf }: Payload, row: number, variable: number): Figure {
  const { samples, genes, curve } = data;
  const counts = countsOf(row);
  const normalized = counts.map((count, sample) => count / samples.sizeFactors[sample]);
  const describe = (sample: number): string[] => [
    ...describeSample(samples, sample),
    `Normalized count: ${countText(normalized[sample])}`,
    ...(genes.hasExactCounts ? [`Count: ${grouped(counts[sample])}`] : []),
  ];
  const label = geneLabel(genes, row);
  const other = samples.variables.findIndex(
    ({ levels, isDerived, values }, at) =>
      !isDerived && !values && at !== variable && levels.length <= 8,
  );
  const bars = "each bar is a group's median";
  return {
    name: 'gene',
    instance: label.replace(/[^\w.-]+/g, '_').slice(0, 60),
    title: label === genes.ids[row] ? label : `${label} (${genes.ids[row]})`,
    caption: curve
      ? `Each point is a sample. Along ${samples.variables[curve.variable].name}, a line is the design's curve, fitted to the logarithms of these counts. Otherwise ${bars}.`
      : `Each point is a sample, and ${bars}.`,
    controls: [
      { ...colourControl(samples, variable), key: 'group', label: 'Group' },
      colourControl(samples, curve?.grouping ?? (other < 0 ? variable : other)),
      { key: 'scale', label: 'Scale', options: ['Linear', 'Log'] },
    ],
    draw(width, { group, colour, scale: isLog }) {
      const isCurve = curve?.variable === group;
      // The lines have the colours of their groups, so the points must have them too.
      const shade = isCurve ? (curve.grouping ?? colour) : colour;
      const points: Points = {
        ...{ samples, width, normalized },
        legends: shade === group ? [] : variableLegends(samples.variables[shade]),
        heightOf: (count) => (isLog ? Math.log2(count + 1) : count),
        scaleFor: (heights) =>
          isLog
            ? scaleOf(`${label}: log2(normalized count + 1)`, heights, 0.08)
            : scaleFromZero(`${label}: normalized count`, heights),
      };
      const { frame, x, shapes } = isCurve ? alongCurve(points, curve) : inGroups(points, group);
      const marks = sampleColours(samples, shade).map((color, sample) => ({
        value: [x[sample], points.heightOf(normalized[sample])],
        itemStyle: { color, opacity: 0.9 },
      }));
      const layer: Layer = {
        series: {
          type: 'scatter',
          data: marks,
          symbolSize: x.length > MANY_SAMPLES ? 7 : 11,
          z: 20,
        },
        describe,
      };
      return frame.finish([layer], shapes);
    },
  };
}
