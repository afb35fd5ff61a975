// Gives the three methods one shape: a fit, and a way to put questions to it.
import type { Contrast } from '../design/design.js';
import { placeAt, rowsWhere } from '../math/subsets.js';
import { GeneMatrix } from '../matrix/gene-matrix.js';
import { repeatedNames } from '../matrix/name-lists.js';
import { selectGenes } from '../matrix/select.js';
import { baseMeans, GeneReader, geneSource } from '../model/gene-reader.js';
import { defaultThreads } from '../parallel/default-threads.js';
import { computeOptionsOf } from '../parallel/run-kernel.js';
import { startWorkers } from '../parallel/worker-pool.js';
import { dispersionKernel } from './deseq2/dispersion/kernel.js';
import type { Deseq2Fit } from './deseq2/fit.js';
import { shrinkFoldChanges } from './deseq2/shrinkage/shrink-fold-changes.js';
import { fitDeseq2 } from './deseq2/stages.js';
import { testDeseq2LikelihoodRatio } from './deseq2/tests/likelihood-ratio.js';
import { testDeseq2 } from './deseq2/tests/wald.js';
import { fitEdger, fitEdgerQuasiLikelihood, prepareEdger } from './edger/fit-edger.js';
import { gridKernel } from './edger/glm/likelihood-grid.js';
import type { EdgerTestOptions } from './edger/options.js';
import { testEdger } from './edger/test-edger.js';
import type { EdgerFit, EdgerQuasiFit } from './edger/types.js';
import type { GeneTests } from './gene-tests.js';
import { fitVoom, type VoomFit } from './limma/fit-voom.js';
import { testVoom } from './limma/test-voom.js';
import type { DeMethod } from './options.js';
import type { Question } from './plan.js';
import type { PreparedStudy } from './prepare-study.js';

export interface Answer extends GeneTests {
  readonly otherFoldChanges?: Readonly<Record<string, Float64Array>>;
}

export interface Fitted {
  readonly fit: Deseq2Fit | EdgerFit | EdgerQuasiFit | VoomFit;
  /** For all genes of the matrix. */
  readonly baseMean: Float64Array;
  /** The rows that an answer has, if not all. */
  readonly keptGenes?: Int32Array;
  answer(question: Question): Promise<Answer>;
}

/** From this many counts on, a negative binomial fit is sure to repay its workers. */
const COUNTS_FOR_WORKERS = 200_000;

function expectLongFit(
  { matrix, preparation }: PreparedStudy,
  firstKernel: { location: string },
): void {
  const { threads = defaultThreads() } = preparation;
  if (matrix.geneIds.length * matrix.sampleNames.length < COUNTS_FOR_WORKERS) return;
  startWorkers(threads - 1, firstKernel.location);
}

/** DESeq2 has no filter of its own before the fit. It is given only the genes that pass the user's. */
async function fitKeptGenes({
  matrix,
  design,
  settings,
  preparation,
}: PreparedStudy): Promise<Omit<Fitted, 'answer'> & { fit: Deseq2Fit }> {
  const { filter, offsets, sizeFactors, weights, signal } = preparation;
  const kept = typeof filter === 'object' ? filter : undefined;
  const ofKept = <Values>(values: Values): Values =>
    kept && values instanceof GeneMatrix ? (selectGenes(values, kept) as Values) : values;
  const fit = await fitDeseq2(ofKept(matrix), design, {
    ...computeOptionsOf(preparation),
    ...{ offsets: ofKept(offsets), sizeFactors, weights: ofKept(weights) },
    // Left open, the ratios can give way to poscounts where every gene has a zero.
    sizeFactorMethod:
      settings.scaling === 'poscounts' && !settings.controlGenes ? 'poscounts' : undefined,
    fitType: settings.fitType,
    minReplicatesForReplace: settings.keepOutliers ? Infinity : undefined,
  });
  if (!kept) return { fit, baseMean: fit.baseMean };
  const keptGenes = rowsWhere(kept.length, (gene) => kept[gene]);
  const ofAll = new GeneReader(geneSource(matrix, { sizes: fit.sizeFactors, offsets }));
  return {
    fit,
    keptGenes,
    baseMean: placeAt(fit.baseMean, keptGenes, await baseMeans(ofAll, signal)),
  };
}

