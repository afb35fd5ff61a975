// The public API. Whatever is exported here keeps working in every later release.

export {
  Strand,
  type Annotation,
  type AnnotationFormat,
  type AttributeColumn,
  type Features,
} from './annotation/annotation.js';
export { indexAnnotation } from './annotation/index-file/index-annotation.js';
export type { AnnotationReadOptions, FeatureSelection } from './annotation/options.js';
export { readAnnotation } from './annotation/read-annotation.js';
export {
  countReads,
  countReadsTogether,
  type CountReadsOptions,
  type CountReadsTogetherOptions,
} from './counting/count-reads.js';
export {
  inferStrandedness,
  type InferStrandednessOptions,
  type SampleStrandedness,
  type StrandednessResult,
} from './counting/infer-strandedness.js';
export type { CountingOptions, Progress, Strandedness, StrandSetting } from './counting/options.js';
export type {
  Assignment,
  CountResult,
  Junction,
  KnownSummary,
  SampleSummary,
  Status,
} from './counting/result.js';
export type { StrandEvidence } from './counting/strandedness.js';
export { writeCounts, type WriteCountsOptions } from './counting/write-counts.js';
export { TallyseqError, type ErrorCode, type Warning } from './errors.js';
export * from './de/public.js';
export * from './design/public.js';
export * from './enrich/public.js';
export * from './experiment/public.js';
export * from './explore/public.js';
export { adjustPValues, type Adjustment } from './math/adjust-p-values.js';
export type { DenseMatrix } from './math/dense-matrix.js';
export * from './matrix/public.js';
export * from './normalize/public.js';
export type { ComputeOptions, StageProgress } from './parallel/run-kernel.js';
export * from './qc/public.js';
export * from './report/public.js';
export { writeReproduction } from './reproduce/reproduction.js';
export * from './usage/public.js';
export { version } from './version.js';
