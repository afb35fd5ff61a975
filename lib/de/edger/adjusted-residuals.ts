// Residual deviances and degrees of freedom that hold for small counts too (Chen et al. 2025).
import { GeneReader } from '../../model/gene-reader.js';
import type { Kernel } from '../../parallel/kernel.js';
import { GeneFlag } from '../gene-tests.js';
import { createGlm } from './glm/create-glm.js';
import { interpolateMoments, type MomentTable } from './glm/deviance-moments.js';
import { unitDeviance } from './glm/unit-deviance.js';
import { fitGene, type Model, type Residuals } from './residuals.js';

/** With fewer degrees of freedom, a count or a gene is taken to be fitted exactly, as observed in edgeR. */
const LEAST_DF = 1e-4;

interface Input extends Model {
  readonly dispersionOfFit: number;
  /** The quasi-likelihood dispersion that the genes are taken to share. */
  readonly average: number;
  /** Of the counts once they are divided by `average`, which is what `moments` are for. */
  readonly dispersion: number;
  readonly moments: MomentTable;
}

export const adjustedResidualKernel: Kernel<Input, Residuals> = {
  location: 'de/edger/adjusted-residuals.js#adjustedResidualKernel',
  prepare(input, { raw, residualDf, flags }) {
    const { layout, average, dispersion } = input;
    const { cells, cellStarts } = layout;
    const reader = new GeneReader(input.source);
    const glm = createGlm(layout);
    const { counts, sizes, weights, rates } = glm;
    const matchAt = interpolateMoments(input.moments);
    // As observed in edgeR, a count's own quasi-likelihood dispersion is the average over its weight,
    // and its leverage depends on its weight only through that.
    const dispersionAt = (at: number): number => (dispersion * weights[at]) / average;
    const weightAt = (at: number, mean: number): number => mean / (1 + dispersionAt(at) * mean);
    const variances = new Float64Array(cells);

    return (gene) => {
      reader.read(gene);
      flags[gene] = fitGene(glm, reader, input.dispersionOfFit);
      if (flags[gene] === GeneFlag.AllZero) return;
      for (let cell = 0; cell < cells; cell++) {
        let weight = 0;
        for (let at = cellStarts[cell]; at < cellStarts[cell + 1]; at++) {
          weight += weightAt(at, sizes[at] * rates[cell]);
        }
        variances[cell] = weight;
      }
      glm.toVariancesOfCells(variances);
      let [deviance, df] = [0, 0];
      for (let cell = 0; cell < cells; cell++) {
        for (let at = cellStarts[cell]; at < cellStarts[cell + 1]; at++) {
          const mean = sizes[at] * rates[cell];
          const residualShare = 1 - weightAt(at, mean) * variances[cell];
          if (!(mean > 0 && residualShare >= LEAST_DF)) continue;
          const match = matchAt((mean * weights[at]) / average);
          deviance += weights[at] * match.scale * unitDeviance(counts[at], mean, dispersionAt(at));
          df += match.df * residualShare;
        }
      }
      residualDf[gene] = df;
      raw[gene] = df < LEAST_DF ? 0 : Math.max(0, deviance) / df;
    };
  },
};
