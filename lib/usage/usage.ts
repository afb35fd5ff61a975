import { fitVoom, type VoomFit } from '../de/limma/fit-voom.js';
import { testVoom } from '../de/limma/test-voom.js';
import { ANALYSIS_OPTIONS, DE_OPTIONS, type DeOptions, STUDY_OPTIONS } from '../de/options.js';
import type { Question } from '../de/plan.js';
import { prepareStudy } from '../de/prepare-study.js';
import type { DeSettings } from '../de/settings.js';
import type { Design } from '../design/design.js';
import { DESIGN_OPTIONS } from '../design/options.js';
import { distinctWarnings, invalidInput, invalidOption, type Warning } from '../errors.js';
import { adjustPValues } from '../math/adjust-p-values.js';
import { blockOf, toCountMatrix } from '../matrix/block.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { groupByName } from '../matrix/name-lists.js';
import { selectGenes } from '../matrix/select.js';
import { countsOf, withUnitProduct } from '../normalize/library-sizes.js';
import { LIBRARY_FACTOR_METHODS } from '../normalize/library-factors.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { oneOf, type OptionsOf, without } from '../option-kinds.js';
import { COMPUTE_OPTIONS, type ComputeOptions, computeOptionsOf } from '../parallel/run-kernel.js';
import { testRelativeChanges } from './relative-changes.js';

const { alpha, adjustment, scaling, keepAllGenes, approximateContrasts } = DE_OPTIONS;

export const USAGE_FLAGS = {
  alpha: { ...alpha, help: 'The padj below which a gene is significant. Default: 0.05.' },
  adjustment,
  approximateContrasts: {
    ...approximateContrasts,
    help: "Approximate the errors of contrasts as limma's contrasts.fit does.",
  },
  scaling: {
    ...scaling,
    kind: oneOf(LIBRARY_FACTOR_METHODS),
    help: `How library sizes are corrected: ${LIBRARY_FACTOR_METHODS.join(', ')}. Default: tmm.`,
  },
  keepAllGenes: { ...keepAllGenes, help: 'Test weakly expressed features too.' },
  ...without(STUDY_OPTIONS, ['controlGenes']),
};

const { design, contrasts, pairwise } = ANALYSIS_OPTIONS;
const OPTIONS = {
  design,
  contrasts,
  pairwise,
  ...USAGE_FLAGS,
  ...DESIGN_OPTIONS,
  ...COMPUTE_OPTIONS,
};

export interface UsageOptions extends OptionsOf<typeof OPTIONS> {
  readonly design: DeOptions['design'];
}

type Statistics<Name extends string> = Readonly<Record<Name, Float64Array>>;

/** One comparison. NaN stands for what was not tested. */
export interface UsageResult {
  readonly name: string;
  readonly description: string;
  /** For each of `geneIds`. `pvalue` is Simes', from its features. `stat` and `pvalueF` are of the F-test that all change alike. */
  readonly genes: Statistics<'pvalue' | 'padj' | 'stat' | 'pvalueF'>;
  /** For each row of `features`. The fold change is over that of the gene's other features. */
  readonly features: Statistics<'log2FoldChange' | 'stat' | 'pvalue' | 'padj'>;
  /** The numbers of genes. */
  readonly summary: { readonly tested: number; readonly significant: number };
}

export interface UsageAnalysis {
  /** The counts of the features that have a gene. */
  readonly features: CountMatrix;
  /** Each one's mean normalized count. */
  readonly baseMean: Float64Array;
  readonly geneIds: readonly string[];
  /** For each gene, its rows of `features`. */
  readonly featuresOfGenes: readonly (readonly number[])[];
  readonly sizeFactors: Float64Array;
  readonly design: Design;
  readonly settings: DeSettings;
  readonly results: readonly UsageResult[];
  readonly warnings: readonly Warning[];
}

/** A correction for length would differ between the transcripts of a gene, and the method has none. */
function plainFeatures(matrix: CountMatrix): CountMatrix {
  countsOf(matrix);
  if (!('gene_id' in matrix.genes))
    throw invalidOption(
      "The matrix has no column gene_id with each row's gene. Give readCounts the option asFeatures.",
    );
  const assigned = selectGenes(
    matrix,
    matrix.genes.gene_id.map((gene) => gene !== null),
  );
  return toCountMatrix({ ...blockOf(assigned), averageLengths: undefined, abundances: undefined });
}

