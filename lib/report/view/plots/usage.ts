// One gene's features, such as its exon bins, in each group.
import { mean } from '../../../math/moments.js';
import type { ContrastData, SampleData } from '../../shared/data.js';
import { changeText, countText, pText } from '../../shared/wording.js';
import { levelColours } from '../drawing/colours.js';
import type { Figure, Layer } from '../drawing/figure.js';
import { scaleOf } from '../drawing/frame.js';
import { lineLayer } from '../drawing/layers.js';
import { variableLegends } from '../drawing/legend.js';
import { boxShape } from '../drawing/shapes.js';
import { sampleFrame } from './sample-axis.js';

const SIGNIFICANT_GROUND = '#fdf0dc';

/** `index` is among the leading genes. */
export function usageFigure(
  { variables }: SampleData,
  { title, usage, variable }: ContrastData,
  index: number,
): Figure | undefined {
  const gene = usage?.genes.at(index);
  if (!usage || !gene) return undefined;
  const { id, label, features, padj } = gene;
  const { levels } = variables[variable];
  const isSignificant = features.map((feature) => feature.padj < usage.alpha);
  return {
    name: 'usage',
    instance: String(index + 1),
    title: `Features of ${label === id ? id : `${label} (${id})`}`,
    about: () => `${title}. ${usage.basis}. The gene's adjusted p: ${pText(padj)}.`,
    caption:
      'If the gene changes as a whole, the lines run parallel. A shaded feature changes significantly more or less than the rest. Features with too few reads are left out.',
    controls: [{ key: 'show', label: 'Show', options: ['Expression', 'Usage'] }],
    draw(width, { show: isRelative }) {
      const heights = levels.map((_, level) => {
        const logs = features.map(({ means }) => Math.log2(means[level] + 1));
        const centre = isRelative ? mean(logs) : 0;
        return logs.map((log) => log - centre);
      });
      const scale = scaleOf(
        isRelative ? "log2 difference from the gene's level" : 'log2(mean normalized count + 1)',
        heights.flat(),
        0.08,
      );
      const slots = {
        names: features.map(({ name }) => name),
        flags: isSignificant.map((is) => (is ? 'significant' : '')),
      };
      const frame = sampleFrame(slots, width, scale, variableLegends(variables[variable]));
      const layers = levelColours(variables[variable]).map((color, level): Layer => ({
        series: Object.assign(
          lineLayer({ x: [...features.keys()], y: heights[level] }, color).series,
          { symbol: 'circle', symbolSize: 6, showAllSymbol: true, itemStyle: { color } },
        ),
        describe: (at) => [
          features[at].name,
          `Mean in ${levels[level]}: ${countText(features[at].means[level])}`,
          `log2 fold change over the rest: ${changeText(features[at].log2FoldChange)}`,
          `Adjusted p: ${pText(features[at].padj)}`,
        ],
      }));
      const pitch = frame.area.width / features.length;
      const grounds = [...features.keys()]
        .filter((at) => isSignificant[at])
        .map((at) => ({
          ...boxShape(
            { ...frame.area, x: frame.area.x + at * pitch, width: pitch },
            SIGNIFICANT_GROUND,
          ),
          z: -2,
        }));
      return frame.finish(layers, grounds);
    },
  };
}
