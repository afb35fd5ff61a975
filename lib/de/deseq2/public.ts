export type { Deseq2Data } from './data.js';
export type { Deseq2Dispersions } from './dispersion/shrink.js';
export type { Deseq2Curve, Deseq2Trend, Deseq2TrendType } from './dispersion/trend.js';
export type { Deseq2Fit } from './fit.js';
export type {
  Deseq2AdjustmentOptions,
  Deseq2DataOptions,
  Deseq2FitOptions,
  Deseq2GlmOptions,
  Deseq2PriorOptions,
  Deseq2TestOptions,
  Deseq2TrendOptions,
  ShrinkageOptions,
} from './options.js';
export type { ShrunkenFoldChanges } from './shrinkage/shrinkage.js';
export { shrinkFoldChanges } from './shrinkage/shrink-fold-changes.js';
export {
  estimateDeseq2Dispersions,
  fitDeseq2,
  fitDeseq2Glm,
  fitDeseq2Trend,
  prepareDeseq2,
  shrinkDeseq2Dispersions,
} from './stages.js';
export type { Deseq2Tests } from './tests/finish.js';
export {
  testDeseq2LikelihoodRatio,
  type Deseq2LikelihoodRatioOptions,
} from './tests/likelihood-ratio.js';
export { testDeseq2 } from './tests/wald.js';
export { rlog } from './transform/rlog.js';
export type { TransformedMatrix, StabilizingOptions } from './transform/transformed-matrix.js';
export { vst, type VstOptions } from './transform/vst.js';