function statistics<Name extends string>(
  length: number,
  names: readonly Name[],
): Record<Name, Float64Array> {
  return Object.fromEntries(
    names.map((name) => [name, new Float64Array(length).fill(NaN)]),
  ) as Record<Name, Float64Array>;
}

/** `fitted` has, for each gene, its features' places in the fit. */
async function resultOf(
  { name, description, tested }: Question,
  fit: VoomFit,
  fitted: readonly (readonly number[])[],
  settings: DeSettings,
  compute: ComputeOptions,
): Promise<UsageResult> {
  const tests = await testVoom(fit, tested, {
    ...compute,
    approximateContrasts: settings.approximateContrasts,
  });
  const unscaledErrors = tests.lfcSE.map(
    (error, at) => error / Math.sqrt(tests.variances.posterior[at]),
  );
  const present = [...fitted.keys()].filter((gene) => fitted[gene].length > 0);
  const found = testRelativeChanges(
    { ...fit, changes: tests.log2FoldChange, unscaledErrors },
    present.map((gene) => fitted[gene]),
  );
  const genes = statistics(fitted.length, ['pvalue', 'stat', 'pvalueF']);
  const features = statistics(fit.allBaseMeans.length, ['log2FoldChange', 'stat', 'pvalue']);
  present.forEach((gene, at) => {
    const usage = found[at];
    if (!usage) return;
    [genes.pvalue[gene], genes.stat[gene], genes.pvalueF[gene]] = [
      usage.simes,
      usage.f,
      usage.fPvalue,
    ];
    for (const key of ['log2FoldChange', 'stat', 'pvalue'] as const)
      fitted[gene].forEach((place, own) => (features[key][fit.keptGenes[place]] = usage[key][own]));
  });
  const [padj, ofFeatures] = [genes, features].map(({ pvalue }) =>
    adjustPValues(pvalue, settings.adjustment),
  );
  const summary = {
    tested: padj.filter((p) => p >= 0).length,
    significant: padj.filter((p) => p < settings.alpha).length,
  };
  return {
    name,
    description,
    genes: { ...genes, padj },
    features: { ...features, padj: ofFeatures },
    summary,
  };
}

/**
 * Tests whether a feature, such as an exon or a transcript, changes relative to the rest of its gene,
 * as limma's voom and diffSplice. The matrix's rows are the features, with their genes in `genes.gene_id`.
 */
export async function differentialUsage(
  matrix: CountMatrix,
  options: UsageOptions,
): Promise<UsageAnalysis> {
  options = checkDeclaredOptions(options, OPTIONS);
  const features = plainFeatures(matrix);
  const { names: geneIds, groupOf } = groupByName(features.genes.gene_id.map(String));
  const [featuresOfGenes, fitted] = [0, 1].map(() => geneIds.map((): number[] => []));
  groupOf.forEach((gene, row) => featuresOfGenes[gene].push(row));
  if (featuresOfGenes.every(({ length }) => length < 2))
    throw invalidInput(
      'No gene has two features, so there is no usage to test. Give the counts of exon bins or of transcripts.',
    );
  const study = await prepareStudy(features, { ...options, method: 'voom' });
  const { settings, preparation } = study;
  const fit = await fitVoom(features, study.design, {
    ...preparation,
    sampleWeights: settings.sampleWeights,
  });
  fit.keptGenes.forEach((row, place) => {
    if (!Number.isNaN(fit.residualVariance[place])) fitted[groupOf[row]].push(place);
  });
  if (fitted.every(({ length }) => length < 2))
    throw invalidInput(
      'No gene has two features with enough reads to be tested. Sequence more, or give --keep-all-genes.',
    );
  const results: UsageResult[] = [];
  for (const question of study.questions)
    results.push(await resultOf(question, fit, fitted, settings, computeOptionsOf(options)));
  return {
    ...{ features, geneIds, featuresOfGenes, settings, results },
    baseMean: fit.allBaseMeans,
    sizeFactors: withUnitProduct(fit.librarySizes.map((size, at) => size * fit.scalingFactors[at])),
    design: study.design,
    warnings: distinctWarnings([...study.warnings, ...fit.warnings]),
  };
}
