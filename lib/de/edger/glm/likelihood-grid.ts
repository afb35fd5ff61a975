import type { DenseMatrix } from '../../../math/dense-matrix.js';
import { GeneReader, type GeneSource } from '../../../model/gene-reader.js';
import type { Layout } from '../../../model/layout.js';
import type { Kernel } from '../../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../../parallel/run-kernel.js';
import { sharedBytes, sharedFloats } from '../../../parallel/shared-arrays.js';
import { AdjustedLikelihood } from './adjusted-likelihood.js';
import { createGlm } from './create-glm.js';

/** Genes with fewer reads in all are left out of dispersion estimates: edgeR's min.row.sum. */
export const LEAST_TOTAL = 5;
/** Of the fit that finds the exactly fitted zeros. They hardly depend on it. */
const PILOT_DISPERSION = 0.05;

export interface GridInput {
  readonly source: GeneSource;
  readonly layout: Layout;
  /** In ascending order, so that each fit starts near its end. */
  readonly dispersions: Float64Array;
  /** Whether a gene whose zeros leave no degrees of freedom gets a flat likelihood. */
  readonly needsResiduals: boolean;
}

type GridOutput = Record<'likelihoods', Float64Array> & Record<'failures', Uint8Array>;

export const gridKernel: Kernel<GridInput, GridOutput> = {
  location: 'de/edger/glm/likelihood-grid.js#gridKernel',
  prepare({ source, layout, dispersions, needsResiduals }, { likelihoods, failures }) {
    const reader = new GeneReader(source);
    const glm = createGlm(layout);
    const points = Array.from(dispersions, (dispersion) => new AdjustedLikelihood(glm, dispersion));
    return (gene) => {
      reader.read(gene);
      const pilot = reader.counts.includes(0) ? PILOT_DISPERSION : dispersions[0];
      glm.fit(reader, pilot);
      if (glm.dropZeroCells() === 0 && needsResiduals) return;
      for (let at = 0; at < points.length; at++) {
        likelihoods[at * source.rows.length + gene] = points[at].evaluate();
        if (!points[at].hasConverged) failures[gene] = 1;
      }
      // The trend averages over genes, so one wild likelihood would spoil all of them.
      for (let at = 0; failures[gene] === 1 && at < points.length; at++) {
        likelihoods[at * source.rows.length + gene] = 0;
      }
    };
  },
};

export interface LikelihoodGrid {
  /** A row for each gene and a column for each dispersion. Each row lacks a constant. */
  readonly likelihoods: DenseMatrix;
  /** 1 for a gene of which a fit did not converge. Its likelihood is flat. */
  readonly failures: Uint8Array;
}

export async function likelihoodGrid(
  input: GridInput,
  options: ComputeOptions,
): Promise<LikelihoodGrid> {
  const rows = input.source.rows.length;
  const columns = input.dispersions.length;
  const output = { likelihoods: sharedFloats(rows * columns), failures: sharedBytes(rows) };
  await runKernel(gridKernel, { stage: 'Dispersions', items: rows, input, output }, options);
  return { likelihoods: { rows, columns, data: output.likelihoods }, failures: output.failures };
}
