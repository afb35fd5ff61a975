import { counted } from '../../../wording.js';
import type { ReportData, SimilarityData } from '../../shared/data.js';
import { extent } from '../../shared/points.js';
import { geneLabel } from '../../shared/wording.js';
import { DIVERGING, NEAR_TO_FAR } from '../drawing/colours.js';
import type { Figure } from '../drawing/figure.js';
import { drawHeatmap, type Heatmap } from './heatmap.js';
import { mdsFigure, pcaFigure } from './ordination.js';
import { estimateFigures } from './per-sample.js';
import { describeSample, MANY_SAMPLES } from './sample-axis.js';

function distanceFigure({ samples }: ReportData, { distances, tree }: SimilarityData): Figure {
  // The zeros of the diagonal would take up most of the colours.
  const [least, max] = extent(distances.flatMap((row, at) => row.slice(0, at)));
  const min = least < max / 3 ? 0 : least - 0.15 * (max - least || max);
  const heatmap: Heatmap = {
    samples,
    sampleTree: tree,
    rowTree: tree,
    rowNames: samples.names,
    markedRows: samples.flags,
    values: distances,
    scale: { name: 'Euclidean distance', min, max: max || 1, colours: NEAR_TO_FAR },
    describe: (row, sample) => [
      `${samples.names[row]} and ${samples.names[sample]}`,
      `Distance: ${distances[row][sample]}`,
    ],
  };
  return {
    name: 'distances',
    title: 'Distances between samples',
    caption:
      'Over all genes, with darker for more alike. The tree joins the most similar samples first, and the bars under it show their groups.',
    draw: (width) => drawHeatmap(heatmap, width),
  };
}

function variableGeneFigure(
  { samples, genes }: ReportData,
  { heatmap: given }: SimilarityData,
): Figure {
  const { rows, values, sampleTree, geneTree } = given;
  const sizes = values
    .flat()
    .map(Math.abs)
    .sort((a, b) => a - b);
  const max = Number(sizes[Math.floor(0.98 * sizes.length)].toPrecision(2)) || 1;
  const rowNames = rows.map((row) => geneLabel(genes, row));
  const heatmap: Heatmap = {
    samples,
    sampleTree,
    rowTree: geneTree,
    rowNames,
    values,
    rowHeight: Math.min(22, 440 / rows.length),
    scale: { name: "log2 difference from the gene's mean", min: -max, max, colours: DIVERGING },
    describe: (row, sample) => [
      rowNames[row],
      ...describeSample(samples, sample),
      `Difference: ${values[row][sample].toFixed(2)}`,
    ],
    pick: (row) => rows[row],
  };
  return {
    name: 'variable-genes',
    title: 'Most variable genes',
    caption: `The ${counted(rows.length, 'gene')} that vary most, chosen without regard to the groups. Orange is above the gene's mean and blue is below.`,
    draw: (width) => drawHeatmap(heatmap, width),
  };
}

export function similarityFigures(data: ReportData): Figure[] {
  const { samples, similarity } = data;
  if (!similarity) return [];
  const isWide = samples.names.length > MANY_SAMPLES;
  const hasPlane = similarity.pca[0].dimensions.length > 1;
  return [
    ...(hasPlane ? [pcaFigure(samples, similarity), mdsFigure(samples, similarity)] : []),
    ...estimateFigures(samples).map((figure) => ({ ...figure, isWide })),
    { ...distanceFigure(data, similarity), isWide },
    { ...variableGeneFigure(data, similarity), isWide },
  ];
}
