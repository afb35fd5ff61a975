import { GeneReader, type GeneSource } from '../../model/gene-reader.js';
import type { Layout } from '../../model/layout.js';
import type { Kernel } from '../../parallel/kernel.js';
import { createGlm } from '../edger/glm/create-glm.js';
import { GeneFlag } from '../gene-tests.js';
import { matchQuantile } from './match-quantile.js';

/** Keeps the batch effects finite where zeros would not, as observed in sva. */
const PRIOR_COUNT = 1e-4;

interface Input {
  readonly source: GeneSource;
  readonly layout: Layout;
  readonly batchOfCell: Int32Array;
  /** For each batch, its log fold change over the average batch, as weights of the cells. */
  readonly effects: readonly Float64Array[];
  /** For each batch, each gene's dispersion. */
  readonly dispersions: readonly Float64Array[];
}

/** `adjusted` starts as the counts, and may be the source's own. A gene that fails keeps them. */
type Output = Record<'adjusted', Float64Array> & Record<'failures', Uint8Array>;

export const adjustKernel: Kernel<Input, Output> = {
  location: 'de/combat-seq/adjust-kernel.js#adjustKernel',
  prepare({ source, layout, batchOfCell, effects, dispersions }, { adjusted, failures }) {
    const { samples, cellStarts } = layout;
    const reader = new GeneReader(source);
    const [glm, shrunk] = [createGlm(layout), createGlm(layout)];
    const factors = new Float64Array(effects.length);
    const moved = new Float64Array(samples.length);

    const fit = (gene: number): boolean => {
      for (let cell = 0; cell < glm.cells; cell++) {
        shrunk.dispersions[cell] = glm.dispersions[cell] = dispersions[batchOfCell[cell]][gene];
      }
      reader.read(gene);
      if (!glm.fitWithCellDispersions(reader)) return false;
      reader.addPriorCount(PRIOR_COUNT);
      return shrunk.fitWithCellDispersions(reader);
    };

    const move = (gene: number): boolean => {
      let newDispersion = 0;
      for (let batch = 0; batch < effects.length; batch++) {
        factors[batch] = Math.exp(shrunk.contrast(effects[batch]));
        newDispersion += dispersions[batch][gene] / effects.length;
      }
      for (let cell = 0; cell < glm.cells; cell++) {
        const dispersion = glm.dispersions[cell];
        for (let at = cellStarts[cell]; at < cellStarts[cell + 1]; at++) {
          const mean = glm.sizes[at] * glm.rates[cell];
          const newMean = mean / factors[batchOfCell[cell]];
          moved[at] = matchQuantile(glm.counts[at], mean, dispersion, newMean, newDispersion);
          if (!Number.isFinite(moved[at])) return false;
        }
      }
      return true;
    };

    return (gene) => {
      failures[gene] = fit(gene) && move(gene) ? 0 : GeneFlag.NotConverged;
      for (let at = 0; at < samples.length && !failures[gene]; at++) {
        adjusted[samples[at] * source.stride + source.rows[gene]] = moved[at];
      }
    };
  },
};
