import { mean } from '../../../math/moments.js';
import { valuesAt } from '../../../math/subsets.js';
import { isWeighted } from '../../../model/gene-reader.js';
import type { Layout } from '../../../model/layout.js';
import { LeastSquares } from '../../../model/least-squares.js';
import type { Kernel } from '../../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../../parallel/run-kernel.js';
import { missingValues } from '../../../parallel/shared-arrays.js';
import { takeTurns } from '../../../take-turns.js';
import { GeneGlm, LEAST_MEAN } from '../model/gene-glm.js';
import { Gene, type GeneTable } from '../model/gene.js';
import { DispersionLikelihood } from './likelihood.js';
import { clampDispersion, geneWiseDispersion, posteriorDispersion } from './search.js';

export interface DispersionProblem {
  readonly table: GeneTable;
  readonly layout: Layout;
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
  const { stride, factors, sizes } = table;
  const typical = sizes.slice();
  if (factors) {
    const pause = takeTurns(signal);
    const rows = table.rows.filter((_, gene) => baseMean[gene] > 0);
    for (let sample = 0; sample < typical.length; sample++) {
      typical[sample] = mean(valuesAt(factors.subarray(sample * stride), rows));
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
  { layout, shotNoise }: Input,
  gene: Gene,
  linearMeans: Float64Array,
): number {
  const { normalized, weighted } = gene;
  let aboutFit = 0;
  let aboutMean = 0;
  for (let sample = 0; sample < normalized.length; sample++) {
    const fitted = Math.max(1, linearMeans[layout.cellOfSample[sample]]);
    const residual = normalized[sample] - fitted;
    const deviation = weighted[sample] - gene.mean;
    aboutFit += (residual * residual - fitted) / (fitted * fitted);
    aboutMean += deviation * deviation;
  }
  const excess = aboutMean / (normalized.length - 1) - shotNoise * gene.mean;
  return Math.min(
    aboutFit / (normalized.length - layout.columns),
    excess / (gene.mean * gene.mean),
  );
}

/**
 * Returns a function that sets `means` to the loaded gene's expected counts, and returns the rough
 * dispersion with which they were fitted.
 */
function roughFitter(input: Input, gene: Gene, means: Float64Array): (row: number) => number {
  const { layout, remembered } = input;
  const leastSquares = new LeastSquares(layout);
  const { columns, cellOfSample } = layout;
  // With a coefficient for each group and no weights, the groups' averages serve as their means.
  const glm =
    layout.cells > columns || isWeighted(input.table) ? new GeneGlm({ layout }, gene) : undefined;
  const cellMeans = glm?.cellMeans ?? leastSquares.fitted;
  const fitOrRecall = (model: GeneGlm, start: number, dispersion: number): void => {
    const { coefficients } = model;
    if (!remembered || Number.isNaN(remembered[start])) model.fit(dispersion);
    else for (let at = 0; at < columns; at++) coefficients[at] = remembered[start + at];
    remembered?.set(coefficients, start);
    model.predictCells();
  };
  return (row) => {
    leastSquares.fit(gene.normalized);
    const rough = clampDispersion(momentEstimate(input, gene, leastSquares.fitted), means.length);
    if (glm) fitOrRecall(glm, row * columns, rough);
    for (let at = 0; at < means.length; at++) {
      means[at] = Math.max(LEAST_MEAN, gene.sizes[at] * cellMeans[cellOfSample[at]]);
    }
    return rough;
  };
}

export const dispersionKernel: Kernel<Input, { dispersions: Float64Array }> = {
  location: 'de/deseq2/dispersion/kernel.js#dispersionKernel',
  prepare(input, { dispersions }) {
    const { layout, priors } = input;
    const gene = new Gene(input.table);
    const likelihood = new DispersionLikelihood(layout, gene);
    const fitRoughly = roughFitter(input, gene, likelihood.means);
    return (row) => {
      gene.read(row);
      if (gene.mean === 0) return;
      const rough = fitRoughly(row);
      if (!priors) {
        dispersions[row] = geneWiseDispersion(likelihood, rough);
        return;
      }
      const { geneWise, trend, variance } = priors;
      likelihood.priorMean = Math.log(trend[row]);
      likelihood.priorVariance = variance;
      // Observed in DESeq2: an estimate far below the trend is not used as the start.
      const start = geneWise[row] > 0.1 * trend[row] ? geneWise[row] : trend[row];
      dispersions[row] = posteriorDispersion(likelihood, start);
    };
  },
};

/** Spares the second of two searches the fits of the first. It changes no result. */
export function remembering(problem: DispersionProblem): DispersionProblem {
  return {
    ...problem,
    remembered: missingValues(problem.table.rows.length * problem.layout.columns),
  };
}

/** Each gene's maximum of the likelihood or, with priors, of the posterior. NaN without reads. */
export async function maximiseDispersions(
  problem: DispersionProblem,
  priors: GenePriors | undefined,
  compute: ComputeOptions,
): Promise<Float64Array> {
  const genes = problem.table.rows.length;
  const run = {
    stage: priors ? 'Shrinking dispersions' : 'Estimating dispersions',
    items: genes,
    input: { ...problem, priors, shotNoise: await shotNoiseOf(problem, compute.signal) },
    output: { dispersions: missingValues(genes) },
  };
  return (await runKernel(dispersionKernel, run, compute)).dispersions;
}
