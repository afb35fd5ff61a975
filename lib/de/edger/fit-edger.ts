import { refuseBlock } from '../../design/blocks.js';
import { requireReplicates } from '../../design/checks.js';
import type { Design } from '../../design/design.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { PREPARATION_OPTIONS, prepareCounts } from '../../model/prepare-counts.js';
import { checkDeclaredOptions, pickOptions } from '../../option-checks.js';
import { estimateDispersions } from './dispersions.js';
import {
  type EdgerModerationOptions,
  type EdgerOptions,
  type EdgerPreparationOptions,
  type EdgerQuasiOptions,
  MODERATION_OPTIONS,
  QUASI_OPTIONS,
} from './options.js';
import { fitAdjusted, fitLegacy } from './quasi-likelihood.js';
import type { EdgerCounts, EdgerDispersionFit, EdgerFit, EdgerQuasiFit } from './types.js';

/** filterByExpr, library sizes of the kept genes, and calcNormFactors or offsets. */
export async function prepareEdger(
  matrix: CountMatrix,
  design: Design,
  options: EdgerPreparationOptions = {},
): Promise<EdgerCounts> {
  refuseBlock(design, 'edger');
  return prepareCounts(matrix, design, checkDeclaredOptions(options, PREPARATION_OPTIONS));
}

/** Common, trended and tagwise dispersions, as edgeR's estimateDisp. */
export async function estimateEdgerDispersions(
  counts: EdgerCounts,
  options: EdgerModerationOptions = {},
): Promise<EdgerDispersionFit> {
  return estimateDispersions(counts, checkDeclaredOptions(options, MODERATION_OPTIONS));
}

/**
 * Quasi-likelihood dispersions, as glmQLFit without estimateDisp. Only `legacy` needs the result of
 * {@link estimateEdgerDispersions}, and only then do its dispersions matter.
 */
export async function fitEdgerQuasiLikelihood<Counts extends EdgerCounts>(
  counts: Counts,
  options: EdgerQuasiOptions = {},
): Promise<Counts & EdgerQuasiFit> {
  options = checkDeclaredOptions(options, QUASI_OPTIONS);
  if (options.legacy) return fitLegacy(counts as Counts & EdgerDispersionFit, options);
  return fitAdjusted(counts, options);
}

/** All three stages, so that every test and every contrast can share the result. */
export async function fitEdger(
  matrix: CountMatrix,
  design: Design,
  options: EdgerOptions = {},
): Promise<EdgerFit> {
  options = checkDeclaredOptions(options, { ...PREPARATION_OPTIONS, ...QUASI_OPTIONS });
  requireReplicates(design);
  const counts = await prepareEdger(matrix, design, pickOptions(options, PREPARATION_OPTIONS));
  const fit = await estimateDispersions(counts, options);
  return fitEdgerQuasiLikelihood(fit, pickOptions(options, QUASI_OPTIONS));
}