async function withDeseq2(study: PreparedStudy): Promise<Fitted> {
  expectLongFit(study, dispersionKernel);
  const { reduced, settings } = study;
  const { alpha, adjustment, lfcThreshold, alternative, shrink, keepOutliers } = settings;
  const compute = computeOptionsOf(study.preparation);
  const { fit, ...genes } = await fitKeptGenes(study);
  const options = {
    ...compute,
    alpha,
    adjustment,
    independentFiltering: !settings.keepAllGenes,
    cooksCutoff: keepOutliers ? Infinity : undefined,
  };
  const answer = async ({ tested, shown: contrast = tested[0] }: Question): Promise<Answer> => {
    const tests = await (reduced
      ? testDeseq2LikelihoodRatio(fit, reduced, { ...options, contrast })
      : testDeseq2(fit, contrast, { ...options, lfcThreshold, alternative }));
    if (!shrink) return tests;
    const shrunken = await shrinkFoldChanges(fit, contrast, {
      ...compute,
      prior: shrink,
      shrinkOutliers: settings.shrinkOutliers,
    });
    return {
      ...tests,
      log2FoldChange: shrunken.log2FoldChange,
      lfcSE: shrunken.lfcSE,
      flags: tests.flags.map((bits, gene) => bits | shrunken.flags[gene]),
      otherFoldChanges: { unshrunken: tests.log2FoldChange },
      warnings: [...tests.warnings, ...shrunken.warnings],
    };
  };
  return { fit, ...genes, answer };
}

type TestOfContrasts = (
  contrasts: readonly Contrast[],
) => Promise<GeneTests & { readonly contrastLog2FoldChanges: readonly Float64Array[] }>;

async function answerBy(
  test: TestOfContrasts,
  { tested, shown, isSigned }: Question,
): Promise<Answer> {
  const tests = await test(tested);
  if (!shown) {
    // Levels that differ only in punctuation give the same name.
    const repeated = repeatedNames(tested.map(({ name }) => name));
    const changes = tested.map(
      ({ name }, at) =>
        [
          repeated.includes(name) ? `${name}_${at + 1}` : name,
          tests.contrastLog2FoldChanges[at],
        ] as const,
    );
    return { ...tests, otherFoldChanges: Object.fromEntries(changes) };
  }
  if (tested.length === 1 && tested[0] === shown) return tests;
  const { log2FoldChange, lfcSE } = await test([shown]);
  // Only a t-statistic has a standard error. Its sign is that of the coefficient that was tested.
  const stat = tests.stat.map((value, gene) => {
    if (Number.isNaN(tests.lfcSE[gene])) return value;
    return isSigned ? Math.abs(value) * Math.sign(log2FoldChange[gene]) : value * value;
  });
  return { ...tests, log2FoldChange, lfcSE, stat };
}

async function withEdger(study: PreparedStudy): Promise<Fitted> {
  expectLongFit(study, gridKernel);
  const { matrix, design, settings, preparation } = study;
  const compute = computeOptionsOf(preparation);
  const { robust, legacy, lfcThreshold, adjustment } = settings;
  const needsDispersions = settings.test !== 'ql' || legacy;
  const fit = await (needsDispersions
    ? fitEdger(matrix, design, { ...preparation, robust, legacy })
    : fitEdgerQuasiLikelihood(await prepareEdger(matrix, design, preparation), {
        ...compute,
        robust,
      }));
  const options = {
    ...compute,
    test: settings.test as EdgerTestOptions['test'],
    lfcThreshold,
    adjustment,
  };
  return {
    fit,
    baseMean: fit.allBaseMeans,
    keptGenes: fit.keptGenes,
    answer: (question) => answerBy((contrasts) => testEdger(fit, contrasts, options), question),
  };
}

async function withVoom(study: PreparedStudy): Promise<Fitted> {
  const { matrix, design, settings, preparation } = study;
  const compute = computeOptionsOf(preparation);
  const { robust, trend, limmaTrend, lfcThreshold, adjustment, approximateContrasts } = settings;
  const { sampleWeights } = settings;
  const fit = await fitVoom(matrix, design, { ...preparation, limmaTrend, sampleWeights });
  const options = { ...compute, robust, trend, lfcThreshold, adjustment, approximateContrasts };
  return {
    fit,
    baseMean: fit.allBaseMeans,
    keptGenes: fit.keptGenes,
    answer: (question) => answerBy((contrasts) => testVoom(fit, contrasts, options), question),
  };
}

export const FIT_BY_METHOD: Record<DeMethod, (study: PreparedStudy) => Promise<Fitted>> = {
  deseq2: withDeseq2,
  edger: withEdger,
  voom: withVoom,
};
