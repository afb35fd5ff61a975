import type { Kernel } from '../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../parallel/run-kernel.js';
import { missingValues, sharedBytes } from '../../parallel/shared-arrays.js';
import { GeneFlag } from '../gene-tests.js';
import { GeneGlm, type GlmModel } from './model/gene-glm.js';
import { Gene, type GeneTable } from './model/gene.js';
import { CooksDistances, LEAST_REPLICATES } from './outliers/cooks.js';

export interface GlmProblem extends GlmModel {
  readonly table: GeneTable;
  readonly dispersions: Float64Array;
  /** If given, Cook's distances are wanted, apart for the groups of at least this size. */
  readonly replaceableFrom?: number;
}

export type GlmFits = Readonly<{
  /** On the log2 scale, one coefficient after another. */
  coefficients: Float64Array;
  logLikelihood: Float64Array;
  flags: Uint8Array;
  /** The largest distance in the groups where a count may be replaced, or -Infinity. */
  cooksReplaceable: Float64Array;
  /** The same in the other groups that have enough replicates. */
  cooksKept: Float64Array;
  /** How many counts exceed that of the most distant sample, up to 255. */
  countsAboveWorst: Uint8Array;
}>;

function summarizeDistances(input: GlmProblem, output: GlmFits, gene: Gene) {
  const { layout, replaceableFrom = Infinity } = input;
  const { counts } = gene;
  return (row: number, distances: Float64Array): void => {
    let [replaceable, kept, worst, above] = [-Infinity, -Infinity, 0, 0];
    for (let sample = 0; sample < counts.length; sample++) {
      const size = layout.cellSizes[layout.cellOfSample[sample]];
      if (size >= replaceableFrom) replaceable = Math.max(replaceable, distances[sample]);
      else if (size >= LEAST_REPLICATES) kept = Math.max(kept, distances[sample]);
      if (distances[sample] > distances[worst]) worst = sample;
    }
    for (let sample = 0; sample < counts.length; sample++)
      if (counts[sample] > counts[worst]) above++;
    output.cooksReplaceable[row] = replaceable;
    output.cooksKept[row] = kept;
    output.countsAboveWorst[row] = Math.min(255, above);
  };
}

export const glmKernel: Kernel<GlmProblem, GlmFits> = {
  location: 'de/deseq2/glm-kernel.js#glmKernel',
  prepare(input, output) {
    const { table, dispersions, layout } = input;
    const gene = new Gene(table);
    const glm = new GeneGlm(input, gene);
    const cooks = input.replaceableFrom ? new CooksDistances(layout, gene) : undefined;
    const summarize = summarizeDistances(input, output, gene);
    return (row) => {
      gene.read(row);
      if (gene.mean === 0) {
        output.flags[row] = GeneFlag.AllZero;
        return;
      }
      // All its reads were replaced, so it is fitted neither with them nor without.
      if (Number.isNaN(dispersions[row])) return;
      if (!glm.fit(dispersions[row])) output.flags[row] = GeneFlag.NotConverged;
      output.logLikelihood[row] = glm.logLikelihood;
      for (let at = 0; at < layout.columns; at++) {
        output.coefficients[at * table.rows.length + row] = glm.coefficients[at] / Math.LN2;
      }
      if (cooks) summarize(row, cooks.measure(glm));
    };
  },
};

export function fitGlms(
  stage: string,
  input: GlmProblem,
  compute: ComputeOptions,
): Promise<GlmFits> {
  const genes = input.table.rows.length;
  const output = {
    coefficients: missingValues(genes * input.layout.columns),
    logLikelihood: missingValues(genes),
    flags: sharedBytes(genes),
    cooksReplaceable: missingValues(genes),
    cooksKept: missingValues(genes),
    countsAboveWorst: sharedBytes(genes),
  };
  return runKernel(glmKernel, { stage, items: genes, input, output }, compute);
}
