import type { ColumnPart, Contrast, Design } from '../../../design/design.js';
import { factorsIn } from '../../../design/level-means.js';
import { columnOf } from '../../../math/dense-matrix.js';
import { sum } from '../../../math/moments.js';
import type { Kernel } from '../../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../../parallel/run-kernel.js';
import { missingValues, sharedBytes } from '../../../parallel/shared-arrays.js';
import type { GlmProblem } from '../glm-kernel.js';
import { GeneGlm } from '../model/gene-glm.js';
import { Gene } from '../model/gene.js';

interface Input extends GlmProblem {
  /** On the log2 scale, one coefficient after another. */
  readonly coefficients: Float64Array;
  readonly weights: Float64Array;
  /** If none of these samples has a read, the estimate is 0. */
  readonly compared: Int32Array;
}

export type ContrastEstimates = Readonly<{
  log2FoldChange: Float64Array;
  lfcSE: Float64Array;
  /** 1 where there is no read in the groups that are compared. */
  isSilent: Uint8Array;
}>;

/**
 * The samples of the groups that a contrast compares, as observed in DESeq2: those of its two
 * levels, or else those in which one of its coefficients plays a part. Without reads there, an
 * estimate would only reflect the size factors.
 */
export function comparedSamples(design: Design, contrast: Contrast): Int32Array {
  const { levels, weights, namedLevels = [] } = contrast;
  const samples = Int32Array.from(design.sampleNames.keys());
  const has = (sample: number, { variable, level }: ColumnPart): boolean =>
    factorsIn(design).some(
      (factor) => factor.name === variable && factor.levels[factor.levelOfSample[sample]] === level,
    );
  if (levels) {
    const { factor: variable, numerator, denominator } = levels;
    return samples.filter((sample) =>
      [numerator, denominator].some((level) => has(sample, { variable, level })),
    );
  }
  // Weights that do not cancel also compare with a reference level, which has no coefficient.
  const isBalanced = Math.abs(sum(weights)) < 1e-9 * Math.hypot(...weights);
  if (!isBalanced && namedLevels.length === 0) return new Int32Array(0);
  const columns = weights.flatMap((weight, at) =>
    weight ? [columnOf(design.modelMatrix, at)] : [],
  );
  // The reads of a reference level count if it was named.
  return samples.filter(
    (sample) =>
      columns.some((column) => column[sample] !== 0) ||
      namedLevels.some((named) => has(sample, named)),
  );
}

export const contrastKernel: Kernel<Input, ContrastEstimates> = {
  location: 'de/deseq2/tests/contrast.js#contrastKernel',
  prepare(input, { log2FoldChange, lfcSE, isSilent }) {
    const { table, coefficients, weights, compared } = input;
    const gene = new Gene(table);
    const glm = new GeneGlm(input, gene);
    return (row) => {
      if (Number.isNaN(coefficients[row])) return;
      gene.read(row);
      let estimate = 0;
      for (let at = 0; at < weights.length; at++) {
        estimate += weights[at] * coefficients[at * table.rows.length + row];
        glm.coefficients[at] = coefficients[at * table.rows.length + row] * Math.LN2;
      }
      let reads = 0;
      for (let at = 0; at < compared.length; at++) reads += gene.counts[compared[at]];
      isSilent[row] = Number(compared.length > 0 && reads === 0);
      glm.weigh(input.dispersions[row]);
      log2FoldChange[row] = isSilent[row] ? 0 : estimate;
      lfcSE[row] = Math.sqrt(glm.contrastVariance(weights)) / Math.LN2;
    };
  },
};

/** The covariances are not kept with the fit, so they are computed again for each contrast. */
export function estimateContrast(
  input: Input,
  compute: ComputeOptions,
): Promise<ContrastEstimates> {
  const genes = input.table.rows.length;
  const output = {
    log2FoldChange: missingValues(genes),
    lfcSE: missingValues(genes),
    isSilent: sharedBytes(genes),
  };
  return runKernel(
    contrastKernel,
    { stage: 'Estimating fold changes', items: genes, input, output },
    compute,
  );
}
