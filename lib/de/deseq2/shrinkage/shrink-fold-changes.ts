import { checkContrast } from '../../../design/checks.js';
import type { Contrast, Design } from '../../../design/design.js';
import { invalidOption } from '../../../errors.js';
import { conditionColumns, conditionWeights } from '../../../math/conditioning.js';
import { dot } from '../../../math/moments.js';
import { QrDecomposition } from '../../../math/qr.js';
import { checkDeclaredOptions } from '../../../option-checks.js';
import { checkConvergence } from '../../convergence.js';
import { GeneFlag } from '../../gene-tests.js';
import { tableOf } from '../data.js';
import { checkIsFit, type Deseq2Fit, fittedTable, isEmptied } from '../fit.js';
import { SHRINKAGE_OPTIONS, type ShrinkageOptions } from '../options.js';
import { shrinkWithCauchyPrior } from './cauchy-prior.js';
import { shrinkWithNormalPrior } from './normal-prior.js';
import type { ShrunkenFoldChanges } from './shrinkage.js';

const ROUNDING = 1e-7;

/** A contrast that grows when every sample's expression does is a level, not a change. */
function checkIsChange(design: Design, contrast: Contrast): void {
  const conditioned = conditionColumns(design.modelMatrix);
  const decomposition = new QrDecomposition(conditioned.matrix);
  const ones = design.sampleNames.map(() => 1);
  if (Math.hypot(...decomposition.residuals(ones)) > ROUNDING) return;
  const weights = conditionWeights(conditioned, contrast.weights);
  // A covariate's origin or unit can make a conditioned weight huge, and its rounding error with it.
  const noise = ROUNDING * Math.hypot(...contrast.weights) + 1e-13 * Math.hypot(...weights);
  if (Math.abs(dot(decomposition.solve(ones), weights)) <= noise) return;
  throw invalidOption(
    `The contrast '${contrast.name}' is a level of expression, not a change, so it cannot be ` +
      'shrunk towards zero. Compare two groups, or name an effect.',
  );
}

/** The posterior mode of a contrast under a prior that is fitted to all genes, as `lfcShrink`. */
export async function shrinkFoldChanges(
  fit: Deseq2Fit,
  contrast: Contrast,
  options: ShrinkageOptions = {},
): Promise<ShrunkenFoldChanges> {
  checkIsFit(fit);
  checkContrast(fit.design, contrast);
  options = checkDeclaredOptions(options, SHRINKAGE_OPTIONS);
  checkIsChange(fit.design, contrast);
  const shrink = options.prior === 'normal' ? shrinkWithNormalPrior : shrinkWithCauchyPrior;
  const table = options.shrinkOutliers ? tableOf(fit) : fittedTable(fit);
  const shrunken = await shrink(fit, table, contrast, options);
  const flags = shrunken.flags.map(
    (bits, gene) => bits | (fit.flags[gene] & ~GeneFlag.NotConverged),
  );
  flags.forEach((bits, gene) => {
    if (isEmptied(bits)) shrunken.log2FoldChange[gene] = shrunken.lfcSE[gene] = 0;
  });
  const warnings = checkConvergence(fit.geneIds, flags);
  return { geneIds: fit.geneIds, ...shrunken, flags, warnings };
}
