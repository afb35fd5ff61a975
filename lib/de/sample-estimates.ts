// What an analysis has estimated for each sample, as tables to save beside the results.
import type { TableColumn } from '../io/table/write-table.js';
import type { DeAnalysis } from './analysis.js';
import type { DeSettings } from './settings.js';

export interface SampleEstimates {
  /** Safe in a file name. */
  readonly name: string;
  readonly columns: readonly TableColumn[];
}

export function estimateNames({ surrogates, sampleWeights }: DeSettings): string[] {
  return [...(surrogates ? ['surrogates'] : []), ...(sampleWeights ? ['sample-weights'] : [])];
}

export function sampleEstimates({
  design,
  settings,
  surrogates = [],
  fit,
}: DeAnalysis): SampleEstimates[] {
  const weights = 'sampleWeights' in fit && fit.sampleWeights ? fit.sampleWeights : [];
  return estimateNames(settings).map((name) => ({
    name,
    columns: [
      { name: 'sample', values: design.sampleNames },
      ...(name === 'surrogates' ? surrogates : [{ name: 'weight', values: weights }]),
    ],
  }));
}
