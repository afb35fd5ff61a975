export {
  filterByCpm,
  filterByExpression,
  filterByTotal,
  type CpmFilterOptions,
  type ExpressionFilterOptions,
} from './filters.js';
export type { GroupLabels } from './groups.js';
export {
  libraryFactors,
  type LibraryFactorMethod,
  type LibraryFactorOptions,
  type LibraryFactors,
} from './library-factors.js';
export { librarySizes } from './library-sizes.js';
export { lengthOffsets } from './offsets.js';
export { fpkm, tpm, type FpkmOptions, type TpmOptions } from './per-length.js';
export { cpm, logCpm, type CpmOptions, type LogCpmOptions } from './per-million.js';
export {
  normalizationFactors,
  normalizedCounts,
  sizeFactors,
  type NormalizationFactorOptions,
  type SizeFactorMethod,
  type SizeFactorOptions,
} from './size-factors.js';
export { qsmooth, qsmoothOffsets, type QsmoothOptions, type QsmoothResult } from './qsmooth.js';
export { quantileNormalize, quantileOffsets, type QuantileOffsetOptions } from './quantile.js';
export { quantro, type QuantroOptions, type QuantroResult } from './quantro.js';
