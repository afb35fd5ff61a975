import { invalidInput } from '../../errors.js';
import { sum } from '../../math/moments.js';
import { GeneReader, type GeneSource } from '../../model/gene-reader.js';
import type { Layout } from '../../model/layout.js';
import type { Kernel } from '../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../parallel/run-kernel.js';
import { sharedBytes, sharedFloats } from '../../parallel/shared-arrays.js';
import { GeneFlag } from '../gene-tests.js';
import { type SqueezeOptions, squeezeVariances } from '../moderation/squeeze-variances.js';
import { createGlm } from './glm/create-glm.js';
import type { GeneGlm } from './glm/gene-glm.js';
import type { EdgerVariances } from './types.js';

/** edgeR fails with fewer. */
const FEWEST_GENES = 3;

export interface Model {
  readonly source: GeneSource;
  readonly layout: Layout;
}

export type Residuals = Record<'raw' | 'residualDf', Float64Array> & Record<'flags', Uint8Array>;

/** Fits the gene that the reader holds, and returns its flags. */
export function fitGene(glm: GeneGlm, reader: GeneReader, dispersion: number): number {
  const hasConverged = glm.fit(reader, dispersion);
  if (!hasConverged) return GeneFlag.NotConverged;
  return sum(reader.counts) === 0 ? GeneFlag.AllZero : 0;
}

/** The plain deviance, on the degrees of freedom that a gene's zeros leave (Lun and Smyth 2017). */
export const plainResidualKernel: Kernel<Model & { dispersions: Float64Array }, Residuals> = {
  location: 'de/edger/residuals.js#plainResidualKernel',
  prepare({ source, layout, dispersions }, { raw, residualDf, flags }) {
    const reader = new GeneReader(source);
    const glm = createGlm(layout);
    return (gene) => {
      reader.read(gene);
      flags[gene] = fitGene(glm, reader, dispersions[gene]);
      residualDf[gene] = glm.dropZeroCells();
      raw[gene] = residualDf[gene] > 0 ? glm.deviance() / residualDf[gene] : 0;
    };
  },
};

/** Each gene's mean residual deviance. */
export function fitResiduals<Input extends Model>(
  kernel: Kernel<Input, Residuals>,
  input: Input,
  options: ComputeOptions,
): Promise<Residuals> {
  const items = input.source.rows.length;
  const output = {
    raw: sharedFloats(items),
    residualDf: sharedFloats(items),
    flags: sharedBytes(items),
  };
  return runKernel(kernel, { stage: 'Deviances', items, input, output }, options);
}

export function requireGenes(genes: number, having: string): void {
  if (genes >= FEWEST_GENES) return;
  throw invalidInput(
    `The method shares information between genes, and needs ${FEWEST_GENES} with ${having}, ` +
      `not ${genes}. Give the raw counts of all genes.`,
  );
}

export function requireResiduals(genes: number): void {
  requireGenes(genes, 'reads in replicated samples');
}

/** Squeezes the mean deviances towards their trend in abundance (Lund et al. 2012). */
export function moderate(
  { raw, residualDf }: Pick<Residuals, 'raw' | 'residualDf'>,
  options: SqueezeOptions,
): EdgerVariances {
  requireResiduals(residualDf.filter((df) => df > 0).length);
  const { priorVariance: prior, posterior, priorDf } = squeezeVariances(raw, residualDf, options);
  return { residualDf, raw, prior, posterior, priorDf };
}
