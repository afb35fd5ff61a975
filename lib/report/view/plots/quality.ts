import type { QualityData, ReportData, SampleData } from '../../shared/data.js';
import { GREY, INK, VERMILION } from '../drawing/colours.js';
import type { Figure, Layer } from '../drawing/figure.js';
import { createFrame, scaleFromZero, scaleOf } from '../drawing/frame.js';
import { cloudLayer, describeGene, lineLayer } from '../drawing/layers.js';
import { variableLegends } from '../drawing/legend.js';
import { alignmentCurveFigures, alignmentShareFigures } from './alignments.js';
import { curveFigure } from './curves.js';
import { librarySizeFigure, strandFigure } from './per-sample.js';
import { shareFigure } from './shares.js';
import {
  colourControl,
  describeSample,
  MANY_SAMPLES,
  sampleColours,
  sampleFrame,
} from './sample-axis.js';

const LOG_CPM = 'log2 counts per million';

const ASSIGNMENT = {
  name: 'assignment',
  title: 'Assignment of reads',
  caption:
    'What became of the reads of each sample. Only assigned ones are counted, and their share should be similar in all samples.',
};
const BIOTYPES = {
  name: 'biotypes',
  title: 'Gene biotypes',
  caption:
    'The kinds of gene that the counts come from. Much ribosomal RNA means that its depletion worked poorly.',
};
const BOXES = {
  name: 'boxes',
  title: 'Expression by sample',
  caption:
    'The expressed genes of each sample, scaled by its total count alone. A box far from the rest points to a library dominated by a few genes.',
};
const RELATIVE_BOXES = {
  name: 'rle',
  title: 'Relative log expression (RLE)',
  caption:
    'Each expressed gene against its median over the samples, after normalization. Boxes should be centred on zero and of similar height.',
};

function boxFigure(
  samples: SampleData,
  boxes: QualityData['boxes'],
  text: Pick<Figure, 'name' | 'title' | 'caption'>,
): Figure {
  const isRelative = text === RELATIVE_BOXES;
  return {
    ...text,
    controls: [colourControl(samples)],
    draw(width, { colour }) {
      const scale = scaleOf(isRelative ? 'log2 ratio to the median' : LOG_CPM, boxes.flat());
      const frame = sampleFrame(samples, width, scale, variableLegends(samples.variables[colour]));
      const isThin = frame.area.width / boxes.length < 6;
      const data = sampleColours(samples, colour).map((color, at) => ({
        value: [...boxes[at]],
        itemStyle: { color, borderColor: INK, borderWidth: isThin ? 0.3 : 0.8 },
      }));
      const layer: Layer = {
        series: { type: 'boxplot', data, boxWidth: [1, 40] },
        describe: (at) => [...describeSample(samples, at), `Median: ${boxes[at][2].toFixed(2)}`],
      };
      return frame.finish([layer], isRelative ? [frame.level(0)] : []);
    },
  };
}

function densityFigure({ samples, quality: { densities } }: ReportData): Figure {
  return curveFigure(
    samples,
    densities.map((line, sample) => ({ ...line, sample })),
    {
      name: 'densities',
      title: 'Distribution of expression',
      caption:
        'One curve for each sample, of its expressed genes, scaled by its total count alone. The curves should have the same shape.',
      scaleOfX: (values) => scaleOf(LOG_CPM, values, 0.001),
      yName: 'Density',
    },
  );
}

function meanSdFigure(
  { genes, valueName }: ReportData,
  plot: NonNullable<QualityData['meanSd']>,
): Figure {
  const entries = [
    { label: 'Genes', colour: GREY },
    { label: 'Running median', colour: VERMILION, marker: 'line' as const },
  ];
  return {
    name: 'mean-sd',
    title: 'Mean against standard deviation',
    caption:
      'The transformed values behind the sample plots. A fairly level line means that weakly and strongly expressed genes have a similar say in them.',
    draw: (width) =>
      createFrame({
        width,
        x: scaleOf(`Mean of ${valueName}`, plot.genes.x),
        y: scaleFromZero('Standard deviation', plot.genes.y),
        legends: plot.trend.x.length > 1 ? [{ entries }] : [],
      }).finish([
        cloudLayer(plot.genes, GREY, (row) => describeGene(genes, row)),
        lineLayer(plot.trend, VERMILION),
      ]),
  };
}

export function qualityFigures(data: ReportData): Figure[] {
  const { samples, quality } = data;
  const perSample = [
    quality.assignment && shareFigure(samples, quality.assignment, ASSIGNMENT),
    librarySizeFigure(samples),
    quality.forwardFractions && strandFigure(samples, quality.forwardFractions),
    quality.biotypes && shareFigure(samples, quality.biotypes, BIOTYPES),
    ...(quality.alignments ? alignmentShareFigures(samples, quality.alignments) : []),
    boxFigure(samples, quality.boxes, BOXES),
    quality.relativeBoxes && boxFigure(samples, quality.relativeBoxes, RELATIVE_BOXES),
  ].flatMap((figure) => (figure ? { ...figure, isWide: samples.names.length > MANY_SAMPLES } : []));
  return [
    ...perSample,
    ...(quality.alignments ? alignmentCurveFigures(samples, quality.alignments) : []),
    densityFigure(data),
    ...(quality.meanSd ? [meanSdFigure(data, quality.meanSd)] : []),
  ];
}
