import type { EChartsOption } from 'echarts';
import { BarChart, BoxplotChart, HeatmapChart, LineChart, ScatterChart } from 'echarts/charts';
import {
  GraphicComponent,
  GridSimpleComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
} from 'echarts/components';
import { use } from 'echarts/core';
import { CanvasRenderer, SVGRenderer } from 'echarts/renderers';

import type { Drawing } from './figure.js';
import { FONT } from './text.js';

use([BarChart, BoxplotChart, HeatmapChart, LineChart, ScatterChart]);
use([GraphicComponent, GridSimpleComponent, TooltipComponent, VisualMapContinuousComponent]);
use([CanvasRenderer, SVGRenderer]);

export function optionOf({ axes, layers, shapes }: Drawing): EChartsOption {
  return {
    ...axes,
    animation: false,
    backgroundColor: '#fff',
    textStyle: { fontFamily: FONT },
    graphic: shapes.map((shape) => ({ z: 10, silent: true, ...shape })),
    series: layers.map(({ series, describe, pick }) => ({
      progressive: 0,
      silent: !describe,
      cursor: pick ? 'pointer' : 'default',
      ...series,
    })),
  };
}
