import type { ScatterSeriesOption } from 'echarts';

import type { Cloud, GeneData, Line } from '../../shared/data.js';
import { countText, geneLabel } from '../../shared/wording.js';
import { INK } from './colours.js';
import type { Layer } from './figure.js';

/** With more points than this, a series is drawn as one shape. */
const MANY = 200;
const VERY_MANY = 1500;

export function describeGene(genes: GeneData, row: number): string[] {
  const id = genes.names?.[row] ? [genes.ids[row]] : [];
  return [geneLabel(genes, row), ...id, `Mean count: ${countText(genes.means[row])}`];
}

function pairs({ x, y }: Line): number[][] {
  return x.map((value, at) => [value, y[at]]);
}

/** Genes as points, which can be chosen. */
export function cloudLayer(
  cloud: Cloud,
  color: string,
  describe: (row: number) => string[],
): Layer {
  const large = cloud.rows.length > MANY;
  return {
    series: {
      type: 'scatter',
      data: pairs(cloud),
      large,
      largeThreshold: MANY,
      symbolSize: cloud.rows.length > VERY_MANY ? 3 : large ? 4.5 : 6,
      itemStyle: { color, opacity: 0.8 },
    } satisfies ScatterSeriesOption,
    describe: (item) => describe(cloud.rows[item]),
    pick: (item) => cloud.rows[item],
  };
}

/** Gives a line unseen symbols, so that it can have a tooltip. */
export function withHandles(series: Layer['series']): Layer['series'] {
  return Object.assign(series, {
    symbol: 'circle',
    symbolSize: 7,
    itemStyle: { color: INK, opacity: 0 },
  });
}

export function lineLayer(line: Line, color: string, width = 2): Layer {
  return {
    series: { type: 'line', data: pairs(line), symbol: 'none', z: 5, lineStyle: { color, width } },
  };
}
