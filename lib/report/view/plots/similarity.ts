import { counted, grouped } from '../../../wording.js';
import type { GeneData, ReportData, SimilarityData } from '../../shared/data.js';
import { extent } from '../../shared/points.js';
import { geneLabel } from '../../shared/wording.js';
import { NEAR_TO_FAR } from '../drawing/colours.js';
import type { Figure } from '../drawing/figure.js';
import { divergingScale, drawHeatmap, type Heatmap } from './heatmap.js';
import { mdsFigure, pcaFigure, umapFigure } from './ordination.js';
import { parallelFigure } from './parallel.js';
import { estimateFigures } from './per-sample.js';
import { describeSample, MANY_SAMPLES, type SampleLabels, someSamples } from './sample-axis.js';

function distanceFigure(samples: SampleLabels, { distances, tree }: SimilarityData): Figure {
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
  samples: SampleLabels,
  genes: GeneData,
  { rows, values, sampleTree, geneTree }: SimilarityData['heatmap'],
): Figure {
  const rowNames = rows.map((row) => geneLabel(genes, row));
  const heatmap: Heatmap = {
    samples,
    sampleTree,
    rowTree: geneTree,
    rowNames,
    values,
    rowHeight: Math.min(22, 440 / rows.length),
    scale: divergingScale("log2 difference from the gene's mean", values),
    describe: (row, sample) => [
      rowNames[row],
      ...describeSample(samples, sample),
      `Difference: ${values[row][sample].toFixed(2)}`,
    ],
    genes: rows,
  };
  return {
    name: 'variable-genes',
    title: 'Most variable genes',
    caption: `The ${counted(rows.length, 'gene')} that vary most, chosen without regard to the groups. Orange is above the gene's mean and blue is below.`,
    draw: (width) => drawHeatmap(heatmap, width),
  };
}

export function similarityFigures({ samples, genes, similarity }: ReportData): Figure[] {
  if (!similarity) return [];
  const { compared, pca, mds, umap, heatmap } = similarity;
  const { length } = samples.names;
  const isWide = length > MANY_SAMPLES;
  const some = someSamples(samples, compared);
  const about = (): string =>
    compared.length < length
      ? `${compared.length} of the ${grouped(length)} samples, from each group of ${samples.variables[0].name} in turn.`
      : '';
  const ofPairs = [
    distanceFigure(some, similarity),
    variableGeneFigure(some, genes, heatmap),
    parallelFigure(some, genes, heatmap),
  ];
  return [
    ...(pca[0].dimensions.length > 1 ? [pcaFigure(samples, similarity)] : []),
    ...(mds.length > 1 ? [{ ...mdsFigure(some, similarity), about }] : []),
    ...(umap ? [umapFigure(samples, umap)] : []),
    ...estimateFigures(samples).map((figure) => ({ ...figure, isWide })),
    ...ofPairs.map((figure) => ({ ...figure, about, isWide })),
  ];
}
