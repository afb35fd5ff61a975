import { checkDesignFits } from '../../../design/checks.js';
import { createContrast } from '../../../design/create-contrast.js';
import type { Contrast, Design } from '../../../design/design.js';
import { invalidOption } from '../../../errors.js';
import { conditionColumns } from '../../../math/conditioning.js';
import { columnOf } from '../../../math/dense-matrix.js';
import { chiSquaredAbove } from '../../../math/distributions.js';
import { QrDecomposition } from '../../../math/qr.js';
import { createLayout } from '../../../model/layout.js';
import { checkDeclaredOptions } from '../../../option-checks.js';
import { checkedOnUse, type OptionsOf } from '../../../option-kinds.js';
import { mapInTurns } from '../../../parallel/map-in-turns.js';
import { GeneFlag } from '../../gene-tests.js';
import { checkIsFit, type Deseq2Fit, fittedTable } from '../fit.js';
import { fitGlms } from '../glm-kernel.js';
import { ADJUSTMENT_OPTIONS } from '../options.js';
import { type Deseq2Tests, estimateInFit, finishTests } from './finish.js';

const OPTIONS = {
  ...ADJUSTMENT_OPTIONS,
  /** The fold change to show, which the test does not depend on. By default the last coefficient. */
  contrast: checkedOnUse<Contrast>(),
};
export type Deseq2LikelihoodRatioOptions = OptionsOf<typeof OPTIONS>;

/** The degrees of freedom of the test. */
function checkNested(full: Design, reduced: Design): number {
  checkDesignFits(reduced, full);
  const decomposition = new QrDecomposition(conditionColumns(full.modelMatrix).matrix);
  const { matrix } = conditionColumns(reduced.modelMatrix);
  const foreign = reduced.coefficients.find((_, at) => {
    const column = columnOf(matrix, at);
    return Math.hypot(...decomposition.residuals(column)) > 1e-7 * Math.hypot(...column);
  });
  const df = full.coefficients.length - reduced.coefficients.length;
  if (foreign === undefined && df > 0) return df;
  const problem =
    foreign === undefined ? 'leaves nothing out of' : `has '${foreign}', which is not in`;
  throw invalidOption(
    `The reduced design '${reduced.formula}' ${problem} the design '${full.formula}'. ` +
      'Give the design without the terms to be tested.',
  );
}

/** Tests all that the fit's design has beyond a reduced one, as `DESeq(test = "LRT")`. */
export async function testDeseq2LikelihoodRatio(
  fit: Deseq2Fit,
  reduced: Design,
  options: Deseq2LikelihoodRatioOptions = {},
): Promise<Deseq2Tests> {
  checkIsFit(fit);
  options = checkDeclaredOptions(options, OPTIONS);
  const df = checkNested(fit.design, reduced);
  const lastOnly = fit.design.coefficients.map((_, at, { length }) => Number(at === length - 1));
  const { contrast = { ...createContrast(fit.design, lastOnly), levels: undefined } } = options;
  const { log2FoldChange, lfcSE } = await estimateInFit(fit, contrast, options);
  const problem = {
    table: fittedTable(fit),
    layout: createLayout(reduced.modelMatrix),
    dispersions: fit.dispersions.final,
  };
  const simpler = await fitGlms('Fitting the reduced design', problem, options);
  const stat = fit.logLikelihood.map((value, gene) => 2 * (value - simpler.logLikelihood[gene]));
  const pvalue = await mapInTurns(
    stat.length,
    (gene) => chiSquaredAbove(stat[gene], df),
    options.signal,
  );
  const flags = fit.flags.map((bits, gene) => bits | (simpler.flags[gene] & GeneFlag.NotConverged));
  return finishTests(fit, { log2FoldChange, lfcSE, stat, pvalue, flags }, options);
}
