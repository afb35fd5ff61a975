// The regularized logarithm (Love et al. 2014, and ?rlog): a GLM with a coefficient for every
// sample, under a normal prior. Its equations are arrow-shaped, so a step costs O(samples).
import type { SparseRow } from '../../../math/sparse-matrix.js';
import type { CountMatrix } from '../../../matrix/count-matrix.js';
import { allocateValues } from '../../../matrix/storage.js';
import { type Layout, layoutOfCells } from '../../../model/layout.js';
import { checkDeclaredOptions } from '../../../option-checks.js';
import type { Kernel } from '../../../parallel/kernel.js';
import { runKernel } from '../../../parallel/run-kernel.js';
import { sharedBytes } from '../../../parallel/shared-arrays.js';
import { takeTurns } from '../../../take-turns.js';
import { checkConvergence } from '../../convergence.js';
import { GeneFlag } from '../../gene-tests.js';
import { problemOf } from '../data.js';
import { type DispersionProblem, maximiseDispersions } from '../dispersion/kernel.js';
import { fitTrend } from '../dispersion/trend.js';
import type { GlmProblem } from '../glm-kernel.js';
import { GeneGlm, WIDE_PRIOR } from '../model/gene-glm.js';
import { forEachNormalizedSample, Gene } from '../model/gene.js';
import { matchedVariance, precisions } from '../shrinkage/prior-width.js';
import {
  prepareTransform,
  STABILIZING_OPTIONS,
  type StabilizingOptions,
  TransformedMatrix,
} from './transformed-matrix.js';

const PSEUDOCOUNT = 0.5;
/** Observed in DESeq2, which stops this fit far sooner than the others. */
const TOLERANCE = 1e-4;

export const rlogKernel: Kernel<GlmProblem, { values: Float64Array; flags: Uint8Array }> = {
  location: 'de/deseq2/transform/rlog.js#rlogKernel',
  prepare(input, { values, flags }) {
    const gene = new Gene(input.table);
    const glm = new GeneGlm(input, gene);
    const { coefficients } = glm;
    return (row) => {
      gene.read(row);
      const hasReads = gene.mean > 0;
      if (!hasReads) flags[row] = GeneFlag.AllZero;
      else if (!glm.iterate(input.dispersions[row], TOLERANCE)) flags[row] = GeneFlag.NotConverged;
      for (let sample = 0; sample < gene.counts.length; sample++) {
        const value = hasReads ? (coefficients[0] + coefficients[sample + 1]) / Math.LN2 : 0;
        values[sample * input.table.rows.length + row] = value;
      }
    };
  },
};

/** An intercept and a coefficient for every sample, without the square model matrix. */
function cellPerSample(samples: number): Layout {
  const members = Array.from({ length: samples }, (_, sample) => [sample]);
  const ones = (...columns: number[]): SparseRow => new Map(columns.map((column) => [column, 1]));
  const rows = members.map(([sample]) => ones(0, sample + 1));
  return layoutOfCells(members, rows, [ones(0), ...members.map(([sample]) => ones(sample + 1))]);
}

/** From each sample's log2 ratio to the gene's mean. `scratch` is as large as the matrix. */
async function priorVarianceOf(
  { table, baseMean }: DispersionProblem,
  trend: Float64Array,
  scratch: Float64Array,
  signal?: AbortSignal,
): Promise<number> {
  const columns: Float64Array[] = [];
  await forEachNormalizedSample(table, signal, (normalized, sample) => {
    const sizes = scratch.subarray(sample * table.rows.length, (sample + 1) * table.rows.length);
    for (let gene = 0; gene < sizes.length; gene++) {
      const ratio = (normalized[gene] + PSEUDOCOUNT) / (baseMean[gene] + PSEUDOCOUNT);
      sizes[gene] = baseMean[gene] > 0 ? Math.abs(Math.log2(ratio)) : NaN;
    }
    columns.push(sizes);
  });
  return matchedVariance(columns, precisions(baseMean, trend), takeTurns(signal));
}

/** DESeq2's regularized logarithm. A gene without reads gets 0. */
export async function rlog(
  matrix: CountMatrix,
  options: StabilizingOptions = {},
): Promise<TransformedMatrix> {
  options = checkDeclaredOptions(options, STABILIZING_OPTIONS);
  const data = await prepareTransform(matrix, options);
  const problem = problemOf(data);
  const { table } = problem;
  const geneWise = await maximiseDispersions(problem, undefined, options);
  const { curve, trend, warnings } = await fitTrend(data.baseMean, geneWise, options);
  const values = allocateValues(table.counts.length);
  const variance = await priorVarianceOf(problem, trend, values, options.signal);
  const layout = cellPerSample(matrix.sampleNames.length);
  const priorVariances = new Float64Array(layout.columns).fill(variance).fill(WIDE_PRIOR, 0, 1);
  const input = { table, layout, priorVariances, isExpanded: true, dispersions: trend };
  const output = { values, flags: sharedBytes(table.rows.length) };
  await runKernel(
    rlogKernel,
    { stage: 'Regularizing logarithms', items: table.rows.length, input, output },
    options,
  );
  const failures = checkConvergence(
    matrix.geneIds,
    output.flags,
    'Treat their values with care, or use vst.',
  );
  return new TransformedMatrix(matrix, values, curve, [...data.warnings, ...warnings, ...failures]);
}
