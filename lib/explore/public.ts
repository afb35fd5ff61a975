export type { Density } from '../math/kernel-density.js';
export {
  hierarchicalClustering,
  type ClusteringOptions,
  type ClusterMerge,
  type Dendrogram,
} from './clustering.js';
export { sampleCorrelations, sampleDistances, type CorrelationOptions } from './distances.js';
export {
  boxSummaries,
  relativeLogExpression,
  sampleDensities,
  type BoxSummary,
  type DensityOptions,
} from './distributions.js';
export type { SampleFlag, SampleFlagCode } from './flags/flag.js';
export { flagSamples, type SampleFlagOptions } from './flags/flag-samples.js';
export {
  multidimensionalScaling,
  type MdsDimension,
  type MdsOptions,
  type MdsResult,
} from './mds.js';
export {
  principalComponents,
  type PcaOptions,
  type PcaResult,
  type PrincipalComponent,
} from './pca.js';
export { removeBatchEffect, type BatchRemoval, type BatchRemovalOptions } from './remove-batch.js';
export { mostVariableGenes } from './variable-genes.js';
