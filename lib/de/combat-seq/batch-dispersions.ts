// Each gene's dispersion within one batch, by Cox-Reid adjusted likelihood and without shrinkage.
import { invalidInput } from '../../errors.js';
import { conditionColumns } from '../../math/conditioning.js';
import { type DenseMatrix, denseMatrix } from '../../math/dense-matrix.js';
import { QrDecomposition } from '../../math/qr.js';
import { placeAt } from '../../math/subsets.js';
import {
  type GeneSource,
  genesWithTotal,
  withGenes,
  withSamples,
} from '../../model/gene-reader.js';
import { createLayout, oneGroupLayout } from '../../model/layout.js';
import type { ComputeOptions } from '../../parallel/run-kernel.js';
import { DispersionGrid } from '../edger/glm/dispersion-grid.js';
import { type GridInput, LEAST_TOTAL, likelihoodGrid } from '../edger/glm/likelihood-grid.js';
import type { Batch } from './batch-model.js';

/** The end of dispCoxReid's interval. */
const LARGEST_COMMON = 4;

type Genes = Pick<GridInput, 'source' | 'layout'>;

async function evaluate(
  genes: Genes,
  { dispersions }: DispersionGrid,
  options: ComputeOptions,
): Promise<DenseMatrix> {
  const input = { ...genes, dispersions, needsResiduals: false };
  return (await likelihoodGrid(input, options)).likelihoods;
}

/** On a coarse grid from a millionth up, then on a fine one around its maximum. */
async function commonDispersion(genes: Genes, options: ComputeOptions): Promise<number> {
  const coarse = new DispersionGrid(LARGEST_COMMON / 2 ** 11, 11, 12);
  const rough = coarse.maximizeTotal(await evaluate(genes, coarse, options));
  const fine = new DispersionGrid(rough, 0.5, 7);
  return Math.min(LARGEST_COMMON, fine.maximizeTotal(await evaluate(genes, fine, options)));
}

/**
 * `whole` has the genes to adjust in all samples. As observed in sva, a batch in which the kept
 * variables cannot all be estimated with a residual is one group, whose genes share one dispersion.
 */
export async function batchDispersions(
  whole: GeneSource,
  { name, samples }: Batch,
  kept: DenseMatrix,
  options: ComputeOptions,
): Promise<Float64Array> {
  const ofBatch = withSamples(whole, samples);
  const informative = genesWithTotal(ofBatch, LEAST_TOTAL);
  if (informative.length === 0) {
    throw invalidInput(
      `No gene has ${LEAST_TOTAL} reads in batch '${name}' and any in the others, so its ` +
        'dispersion cannot be estimated. Check that these are raw counts.',
    );
  }
  const { rows, columns, data } = kept;
  const model = denseMatrix(
    samples.length,
    columns,
    (at, column) => data[column * rows + samples[at]],
  );
  const hasResiduals =
    samples.length > columns &&
    new QrDecomposition(conditionColumns(model).matrix).rank === columns;
  const layout = hasResiduals ? createLayout(model) : oneGroupLayout(samples.length);
  const genes = { source: withGenes(ofBatch, informative), layout };
  const common = await commonDispersion(genes, options);
  const dispersions = new Float64Array(whole.rows.length).fill(common);
  if (!hasResiduals) return dispersions;
  // The grid of edgeR's estimateGLMTagwiseDisp, whose ends bound the estimates.
  const grid = new DispersionGrid(common, 6, 11);
  const own = await grid.maximizeEach(await evaluate(genes, grid, options), options.signal);
  return placeAt(own, informative, dispersions);
}
