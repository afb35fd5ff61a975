// Samples as points: principal components, multidimensional scaling and UMAP.
import { counted, percent } from '../../../wording.js';
import type { Dimension, SampleVariable, SimilarityData } from '../../shared/data.js';
import { INK, MUTED, VERMILION } from '../drawing/colours.js';
import type { Choice, Control, Drawing, Figure, Layer } from '../drawing/figure.js';
import { createFrame, scaleOf } from '../drawing/frame.js';
import { placeLabels } from '../drawing/labels.js';
import { type Legend, variableLegends } from '../drawing/legend.js';
import { MARKERS, markerSymbol } from '../drawing/shapes.js';
import {
  colourControl,
  describeSample,
  MANY_SAMPLES,
  sampleColours,
  type SampleLabels,
} from './sample-axis.js';

function shapeVariables({ variables }: SampleLabels): SampleVariable[] {
  return variables.filter(
    ({ levels, values, isDerived }) => !values && !isDerived && levels.length <= MARKERS,
  );
}

function axisControls(
  prefix: string,
  available: (choice: Choice) => number,
  most: number,
): Control[] {
  const options = Array.from({ length: most }, (_, at) => `${prefix}${at + 1}`);
  return [
    { key: 'x', label: 'X', options, available },
    { key: 'y', label: 'Y', options, available, initial: 1 },
  ];
}

function markControls(samples: SampleLabels): Control[] {
  const shapes = shapeVariables(samples);
  const second = shapes.findIndex((variable) => variable !== samples.variables[0]);
  return [
    colourControl(samples),
    {
      key: 'shape',
      label: 'Shape',
      options: ['None', ...shapes.map(({ name }) => name)],
      initial: second + 1,
    },
    {
      key: 'names',
      label: 'Names',
      options: ['All', 'Flagged', 'None'],
      initial: +(samples.names.length > MANY_SAMPLES),
    },
  ];
}

function shapeLegend({ name, levels }: SampleVariable): Legend {
  return {
    title: name,
    entries: levels.map((label, marker) => ({ label, marker, colour: MUTED })),
  };
}

function drawSamples(
  samples: SampleLabels,
  dimensions: readonly Dimension[],
  prefix: string,
  width: number,
  choice: Choice,
): Drawing {
  const [x, y] = [choice.x, choice.y].map((at) => {
    const { coordinates, varianceExplained: share } = dimensions[at];
    const name = `${prefix}${at + 1}${share === undefined ? '' : ` (${percent(share)} of variance)`}`;
    return { coordinates, ...scaleOf(name, coordinates, 0.1) };
  });
  const shape = choice.shape > 0 ? shapeVariables(samples)[choice.shape - 1] : undefined;
  const legends = [
    ...variableLegends(samples.variables[choice.colour]),
    ...(shape ? [shapeLegend(shape)] : []),
  ];
  const frame = createFrame({ width, x, y, legends, height: Math.min(400, width * 0.7) });
  const size =
    samples.names.length > 10 * MANY_SAMPLES ? 6 : samples.names.length > MANY_SAMPLES ? 9 : 13;
  const data = sampleColours(samples, choice.colour).map((color, sample) => {
    const marker = shape?.levelOfSample[sample] ?? 0;
    return {
      value: [x.coordinates[sample], y.coordinates[sample]],
      symbol: markerSymbol(marker),
      symbolSize: [0, 2].includes(marker) ? size : size * 1.15,
      itemStyle: { color, opacity: 0.9, borderColor: '#fff', borderWidth: size > 6 ? 0.7 : 0 },
    };
  });
  const layer: Layer = {
    series: { type: 'scatter', data, symbolKeepAspect: true },
    describe: (sample) => describeSample(samples, sample),
  };
  const labels = [...samples.names.keys()]
    .filter((sample) => choice.names === 0 || (choice.names === 1 && samples.flags[sample]))
    .sort((a, b) => samples.flags[b].length - samples.flags[a].length)
    .map((sample) => ({
      text: samples.names[sample],
      point: frame.at(x.coordinates[sample], y.coordinates[sample]),
      radius: size / 2,
      colour: samples.flags[sample] ? VERMILION : INK,
    }));
  const points = data.map(({ value }) => frame.at(value[0], value[1]));
  return frame.finish([layer], placeLabels(labels, frame.area, { points }));
}

export function pcaFigure(samples: SampleLabels, { pca, top }: SimilarityData): Figure {
  const removal = {
    key: 'remove',
    label: 'Remove effect of',
    options: pca.map(({ without }) => without ?? 'Nothing'),
  };
  return {
    name: 'pca',
    title: 'Principal components (PCA)',
    caption: `Samples that lie close together have similar expression, so replicates should cluster.${pca.length > 1 ? ' Removing an effect changes only this plot.' : ''}`,
    about: ({ remove }) =>
      `${counted(top, 'most variable gene')}, with ${remove > 0 ? `the effect of ${pca[remove].without}` : 'no effect'} removed.`,
    controls: [
      removal,
      ...axisControls(
        'PC',
        ({ remove }) => pca[remove].dimensions.length,
        pca[0].dimensions.length,
      ),
      ...markControls(samples),
    ],
    draw: (width, choice) =>
      drawSamples(samples, pca[choice.remove].dimensions, 'PC', width, choice),
  };
}

export function mdsFigure(samples: SampleLabels, { mds, top }: SimilarityData): Figure {
  return {
    name: 'mds',
    title: 'Multidimensional scaling (MDS)',
    caption: `The distance between two samples approximates the typical log2 fold change of the ${counted(top, 'gene')} that differ most between them.`,
    controls: [...axisControls('Dim ', () => mds.length, mds.length), ...markControls(samples)],
    draw: (width, choice) => drawSamples(samples, mds, 'Dim ', width, choice),
  };
}

export function umapFigure(samples: SampleLabels, umap: readonly Dimension[]): Figure {
  return {
    name: 'umap',
    title: 'UMAP',
    caption:
      'Neighbours here are similar samples. The sizes of clusters and the distances between them mean little.',
    controls: markControls(samples),
    draw: (width, choice) => drawSamples(samples, umap, 'UMAP ', width, { ...choice, x: 0, y: 1 }),
  };
}
