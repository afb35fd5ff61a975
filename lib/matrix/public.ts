export { CountMatrix, type CountMatrixParts } from './count-matrix.js';
export { GeneMatrix, type GeneMatrixParts, type MatrixLabels } from './gene-matrix.js';
export type { Cell, Metadata } from './metadata.js';
export { annotateGenes, type AnnotateGenesOptions } from './annotate.js';
export type { SameKind } from './block.js';
export { writeMatrix, type WriteMatrixOptions } from './export/write-matrix.js';
export type { CountFileKind } from '../tables/layouts.js';
export type { ReadCountsOptions } from './import/options.js';
export { readCounts, type CountSource, type ReadCountsResult } from './import/read-counts.js';
export type { TranscriptMatch } from './import/sum-transcripts.js';
export {
  renameSamples,
  selectGenes,
  selectSamples,
  type MatrixSelection,
  type SampleNaming,
} from './select.js';
export { type SparseCounts, sumCells } from './sparse/sparse-counts.js';
export { collapseSamples, sumGenesBy } from './sum-groups.js';
