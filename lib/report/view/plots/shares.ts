// Plots of the parts of each sample's reads, such as their fate or their genes' biotypes.
import type { BarSeriesOption } from 'echarts';

import { grouped, percent } from '../../../wording.js';
import type { SampleData, Share } from '../../shared/data.js';
import { GREY, PALETTE } from '../drawing/colours.js';
import type { Figure, Layer } from '../drawing/figure.js';
import { percentScale, scaleFromZero } from '../drawing/frame.js';
import { BAR, sampleFrame } from './sample-axis.js';

export function shareFigure(
  samples: SampleData,
  shares: readonly Share[],
  text: Pick<Figure, 'name' | 'title' | 'caption'>,
): Figure {
  const totals = samples.names.map((_, sample) =>
    shares.reduce((total, { amounts }) => total + amounts[sample], 0),
  );
  const entries = shares.map(({ name }, at) => ({
    label: name,
    colour: name === 'Other' ? GREY : PALETTE[at],
    marker: 2,
  }));
  return {
    ...text,
    controls: [{ key: 'show', label: 'Show', options: ['Percent', 'Number'] }],
    draw(width, { show: isAbsolute }) {
      const scale = isAbsolute ? scaleFromZero('Number', totals) : percentScale('Share');
      const layers = shares.map(({ name, amounts }, at): Layer => ({
        series: {
          ...BAR,
          stack: 'all',
          itemStyle: { color: entries[at].colour },
          data: amounts.map((amount, sample) =>
            isAbsolute ? amount : amount / (totals[sample] || 1),
          ),
        } satisfies BarSeriesOption,
        describe: (sample) => [
          samples.names[sample],
          `${name}: ${grouped(amounts[sample])} (${percent(amounts[sample] / totals[sample])})`,
        ],
      }));
      return sampleFrame(samples, width, scale, [{ entries }]).finish(layers);
    },
  };
}
