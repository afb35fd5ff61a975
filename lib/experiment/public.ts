export { normalize, type NormalizeOptions, type NormalizeResult } from './normalize/normalize.js';
export type { ExperimentOptions } from './options.js';
export { runExperiment, type ExperimentResult } from './run-experiment.js';
