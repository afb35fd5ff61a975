import type { BarSeriesOption } from 'echarts';

import { sum } from '../../../math/moments.js';
import { counted, grouped } from '../../../wording.js';
import { Call, type ContrastData, type ReportData } from '../../shared/data.js';
import { extent, thinCloud } from '../../shared/points.js';
import { leadingRows } from '../../shared/ranking.js';
import { describeComparison, geneLabel, pText } from '../../shared/wording.js';
import { BLUE, GREEN, GREY, PALE, VERMILION } from '../drawing/colours.js';
import type { Choice, Drawing, Figure, Layer } from '../drawing/figure.js';
import { createFrame, powersOfTen, type Scale, scaleFromZero, scaleOf } from '../drawing/frame.js';
import { placeLabels } from '../drawing/labels.js';
import { cloudLayer, describeGene } from '../drawing/layers.js';

const NOT_TESTED = -1;
const CALLS = [
  { call: NOT_TESTED, label: 'Not tested', colour: PALE },
  { call: Call.None, label: 'Not significant', colour: GREY },
  { call: Call.Down, label: 'Down', colour: BLUE },
  { call: Call.Up, label: 'Up', colour: VERMILION },
  { call: Call.Changed, label: 'Significant', colour: GREEN },
];
const LABEL_COUNTS = [0, 10, 20, 40];

interface GeneAxis {
  valueOf(row: number): number;
  scale(values: number[]): Scale;
}

/** Gives -log10 p. A p-value of 0 goes just above all others. */
export function significanceOf(pvalues: readonly (number | null)[]): (at: number) => number {
  const logOf = (p: number | null): number => -Math.log10(p ?? NaN);
  const finite = pvalues.map(logOf).filter(Number.isFinite);
  const ceiling = Math.max(300, extent(finite)[1] * 1.03);
  return (at) => Math.min(ceiling, logOf(pvalues[at]));
}

function drawGenes(
  { genes }: ReportData,
  contrast: ContrastData,
  [x, y]: GeneAxis[],
  width: number,
  { labels, gene }: Choice,
): Drawing {
  const { calls, log2FoldChange, padj } = contrast;
  const rows = [...calls.keys()].filter((row) => Number.isFinite(x.valueOf(row) + y.valueOf(row)));
  const groups = CALLS.map((kind) => ({
    ...kind,
    rows: rows.filter((row) => (padj[row] === null ? NOT_TESTED : calls[row]) === kind.call),
  })).filter((group) => group.rows.length > 0);
  // Of the genes that were not tested, only some have a place in the plot.
  const entries = groups.map(({ call, label, colour, rows: { length } }) => ({
    label: call === NOT_TESTED ? label : `${label} (${grouped(length)})`,
    colour,
  }));
  const [across, up] = [x, y].map((axis) => axis.scale(rows.map((row) => axis.valueOf(row))));
  const frame = createFrame({
    width,
    x: across,
    y: up,
    legends: [{ entries }],
    height: Math.min(400, width * 0.75),
  });
  const describe = (row: number): string[] => [
    ...describeGene(genes, row),
    ...(log2FoldChange ? [`log2 fold change: ${log2FoldChange[row]?.toFixed(3) ?? 'NA'}`] : []),
    `Adjusted p: ${pText(padj[row])}`,
  ];
  const clouds = groups.map((group) =>
    thinCloud(
      group.rows,
      (row) => x.valueOf(row),
      (row) => y.valueOf(row),
    ),
  );
  const layers = clouds.map((cloud, at) => cloudLayer(cloud, groups[at].colour, describe));
  const points = clouds.flatMap((cloud) =>
    cloud.x.map((value, at) => frame.at(value, cloud.y[at])),
  );
  const labelled = new Set([gene, ...leadingRows(contrast, LABEL_COUNTS[labels])]);
  const named = [...labelled]
    .filter((row) => rows.includes(row))
    .map((row) => ({
      text: geneLabel(genes, row),
      point: frame.at(x.valueOf(row), y.valueOf(row)),
      radius: row === gene ? 6 : 3.5,
      isRinged: true,
      isChosen: row === gene,
      item: row,
    }));
  return frame.finish(layers, [
    ...(up.min < 0 ? [frame.level(0)] : []),
    ...placeLabels(named, frame.area, { points }),
  ]);
}

export function histogramFigure(contrast: ContrastData): Figure {
  const { histogram } = contrast;
  const step = 1 / histogram.length;
  const total = sum(histogram);
  const layer: Layer = {
    series: {
      type: 'bar',
      data: histogram.map((count, at) => [(at + 0.5) * step, count]),
      barWidth: '92%',
      itemStyle: { color: BLUE },
    } satisfies BarSeriesOption,
    describe: (at) => [
      `p from ${(at * step).toFixed(3)} to ${((at + 1) * step).toFixed(3)}`,
      counted(histogram[at], 'gene'),
    ],
  };
  return {
    name: 'p-values',
    about: () => describeComparison(contrast),
    title: 'Histogram of p-values',
    caption: `Of the ${counted(total, 'tested gene')}. Unchanged genes spread evenly, and real changes make a peak near zero. The dashed line is the level with no change at all. A hump or a rise to the right suggests an effect that the design lacks.`,
    draw(width) {
      const frame = createFrame({
        width,
        x: { name: 'p-value', min: 0, max: 1 },
        y: scaleFromZero('Genes', histogram),
      });
      return frame.finish([layer], [frame.level(total * step)]);
    },
  };
}

export function geneScatters(data: ReportData, contrast: ContrastData): Figure[] {
  const { log2FoldChange, pvalue, alpha } = contrast;
  const expression: GeneAxis = {
    valueOf: (row) => Math.log10(data.genes.means[row]),
    scale: (values) => powersOfTen(scaleOf('Mean normalized count', values)),
  };
  const change: GeneAxis = {
    valueOf: (row) => log2FoldChange?.[row] ?? NaN,
    scale: (values) =>
      scaleOf(
        'log2 fold change',
        extent(values).flatMap((end) => [end, -end]),
        0.06,
      ),
  };
  const significance: GeneAxis = {
    valueOf: significanceOf(pvalue),
    scale: (values) => scaleFromZero('−log10 p-value', values, 0.1),
  };

  const colours = `Coloured genes have an adjusted p-value below ${alpha}. Click one, or its label, to see its counts.`;
  const zeros = pvalue.includes(0)
    ? ' Those whose p-value is too small to compute lie along the top.'
    : '';
  const figure = (kind: string, title: string, caption: string, axes: GeneAxis[]): Figure => ({
    name: kind,
    about: () => describeComparison(contrast),
    marksGene: true,
    title,
    caption,
    controls: [
      {
        key: 'labels',
        label: 'Labels',
        options: LABEL_COUNTS.map(String),
        initial: kind === 'ma' ? 1 : 2,
      },
    ],
    draw: (width, choice) => drawGenes(data, contrast, axes, width, choice),
  });
  return log2FoldChange
    ? [
        figure(
          'volcano',
          'Volcano plot',
          `The strength of the evidence against the size of the change. ${colours}${zeros}`,
          [change, significance],
        ),
        figure(
          'ma',
          'MA plot',
          `The change against the level of expression. The bulk of the genes should lie around zero. ${colours}`,
          [expression, change],
        ),
      ]
    : [
        figure(
          'significance',
          'Significance against expression',
          `This test has no single fold change. ${colours}${zeros}`,
          [expression, significance],
        ),
      ];
}
