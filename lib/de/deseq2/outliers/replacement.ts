// In a large group an outlying count gives way to the trimmed mean of all samples, and the gene is
// fitted again with the trend and prior of the first fit (?replaceOutliers).
import { valuesAt } from '../../../math/subsets.js';
import { trimmedMeanInPlace } from '../../../math/trimmed-mean.js';
import { withGenes } from '../../../model/gene-reader.js';
import type { Kernel } from '../../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../../parallel/run-kernel.js';
import { sharedFloats } from '../../../parallel/shared-arrays.js';
import { maximiseDispersions } from '../dispersion/kernel.js';
import { type Deseq2Dispersions, shrinkDispersions } from '../dispersion/shrink.js';
import { dispersionsAt } from '../dispersion/trend.js';
import { fitGlms, type GlmFits, type GlmProblem } from '../glm-kernel.js';
import { GeneGlm } from '../model/gene-glm.js';
import { Gene, meanCounts } from '../model/gene.js';
import { CooksDistances } from './cooks.js';

const TRIM = 0.2;

export interface ReplacementProblem extends GlmProblem {
  readonly replaceableFrom: number;
  readonly cutoff: number;
}

export interface Refit {
  readonly counts: Float64Array;
  readonly baseMean: Float64Array;
  readonly dispersions: Deseq2Dispersions;
  readonly fits: GlmFits;
}

/** Its output has all counts of the table's genes, replaced or not. */
export const replacementKernel: Kernel<ReplacementProblem, { counts: Float64Array }> = {
  location: 'de/deseq2/outliers/replacement.js#replacementKernel',
  prepare({ table, layout, dispersions, replaceableFrom, cutoff }, { counts }) {
    const gene = new Gene(table);
    const glm = new GeneGlm({ layout }, gene);
    const cooks = new CooksDistances(layout, gene);
    return (row) => {
      gene.read(row);
      glm.fit(dispersions[row]);
      const distances = cooks.measure(glm);
      const typical = trimmedMeanInPlace(gene.normalized, TRIM);
      for (let sample = 0; sample < distances.length; sample++) {
        const isReplaceable = layout.cellSizes[layout.cellOfSample[sample]] >= replaceableFrom;
        counts[sample * table.rows.length + row] =
          isReplaceable && distances[sample] > cutoff
            ? Math.floor(typical * gene.sizes[sample])
            : gene.counts[sample];
      }
    };
  },
};

/** Every stage again, for these rows alone. */
export async function refitWithoutOutliers(
  whole: ReplacementProblem,
  rows: Int32Array,
  original: Deseq2Dispersions,
  compute: ComputeOptions,
): Promise<Refit> {
  const { layout } = whole;
  const given = withGenes(whole.table, rows);
  const input = { ...whole, table: given, dispersions: valuesAt(whole.dispersions, rows) };
  const counts = sharedFloats(rows.length * layout.samples.length);
  const run = { stage: 'Replacing outliers', items: rows.length, input, output: { counts } };
  await runKernel(replacementKernel, run, compute);
  const table = { ...given, replaced: { rowOfGene: rows.map((_, gene) => gene), counts } };
  const baseMean = await meanCounts(table, compute.signal);
  const problem = { table, layout, baseMean };
  const geneWise = await maximiseDispersions(problem, undefined, compute);
  const trend = dispersionsAt(original.curve, baseMean);
  const dispersions = await shrinkDispersions(problem, { ...original, geneWise, trend }, compute);
  const fits = await fitGlms(
    'Fitting again',
    { table, layout, dispersions: dispersions.final },
    compute,
  );
  return { counts, baseMean, dispersions, fits };
}
