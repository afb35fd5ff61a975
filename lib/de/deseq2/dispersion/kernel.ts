import { takeTurns } from '../../../take-turns.js';
import { mean } from '../../../math/moments.js';
import type { Kernel } from '../../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../../parallel/run-kernel.js';
import { type Cells, predict } from '../model/cells.js';
import { GeneGlm, LEAST_MEAN } from '../model/gene-glm.js';
import { Gene, type GeneTable, missingValues, rowsWhere, valuesAt } from '../model/gene-table.js';
import { LeastSquares } from '../model/least-squares.js';
import { DispersionLikelihood } from './likelihood.js';
import { clampDispersion, DispersionSearch } from './search.js';

export interface DispersionProblem {
  readonly table: GeneTable;
  readonly cells: Cells;
  readonly baseMean: Float64Array;
  /** The coefficients of the rough fits, gene after gene, and NaN until they are made. */
  readonly remembered?: Float64Array;
}

/** A log-normal prior about each gene's trend, and the estimates that it is to shrink. */
export interface GenePriors {
  readonly geneWise: Float64Array;
  readonly trend: Float64Array;
  readonly variance: number;
}

interface Input extends DispersionProblem {
  readonly shotNoise: number;
  readonly priors?: GenePriors;
}

/** The Poisson variance of a normalized count, for each unit of its mean. */
async function shotNoiseOf(
  { table, baseMean }: DispersionProblem,
  signal?: AbortSignal,
): Promise<number> {
  const { genes, geneFactors, sizeFactors } = table;
  const typical = sizeFactors.slice();
  if (geneFactors) {
    const pause = takeTurns(signal);
    const rows = rowsWhere(genes, (gene) => baseMean[gene] > 0);
    for (let sample = 0; sample < typical.length; sample++) {
      typical[sample] = mean(valuesAt(geneFactors.subarray(sample * genes), rows));
      await pause();
    }
  }
  return mean(typical.map((factor) => 1 / factor));
}

/**
 * The lesser of two estimates by moments: about a linear fit with means of at least 1, and about
 * the overall mean. That DESeq2 starts from it is observed, in the genes that never leave it.
 */
function momentEstimate(
  { cells, shotNoise }: Input,
  gene: Gene,
  linearMeans: Float64Array,
): number {
  const { normalized } = gene;
  let aboutFit = 0;
  let aboutMean = 0;
  for (let sample = 0; sample < normalized.length; sample++) {
    const fitted = Math.max(1, linearMeans[cells.cellOfSample[sample]]);
    const residual = normalized[sample] - fitted;
    const deviation = normalized[sample] - gene.mean;
    aboutFit += (residual * residual - fitted) / (fitted * fitted);
    aboutMean += deviation * deviation;
  }
  const excess = aboutMean / (normalized.length - 1) - shotNoise * gene.mean;
  return Math.min(
    aboutFit / (normalized.length - cells.coefficients),
    excess / (gene.mean * gene.mean),
  );
}

/**
 * Returns a function that sets `means` to the loaded gene's expected counts, and returns the rough
 * dispersion with which they were fitted.
 */
function roughFitter(input: Input, gene: Gene, means: Float64Array): (row: number) => number {
  const { cells, remembered } = input;
  const leastSquares = new LeastSquares(cells);
  const linear = new Float64Array(cells.coefficients);
  const cellMeans = new Float64Array(cells.sizes.length);
  // With a coefficient for each group, the groups' averages serve as their means.
  const glm = cellMeans.length > linear.length ? new GeneGlm({ cells }, gene) : undefined;
  const fitOrRecall = (model: GeneGlm, start: number, dispersion: number): void => {
    const { coefficients } = model;
    if (!remembered || Number.isNaN(remembered[start])) model.fit(dispersion);
    else for (let at = 0; at < linear.length; at++) coefficients[at] = remembered[start + at];
    for (let at = 0; remembered && at < linear.length; at++)
      remembered[start + at] = coefficients[at];
    for (let cell = 0; cell < cellMeans.length; cell++)
      cellMeans[cell] = Math.exp(predict(cells, coefficients, cell));
  };
  return (row) => {
    leastSquares.fit(gene.normalized, linear);
    for (let cell = 0; cell < cellMeans.length; cell++)
      cellMeans[cell] = predict(cells, linear, cell);
    const rough = clampDispersion(momentEstimate(input, gene, cellMeans), means.length);
    if (glm) fitOrRecall(glm, row * linear.length, rough);
    for (let at = 0; at < means.length; at++) {
      means[at] = Math.max(LEAST_MEAN, gene.factors[at] * cellMeans[cells.cellOfSample[at]]);
    }
    return rough;
  };
}

export const dispersionKernel: Kernel<Input, { dispersions: Float64Array }> = {
  module: 'de/deseq2/dispersion/kernel.js',
  name: 'dispersionKernel',
  prepare(input, { dispersions }) {
    const { cells, priors } = input;
    const gene = new Gene(input.table);
    const likelihood = new DispersionLikelihood(cells, gene.counts);
    const search = new DispersionSearch(likelihood);
    const fitRoughly = roughFitter(input, gene, likelihood.means);
    return (row) => {
      if (!gene.load(row)) return;
      const rough = fitRoughly(row);
      if (!priors) {
        dispersions[row] = search.maximumLikelihood(rough);
        return;
      }
      const { geneWise, trend, variance } = priors;
      likelihood.priorMean = Math.log(trend[row]);
      likelihood.priorVariance = variance;
      // Observed in DESeq2: an estimate far below the trend is not used as the start.
      dispersions[row] = search.posteriorMode(
        geneWise[row] > 0.1 * trend[row] ? geneWise[row] : trend[row],
      );
    };
  },
};

/** Spares the second of two searches the fits of the first. It changes no result. */
export function remembering(problem: DispersionProblem): DispersionProblem {
  return {
    ...problem,
    remembered: missingValues(problem.table.genes * problem.cells.coefficients),
  };
}

/** Each gene's maximum of the likelihood or, with priors, of the posterior. NaN without reads. */
export async function maximiseDispersions(
  problem: DispersionProblem,
  priors: GenePriors | undefined,
  compute: ComputeOptions,
): Promise<Float64Array> {
  const { genes } = problem.table;
  const run = {
    stage: priors ? 'Shrinking dispersions' : 'Estimating dispersions',
    items: genes,
    input: { ...problem, priors, shotNoise: await shotNoiseOf(problem, compute.signal) },
    output: { dispersions: missingValues(genes) },
  };
  return (await runKernel(dispersionKernel, run, compute)).dispersions;
}
