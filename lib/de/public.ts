export * from './deseq2/public.js';
export * from './edger/public.js';
export { GeneFlag, type GeneTests } from './gene-tests.js';
export * from './limma/public.js';
export { differentialExpression, type DeAnalysis } from './analysis.js';
export type { DeChoices, DeMethod, DeOptions, DeScaling, DeTest } from './options.js';
export type { DeResult, DeRow, DeSummary } from './result.js';
export type { DeSettings } from './settings.js';
export { writeResults, type WriteResultsOptions } from './write-results.js';
