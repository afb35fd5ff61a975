export type { GeneResults } from './gene-results.js';
export type { GeneSet, GeneSetCollection } from './gene-sets.js';
export type { GeneSetMatching } from './matched-sets.js';
export type {
  GeneSetBias,
  GeneSetCountsOptions,
  GeneSetMatchOptions,
  GeneSetMethod,
  GeneSetResultsOptions,
  ReadGeneSetsOptions,
} from './options.js';
export { readGeneSets } from './read/read-gene-sets.js';
export { readGeneMapping } from './read/read-mapping.js';
export { readGeneResults, type ReadGeneResultsOptions } from './read/read-results.js';
export type { GeneSetDirection, GeneSetTest, GeneSetTests } from './set-tests.js';
export { testGeneSetsOnCounts } from './test-counts.js';
export { testGeneSets } from './test-results.js';
export { writeGeneSetTests } from './write-tests.js';
