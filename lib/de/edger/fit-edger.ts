import { requireReplicates } from '../../design/checks.js';
import type { Design } from '../../design/design.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { createLayout } from '../../model/layout.js';
import { PREPARATION_OPTIONS, prepareCounts } from '../../model/prepare-counts.js';
import { checkDeclaredOptions, pickOptions } from '../../option-checks.js';
import { dispersionsOf, estimateDispersions, sourceOf } from './dispersions.js';
import {
  type EdgerModerationOptions,
  type EdgerOptions,
  type EdgerPreparationOptions,
  MODERATION_OPTIONS,
} from './options.js';
import { fitResiduals, moderate } from './residuals.js';
import type { EdgerCounts, EdgerDispersionFit, EdgerFit } from './types.js';

/** filterByExpr, library sizes of the kept genes, and calcNormFactors or offsets. */
export async function prepareEdger(
  matrix: CountMatrix,
  design: Design,
  options: EdgerPreparationOptions = {},
): Promise<EdgerCounts> {
  return prepareCounts(matrix, design, checkDeclaredOptions(options, PREPARATION_OPTIONS));
}

/** Common, trended and tagwise dispersions, as edgeR's estimateDisp. */
export async function estimateEdgerDispersions(
  counts: EdgerCounts,
  options: EdgerModerationOptions = {},
): Promise<EdgerDispersionFit> {
  options = checkDeclaredOptions(options, MODERATION_OPTIONS);
  return (await estimateDispersions(counts, options)).fit;
}

/** Quasi-likelihood dispersions, as glmQLFit of edgeR 3 (Lund et al. 2012; Lun and Smyth 2017). */
export async function fitEdgerQuasiLikelihood(
  fit: EdgerDispersionFit,
  options: EdgerModerationOptions = {},
): Promise<EdgerFit> {
  options = checkDeclaredOptions(options, MODERATION_OPTIONS);
  const source = sourceOf(fit);
  const dispersions = dispersionsOf(fit, 'trended');
  const layout = createLayout(fit.design.modelMatrix);
  const residuals = await fitResiduals({ source, layout, dispersions }, options);
  return {
    ...fit,
    variances: moderate(residuals, fit.averageLogCpm, options.robust ?? true),
    flags: fit.flags.map((flags, gene) => flags | residuals.flags[gene]),
  };
}

/** All stages of edgeR's quasi-likelihood pipeline up to the test. Contrasts share the result. */
export async function fitEdger(
  matrix: CountMatrix,
  design: Design,
  options: EdgerOptions = {},
): Promise<EdgerFit> {
  options = checkDeclaredOptions(options, { ...PREPARATION_OPTIONS, ...MODERATION_OPTIONS });
  requireReplicates(design);
  const counts = await prepareCounts(matrix, design, options);
  const { fit, variances } = await estimateDispersions(counts, options);
  if (variances) return { ...fit, variances };
  return fitEdgerQuasiLikelihood(fit, pickOptions(options, MODERATION_OPTIONS));
}
