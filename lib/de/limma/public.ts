export {
  squeezeVariances,
  type SqueezedVariances,
  type SqueezeOptions,
} from '../moderation/squeeze-variances.js';
export { fitVoom, type VoomFit } from './fit-voom.js';
export { fitLinearModels, type LinearModelOptions, type LinearModels } from './linear-models.js';
export type { MeanVarianceTrend } from './mean-variance.js';
export type { VoomFitOptions, VoomTestOptions } from './options.js';
export { testVoom, type VoomTests } from './test-voom.js';
export { voomTransform, type VoomTransform, type VoomTransformOptions } from './voom-transform.js';
