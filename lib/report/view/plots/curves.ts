import type { SampleCurve, SampleData } from '../../shared/data.js';
import type { Figure, Layer } from '../drawing/figure.js';
import { createFrame, type Scale, scaleFromZero } from '../drawing/frame.js';
import { lineLayer, withHandles } from '../drawing/layers.js';
import { variableLegends } from '../drawing/legend.js';
import { colourControl, describeSample, MANY_SAMPLES, sampleColours } from './sample-axis.js';

export interface CurveText extends Pick<Figure, 'name' | 'title' | 'caption'> {
  readonly scaleOfX: (values: readonly number[]) => Scale;
  readonly yName: string;
}

/** Curves in the colours of their samples. */
export function curveFigure(
  samples: SampleData,
  curves: readonly SampleCurve[],
  { scaleOfX, yName, ...text }: CurveText,
): Figure {
  const areMany = curves.length > MANY_SAMPLES;
  return {
    ...text,
    controls: [colourControl(samples)],
    draw(width, { colour }) {
      const colours = sampleColours(samples, colour);
      const layers = curves.map(({ sample, ...line }): Layer => {
        const { series } = lineLayer(line, colours[sample], areMany ? 0.7 : 1.4);
        return {
          series: areMany && !samples.flags[sample] ? series : withHandles(series),
          describe: () => describeSample(samples, sample),
        };
      });
      return createFrame({
        width,
        x: scaleOfX(curves.flatMap((line) => line.x)),
        y: scaleFromZero(
          yName,
          curves.flatMap((line) => line.y),
        ),
        legends: variableLegends(samples.variables[colour]),
      }).finish(layers);
    },
  };
}
