import { invalidInput } from '../../errors.js';
import { sum } from '../../math/moments.js';
import { GeneReader, type GeneSource } from '../../model/gene-reader.js';
import type { Layout } from '../../model/layout.js';
import type { Kernel } from '../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../parallel/run-kernel.js';
import { sharedBytes, sharedFloats } from '../../parallel/shared-arrays.js';
import { GeneFlag } from '../gene-tests.js';
import { squeezeVariances } from '../moderation/squeeze-variances.js';
import { createGlm } from './glm/create-glm.js';
import type { EdgerVariances } from './types.js';

/** edgeR fails with fewer. */
const FEWEST_GENES = 3;

interface Input {
  readonly source: GeneSource;
  readonly layout: Layout;
  readonly dispersions: Float64Array;
}

export type Residuals = Record<'raw' | 'residualDf', Float64Array> & Record<'flags', Uint8Array>;

export const residualKernel: Kernel<Input, Residuals> = {
  location: 'de/edger/residuals.js#residualKernel',
  prepare({ source, layout, dispersions }, { raw, residualDf, flags }) {
    const reader = new GeneReader(source);
    const glm = createGlm(layout);
    return (gene) => {
      reader.read(gene);
      if (sum(reader.counts) === 0) flags[gene] = GeneFlag.AllZero;
      if (!glm.fit(reader.counts, reader.sizes, dispersions[gene])) {
        flags[gene] = GeneFlag.NotConverged;
      }
      residualDf[gene] = glm.dropZeroCells();
      raw[gene] = residualDf[gene] > 0 ? glm.deviance() / residualDf[gene] : 0;
    };
  },
};

/** Each gene's mean residual deviance, on the degrees of freedom that its zeros leave. */
export function fitResiduals(input: Input, options: ComputeOptions): Promise<Residuals> {
  const items = input.source.rows.length;
  const output = {
    raw: sharedFloats(items),
    residualDf: sharedFloats(items),
    flags: sharedBytes(items),
  };
  return runKernel(residualKernel, { stage: 'Deviances', items, input, output }, options);
}

export function requireGenes(genes: number, having: string): void {
  if (genes >= FEWEST_GENES) return;
  throw invalidInput(
    `The method shares information between genes, and needs ${FEWEST_GENES} with ${having}, ` +
      `not ${genes}. Give the raw counts of all genes.`,
  );
}

/** Squeezes the mean deviances towards their trend in abundance (Lund et al. 2012). */
export function moderate(
  { raw, residualDf }: Pick<Residuals, 'raw' | 'residualDf'>,
  averageLogCpm: Float64Array,
  robust: boolean,
): EdgerVariances {
  requireGenes(residualDf.filter((df) => df > 0).length, 'reads in replicated samples');
  const squeezed = squeezeVariances(raw, residualDf, { covariate: averageLogCpm, robust });
  const { priorVariance: prior, posterior, priorDf } = squeezed;
  return { residualDf, raw, prior, posterior, priorDf };
}
