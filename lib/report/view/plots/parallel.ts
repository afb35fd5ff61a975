// Parallel coordinates: a line for each of the most variable genes, across the samples.
import { counted } from '../../../wording.js';
import type { GeneData, SimilarityData } from '../../shared/data.js';
import { geneLabel } from '../../shared/wording.js';
import { GREY, INK } from '../drawing/colours.js';
import type { Figure, Layer } from '../drawing/figure.js';
import { scaleOf } from '../drawing/frame.js';
import { describeGene, lineLayer, withHandles } from '../drawing/layers.js';
import { variableLegends } from '../drawing/legend.js';
import { boxShape } from '../drawing/shapes.js';
import {
  colourControl,
  inGroupOrder,
  sampleColours,
  sampleFrame,
  type SampleLabels,
  someSamples,
} from './sample-axis.js';

const BAND_HEIGHT = 7;

export function parallelFigure(
  given: SampleLabels,
  genes: GeneData,
  { rows, values }: SimilarityData['heatmap'],
): Figure {
  return {
    name: 'parallel',
    title: 'Profiles of the most variable genes',
    caption: `Parallel coordinates of the same ${counted(rows.length, 'gene')}. Lines should run level within a group, and cross between groups.`,
    marksGene: true,
    controls: [{ ...colourControl(given), key: 'group', label: 'Group' }],
    draw(width, { group, gene }) {
      const order = inGroupOrder(given, group);
      const samples = someSamples(given, order);
      const chosen = {
        label: rows.includes(gene) ? geneLabel(genes, gene) : '',
        colour: INK,
        marker: 'line' as const,
      };
      const legends = [
        ...variableLegends(samples.variables[group]),
        ...(chosen.label ? [{ entries: [chosen] }] : []),
      ];
      const frame = sampleFrame(
        samples,
        width,
        scaleOf("log2 difference from the gene's mean", values.flat(), 0.07),
        legends,
      );
      const layers = rows.map((row, at): Layer => {
        const line = { x: [...order.keys()], y: order.map((sample) => values[at][sample]) };
        const { series } = row === gene ? lineLayer(line, INK, 2.5) : lineLayer(line, GREY, 1);
        return {
          series: Object.assign(withHandles(series), { z: row === gene ? 6 : 5 }),
          describe: () => describeGene(genes, row),
          pick: () => row,
        };
      });
      const { x, y, width: length, height } = frame.area;
      const pitch = length / order.length;
      const band = sampleColours(samples, group).map((colour, at) =>
        boxShape(
          {
            x: x + at * pitch,
            y: y + height - BAND_HEIGHT,
            width: pitch + 0.3,
            height: BAND_HEIGHT,
          },
          colour,
        ),
      );
      return frame.finish(layers, [frame.level(0), ...band]);
    },
  };
}
