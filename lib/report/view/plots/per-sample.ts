// Plots of one figure for each sample.
import { grouped, percent } from '../../../wording.js';
import type { Figures, SampleData } from '../../shared/data.js';
import type { Drawing, Figure, Layer } from '../drawing/figure.js';
import { percentScale, type Scale, scaleFromZero, scaleOf } from '../drawing/frame.js';
import { variableLegends } from '../drawing/legend.js';
import { BAR, colourControl, describeSample, sampleColours, sampleFrame } from './sample-axis.js';

/** For values whose bars would be too short to see, or have no natural zero. */
const DOT = { type: 'scatter', symbolSize: 9 } as const;

interface Marks {
  readonly mark: typeof BAR | typeof DOT;
  readonly values: Figures;
  readonly scale: Scale;
  /** For a tooltip. */
  readonly text: (value: number) => string;
  /** The height of a dashed line. */
  readonly level?: number;
}

function drawMarks(samples: SampleData, width: number, variable: number, marks: Marks): Drawing {
  const { mark, values, scale, text, level } = marks;
  const colours = sampleColours(samples, variable);
  const frame = sampleFrame(samples, width, scale, variableLegends(samples.variables[variable]));
  const layer: Layer = {
    series: {
      ...mark,
      data: values.map((value, at) => ({
        value: value ?? NaN,
        itemStyle: { color: colours[at], opacity: 1 },
      })),
    },
    describe: (sample) => [...describeSample(samples, sample), text(values[sample] ?? NaN)],
  };
  return frame.finish([layer], level === undefined ? [] : [frame.level(level)]);
}

function markFigure(
  samples: SampleData,
  text: Pick<Figure, 'name' | 'title' | 'caption'>,
  marks: Marks,
): Figure {
  return {
    ...text,
    controls: [colourControl(samples)],
    draw: (width, { colour }) => drawMarks(samples, width, colour, marks),
  };
}

export function librarySizeFigure(samples: SampleData): Figure {
  const caption =
    'The total count of each sample. Normalization evens out differences of a few fold, but a much smaller library is noisier.';
  return markFigure(
    samples,
    { name: 'library-sizes', title: 'Library sizes', caption },
    {
      mark: BAR,
      values: samples.totals,
      scale: scaleFromZero('Total count', samples.totals),
      text: (total) => `Total count: ${grouped(total)}`,
    },
  );
}

export function strandFigure(samples: SampleData, fractions: Figures): Figure {
  const caption =
    "The share of reads on their gene's own strand: near 50% in an unstranded library, 100% in a forward one and 0% in a reverse one. All samples should agree.";
  return markFigure(
    samples,
    { name: 'strandedness', title: 'Strandedness', caption },
    {
      mark: DOT,
      values: fractions,
      scale: percentScale("Reads on the gene's strand"),
      text: (share) => `On the gene's strand: ${percent(share)}`,
      level: 0.5,
    },
  );
}

function weightFigure(samples: SampleData, values: readonly number[]): Figure {
  const caption =
    'How much each sample counts in the tests. One that follows the design poorly in many genes gets a weight well below 1.';
  return markFigure(
    samples,
    { name: 'sample-weights', title: 'Sample weights', caption },
    {
      mark: BAR,
      values,
      scale: { ...scaleFromZero('Weight', [1, ...values]), format: String },
      text: (weight) => `Weight: ${weight}`,
      level: 1,
    },
  );
}

/** What the analysis estimated for each sample. */
export function estimateFigures(samples: SampleData): Figure[] {
  const { weights, surrogates = [] } = samples;
  const caption =
    'A pattern among the samples that the design did not explain, and that the tests allow for. Colour by each column of the sheet to look for its cause.';
  return [
    ...(weights ? [weightFigure(samples, weights)] : []),
    ...surrogates.map(({ name, values }) =>
      markFigure(
        samples,
        { name: `surrogate-${name}`, title: `Surrogate variable ${name}`, caption },
        {
          mark: DOT,
          values,
          scale: scaleOf(name, values, 0.1),
          text: (value) => `${name}: ${value}`,
          level: 0,
        },
      ),
    ),
  ];
}
