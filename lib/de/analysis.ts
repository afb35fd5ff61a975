import type { Covariate, Design } from '../design/design.js';
import { distinctWarnings, type Warning } from '../errors.js';
import { placeAt } from '../math/subsets.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { geneLengths } from '../matrix/gene-lengths.js';
import type { PreparationOptions } from '../model/prepare-counts.js';
import { checkDeclaredOptions } from '../option-checks.js';
import type { Deseq2Fit } from './deseq2/fit.js';
import type { EdgerFit, EdgerQuasiFit } from './edger/types.js';
import { GeneFlag, type GeneTests } from './gene-tests.js';
import type { VoomFit } from './limma/fit-voom.js';
import { type Answer, FIT_BY_METHOD, type Fitted } from './methods.js';
import { ANALYSIS_OPTIONS, type DeOptions } from './options.js';
import type { Question } from './plan.js';
import { prepareStudy } from './prepare-study.js';
import { withRows } from './result-rows.js';
import { type DeResult, type DeSummary, testedChanges } from './result.js';
import type { Scaling } from './scaling.js';
import type { DeSettings } from './settings.js';
import { spikeInWarnings } from './spike-ins.js';
import { hiddenStructureWarnings } from './surrogates/hidden-structure.js';

interface AnalysisBy<Method, Fit> extends Scaling {
  readonly method: Method;
  /** The method's own, for further tests and for plots. */
  readonly fit: Fit;
  /** @internal Those that were tested. */
  readonly counts: CountMatrix;
  /** @internal The rows of `counts` that the fit has, if not all. */
  readonly keptGenes?: Int32Array;
  /** @internal How they were filtered, scaled and weighted, for a further fit. */
  readonly preparation: PreparationOptions;
  readonly design: Design;
  /** Those that were estimated, which are the design's last variables. */
  readonly surrogates?: readonly Covariate[];
  readonly results: readonly DeResult[];
  readonly settings: DeSettings;
  /** Of the samples, the design, the fit and every result. */
  readonly warnings: readonly Warning[];
  /** The design's formula, the settings, the results and the warnings. The fit is left out. */
  toJSON(): unknown;
}

export type DeAnalysis =
  | AnalysisBy<'deseq2', Deseq2Fit>
  | AnalysisBy<'edger', EdgerFit | EdgerQuasiFit>
  | AnalysisBy<'voom', VoomFit>;

type Columns = Required<Omit<Answer, 'geneIds' | 'baseMean' | 'warnings'>>;

/** Puts the genes that the filter left out back in their places. */
function withAllGenes(answer: Answer, { keptGenes, baseMean }: Fitted): Columns {
  const spread = (values: Float64Array): Float64Array =>
    keptGenes ? placeAt(values, keptGenes, new Float64Array(baseMean.length).fill(NaN)) : values;
  let { flags } = answer;
  if (keptGenes) {
    flags = new Uint8Array(baseMean.length);
    for (let gene = 0; gene < flags.length; gene++) {
      flags[gene] = baseMean[gene] > 0 ? GeneFlag.Filtered : GeneFlag.AllZero;
    }
    for (let at = 0; at < keptGenes.length; at++) flags[keptGenes[at]] = answer.flags[at];
  }
  const others = Object.entries(answer.otherFoldChanges ?? {});
  return {
    log2FoldChange: spread(answer.log2FoldChange),
    lfcSE: spread(answer.lfcSE),
    stat: spread(answer.stat),
    pvalue: spread(answer.pvalue),
    padj: spread(answer.padj),
    flags,
    otherFoldChanges: Object.fromEntries(others.map(([name, values]) => [name, spread(values)])),
  };
}

function summarize(
  { padj, flags }: Pick<GeneTests, 'padj' | 'flags'>,
  alpha: number,
  directions: Float64Array | undefined,
): DeSummary {
  const genes = padj.length;
  const counts = { tested: 0, significant: 0, up: 0, down: 0, outliers: 0, notConverged: 0 };
  for (let gene = 0; gene < genes; gene++) {
    if (flags[gene] & GeneFlag.Outlier) counts.outliers++;
    if (flags[gene] & GeneFlag.NotConverged) counts.notConverged++;
    if (!Number.isNaN(padj[gene])) counts.tested++;
    if (!(padj[gene] < alpha)) continue;
    counts.significant++;
    if (directions && directions[gene] > 0) counts.up++;
    if (directions && directions[gene] < 0) counts.down++;
  }
  return { genes, ...counts, filtered: genes - counts.tested - counts.outliers };
}

/** Where one coefficient is tested and another is shown, the table gets the tested one as well. */
async function answerTo(question: Question, fitted: Fitted): Promise<Answer> {
  const answer = await fitted.answer(question);
  const { tested, shown, isSigned } = question;
  if (isSigned || tested.length > 1 || tested[0] === shown) return answer;
  const own = await fitted.answer({ ...question, shown: tested[0] });
  const otherFoldChanges = { ...answer.otherFoldChanges, [tested[0].name]: own.log2FoldChange };
  return { ...answer, otherFoldChanges };
}

async function resultOf(
  question: Question,
  fitted: Fitted,
  matrix: CountMatrix,
  { alpha }: DeSettings,
): Promise<DeResult> {
  const { geneIds, genes } = matrix;
  const answer = await answerTo(question, fitted);
  const columns = withAllGenes(answer, fitted);
  const { isSigned } = question;
  return withRows({
    name: question.name,
    description: question.description,
    geneIds,
    genes,
    baseMean: fitted.baseMean,
    lengths: geneLengths(matrix),
    tested: question.tested,
    contrast: question.shown,
    isSigned,
    ...columns,
    alpha,
    summary: summarize(columns, alpha, isSigned ? testedChanges(columns) : undefined),
    warnings: answer.warnings,
  });
}

/** Fits the design once, by DESeq2's, edgeR's or voom's method, and tests each contrast. */
export async function differentialExpression(
  matrix: CountMatrix,
  options: DeOptions,
): Promise<DeAnalysis> {
  options = checkDeclaredOptions(options, ANALYSIS_OPTIONS);
  const study = await prepareStudy(matrix, options);
  const { design, settings, questions, scaled, surrogates, preparation } = study;
  const fitted = await FIT_BY_METHOD[settings.method](study);
  const { fit, keptGenes } = fitted;
  const results: DeResult[] = [];
  for (const question of questions)
    results.push(await resultOf(question, fitted, matrix, settings));
  const warnings = distinctWarnings([
    ...study.warnings,
    // The offsets from control genes have the correction for length in them.
    ...fit.warnings.filter(
      ({ code }) => code !== 'LENGTH_OFFSETS_REPLACED' || !scaled.controlGenes,
    ),
    ...results.flatMap((result) => result.warnings),
    ...spikeInWarnings(matrix, results),
    ...(await hiddenStructureWarnings(matrix, study, fitted.baseMean, options.signal)),
  ]);
  const shown = { method: settings.method, settings, results, warnings };
  const analysis = {
    ...shown,
    ...scaled,
    fit,
    counts: matrix,
    keptGenes,
    preparation,
    design,
    surrogates,
  };
  const toJSON = (): unknown => ({ design: design.formula, ...shown });
  return Object.defineProperty(analysis, 'toJSON', { value: toJSON }) as unknown as DeAnalysis;
}
