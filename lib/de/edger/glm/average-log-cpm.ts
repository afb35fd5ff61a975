import { GeneReader, type GeneSource } from '../../../model/gene-reader.js';
import { oneGroupLayout } from '../../../model/layout.js';
import type { Kernel } from '../../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../../parallel/run-kernel.js';
import { sharedFloats } from '../../../parallel/shared-arrays.js';
import { createGlm } from './create-glm.js';

const PRIOR_COUNT = 2;

interface Input {
  readonly source: GeneSource;
  readonly dispersion: number;
}

export const abundanceKernel: Kernel<Input, Record<'averages', Float64Array>> = {
  location: 'de/edger/glm/average-log-cpm.js#abundanceKernel',
  prepare({ source, dispersion }, { averages }) {
    const reader = new GeneReader(source);
    const glm = createGlm(oneGroupLayout(source.columns.length));
    return (gene) => {
      reader.read(gene);
      reader.addPriorCount(PRIOR_COUNT);
      glm.fit(reader, dispersion);
      averages[gene] = Math.log2(1e6 * glm.rates[0]);
    };
  },
};

/** edgeR's aveLogCPM. As observed there, it goes by library sizes even if there are offsets. */
export async function averageLogCpm(
  source: GeneSource,
  dispersion: number,
  options: ComputeOptions,
): Promise<Float64Array> {
  const input = { source: { ...source, offsets: undefined }, dispersion };
  const items = source.rows.length;
  const run = { stage: 'Abundances', items, input, output: { averages: sharedFloats(items) } };
  return (await runKernel(abundanceKernel, run, options)).averages;
}
