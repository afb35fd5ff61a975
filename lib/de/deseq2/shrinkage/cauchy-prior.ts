import type { Contrast } from '../../../design/design.js';
import { rowsWhere, valuesAt } from '../../../math/subsets.js';
import { fittedContrast } from '../../../model/contrasts.js';
import { createLayout } from '../../../model/layout.js';
import type { Kernel } from '../../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../../parallel/run-kernel.js';
import { missingValues, sharedBytes } from '../../../parallel/shared-arrays.js';
import { GeneFlag } from '../../gene-tests.js';
import type { Deseq2Fit } from '../fit.js';
import type { GlmProblem } from '../glm-kernel.js';
import { Gene, type GeneTable } from '../model/gene.js';
import type { ContrastEstimates } from '../tests/contrast.js';
import { estimateInFit } from '../tests/finish.js';
import { CauchyPosterior, type CauchyPrior } from './cauchy-posterior.js';
import type { Shrinkage } from './shrinkage.js';

/** The range in which the scale is sought, on the log2 scale and per standard deviation of a covariate. */
const LEAST_SCALE = 1e-3;
const GREATEST_SCALE = 30;
const BISECTIONS = 36;

interface Input extends GlmProblem {
  readonly prior: CauchyPrior;
  /** Of the fit, on the log2 scale. */
  readonly coefficients: Float64Array;
}

type Output = Omit<Shrinkage, 'priorScale'>;

/** The root of the true effects' variance, by Efron and Morris's equation (Zhu et al. 2019). */
function adaptedScale({ log2FoldChange, lfcSE }: ContrastEstimates, unit: number): number {
  const rows = rowsWhere(lfcSE.length, (gene) => lfcSE[gene] > 0);
  const [estimates, errors] = [valuesAt(log2FoldChange, rows), valuesAt(lfcSE, rows)];
  const surplusAt = (variance: number): number => {
    let surplus = 0;
    for (let at = 0; at < rows.length; at++) {
      const total = variance + errors[at] * errors[at];
      surplus += (estimates[at] * estimates[at] - total) / (total * total);
    }
    return surplus;
  };
  let [low, high] = [LEAST_SCALE * unit, GREATEST_SCALE * unit];
  for (let step = 0; step < BISECTIONS; step++) {
    if (surplusAt(low * high) > 0) low = Math.sqrt(low * high);
    else high = Math.sqrt(low * high);
  }
  return low;
}

/** There may be one mode near the unshrunken estimate and one near zero. The higher is taken. */
export const cauchyKernel: Kernel<Input, Output> = {
  location: 'de/deseq2/shrinkage/cauchy-prior.js#cauchyKernel',
  prepare({ table, layout, dispersions, coefficients, prior }, output) {
    const gene = new Gene(table);
    const posterior = new CauchyPosterior(layout, gene, prior);
    const record = (row: number, hasConverged: boolean): void => {
      output.log2FoldChange[row] = posterior.effect / Math.LN2;
      output.lfcSE[row] = posterior.deviation / Math.LN2;
      output.flags[row] = hasConverged ? 0 : GeneFlag.NotConverged;
    };
    return (row) => {
      if (Number.isNaN(coefficients[row])) return;
      gene.read(row);
      posterior.dispersion = dispersions[row];
      for (let at = 0; at < layout.columns; at++) {
        posterior.coefficients[at] = coefficients[at * table.rows.length + row] * Math.LN2;
      }
      record(row, posterior.descend(false));
      // Within its scale the prior is log-concave, so there is no mode nearer to zero.
      if (Math.abs(posterior.effect) < prior.scale) return;
      const { loss } = posterior;
      posterior.descend(true);
      const hasConverged = posterior.descend(false);
      if (!(posterior.loss >= loss)) record(row, hasConverged);
    };
  },
};

export async function shrinkWithCauchyPrior(
  fit: Deseq2Fit,
  table: GeneTable,
  contrast: Contrast,
  compute: ComputeOptions,
): Promise<Shrinkage> {
  const layout = createLayout(fit.design.modelMatrix);
  const weights = fittedContrast(layout, contrast.weights);
  const sizes = weights.map(Math.abs);
  const unit = Math.max(...sizes) / Math.max(...contrast.weights.map(Math.abs));
  const priorScale = adaptedScale(await estimateInFit(fit, contrast, compute), unit);
  const prior = {
    weights,
    pivot: sizes.lastIndexOf(Math.max(...sizes)),
    scale: priorScale * Math.LN2,
  };
  const input = {
    layout,
    table,
    dispersions: fit.dispersions.final,
    coefficients: fit.conditionedCoefficients,
    prior,
  };
  const items = fit.geneIds.length;
  const output = {
    log2FoldChange: missingValues(items),
    lfcSE: missingValues(items),
    flags: sharedBytes(items),
  };
  await runKernel(cauchyKernel, { stage: 'Shrinking fold changes', items, input, output }, compute);
  return { ...output, priorScale };
}
