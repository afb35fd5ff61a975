import { withBlocksFixed } from '../../design/blocks.js';
import { checkEstimable } from '../../design/create-design.js';
import type { Contrast, Covariate, Design } from '../../design/design.js';
import { contrastIn, withCovariates } from '../../design/given-columns.js';
import { invalidInput, type Warning } from '../../errors.js';
import { columnsOf, type DenseMatrix, matrixOfColumns } from '../../math/dense-matrix.js';
import { rowsWhere } from '../../math/subsets.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { baseMeans, GeneReader, geneSource, withGenes } from '../../model/gene-reader.js';
import { sizeNormalization } from '../../normalize/size-factors.js';
import type { ComputeOptions } from '../../parallel/run-kernel.js';
import { counted } from '../../wording.js';
import { MOST_SURROGATES } from '../options.js';
import { type Plan, spareDf, testedVariables } from '../plan.js';
import type { Scaling } from '../scaling.js';
import { countSurrogates } from './count-surrogates.js';
import { estimateSurrogates } from './estimate-surrogates.js';
import { type LogRows, logRows } from './log-rows.js';

/** As in Bioconductor's rnaseqGene workflow, genes need a mean normalized count above this. */
const LEAST_MEAN = 1;
/** With fewer, the densities of p-values that weigh the genes are too rough. */
const FEWEST_GENES = 100;

export interface WithSurrogates {
  /** Its designs end with them. */
  readonly plan: Plan;
  readonly surrogates?: readonly Covariate[];
  readonly warnings: readonly Warning[];
}

async function expressedRows(
  matrix: CountMatrix,
  { offsets, sizeFactors }: Scaling,
  compute: ComputeOptions,
): Promise<LogRows> {
  const depths = await sizeNormalization(
    matrix,
    { ...compute, offsets, sizeFactors },
    { mayFallBack: true },
  );
  const all = { ...geneSource(matrix, { sizes: depths.sizeFactors }), factors: depths.geneFactors };
  const means = await baseMeans(new GeneReader(all), compute.signal);
  const genes = rowsWhere(means.length, (gene) => means[gene] > LEAST_MEAN);
  if (genes.length >= FEWEST_GENES) return logRows(withGenes(all, genes), compute.signal);
  throw invalidInput(
    `Surrogate variables need ${FEWEST_GENES} genes with a mean count above ${LEAST_MEAN}, and ` +
      `there are ${genes.length}. Give the counts of all genes, or leave out --surrogates.`,
  );
}

/** The reduced design, or else the design without any term that has a tested variable. */
function modelWithoutTested(plan: Plan): DenseMatrix {
  const { modelMatrix, columnParts, sampleNames } = plan.design;
  const tested = testedVariables(plan);
  const columns = plan.reduced
    ? columnsOf(plan.reduced.modelMatrix)
    : columnsOf(modelMatrix).filter((_, at) =>
        columnParts[at].every(({ variable }) => !tested.includes(variable)),
      );
  return matrixOfColumns(sampleNames.length, [sampleNames.map(() => 1), ...columns]);
}

/** SV1, SV2 and so on, passing over the names that the design has already. */
function asCovariates(design: Design, vectors: readonly Float64Array[]): Covariate[] {
  let number = 0;
  return vectors.map((vector) => {
    do number++;
    while (design.variables.some(({ name }) => name === `SV${number}`));
    return { kind: 'covariate', name: `SV${number}`, values: Array.from(vector) };
  });
}

function planWith(plan: Plan, surrogates: readonly Covariate[]): Plan {
  const design = withCovariates(plan.design, surrogates);
  checkEstimable(design, ['Ask for fewer surrogate variables.']);
  const questions = plan.questions.map(({ tested, shown, ...question }) => {
    const widened = tested.map((contrast) => contrastIn(design, contrast));
    const widen = (contrast: Contrast): Contrast =>
      widened[tested.indexOf(contrast)] ?? contrastIn(design, contrast);
    return { ...question, tested: widened, shown: shown && widen(shown) };
  });
  const reduced = plan.reduced && withCovariates(plan.reduced, surrogates);
  const settings = { ...plan.settings, ...(reduced && { reduced: reduced.formula }) };
  return { design, reduced, settings, questions };
}

/** Estimates any surrogate variables that the settings ask for, and puts them into the plan. */
export async function addSurrogates(
  matrix: CountMatrix,
  plan: Plan,
  scaling: Scaling,
  compute: ComputeOptions,
): Promise<WithSurrogates> {
  const { design, settings } = plan;
  if (!settings.surrogates) return { plan, warnings: [] };
  compute.onProgress?.({ stage: 'Estimating surrogate variables', done: 0, total: 1 });
  const rows = await expressedRows(matrix, scaling, compute);
  // Blocks are known structure. Variables that took their place would make p-values too small.
  const [full, reduced] = [design.modelMatrix, modelWithoutTested(plan)].map((model) =>
    withBlocksFixed(model, design.block),
  );
  let count = settings.surrogates;
  const warnings: Warning[] = [];
  if (count === 'auto') {
    const most = Math.min(MOST_SURROGATES, spareDf(plan));
    count = most > 0 ? await countSurrogates(rows, full, most) : 0;
    const message =
      count > 0
        ? `A permutation test of the residuals found ${counted(count, 'surrogate variable')}.`
        : 'A permutation test of the residuals found no hidden structure, so the design has no surrogate variable.';
    warnings.push({ code: 'SURROGATES_COUNTED', level: 'notice', message });
  }
  if (count === 0) return { plan, warnings };
  const models = { full, reduced, block: design.block };
  const surrogates = asCovariates(design, await estimateSurrogates(rows, models, count));
  return { plan: planWith(plan, surrogates), surrogates, warnings };
}
