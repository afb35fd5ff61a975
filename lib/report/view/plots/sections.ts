// The plots of each section of the page.
import type { ContrastData, Payload } from '../../shared/data.js';
import type { Figure } from '../drawing/figure.js';
import { significantHeatmaps } from './gene-heatmap.js';
import { geneScatters, histogramFigure } from './results.js';
import { sampleMdFigure } from './sample-md.js';
import { similarityFigures } from './similarity.js';

export function sampleFigures(payload: Payload): Figure[] {
  const { data } = payload;
  return data.similarity ? [...similarityFigures(data), sampleMdFigure(payload)] : [];
}

export function resultFigures(payload: Payload, contrast: ContrastData): Figure[] {
  return [
    ...geneScatters(payload.data, contrast),
    histogramFigure(contrast),
    ...significantHeatmaps(payload, contrast),
  ];
}
