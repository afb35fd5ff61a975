export type { NormalizeOptions, NormalizeResult } from './normalize/normalize.js';
export { normalize } from './normalize/normalize.js';
export type { ExperimentOptions } from './options.js';
export type { ExperimentResult } from './run-experiment.js';
export { runExperiment } from './run-experiment.js';
