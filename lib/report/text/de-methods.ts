// The sentences of the methods paragraph about differential expression.
import type { DeAnalysis } from '../../de/analysis.js';
import type { Deseq2Fit } from '../../de/deseq2/fit.js';
import type { DeScaling, DeTest } from '../../de/options.js';
import type { DeSettings } from '../../de/settings.js';
import type { Adjustment } from '../../math/adjust-p-values.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import { counted, grouped, listed } from '../../wording.js';
import { cite } from './references.js';

const SCALINGS: Record<DeScaling, string> = {
  ratio: `the median of ratios ${cite('anders2010')}`,
  poscounts: `the median of ratios ${cite('anders2010')}, taken over the positive counts`,
  tmm: `the trimmed mean of M-values ${cite('robinsonOshlack2010')}`,
  tmmwsp: `the trimmed mean of M-values ${cite('robinsonOshlack2010')}, with singleton pairing`,
  rle: `relative log expression ${cite('anders2010')}`,
  'upper-quartile': `their upper quartiles ${cite('bullard2010')}`,
  none: 'their totals alone',
  quantile: 'offsets from quantile normalization',
  qsmooth: `offsets from smooth quantile normalization ${cite('hicks2018')}`,
};

const TESTS: Record<DeTest, string> = {
  wald: 'the Wald test',
  lrt: 'the likelihood-ratio test',
  ql: `the quasi-likelihood F-test ${cite('lund2012')}`,
  exact: `the exact test ${cite('robinson2008')}`,
  moderated: 'the moderated t-test',
};

const ADJUSTMENTS: Record<Adjustment, string> = {
  BH: `adjusted for the false discovery rate ${cite('benjamini1995')}`,
  BY: `adjusted for the false discovery rate under dependence ${cite('benjamini2001')}`,
  bonferroni: "adjusted by Bonferroni's method",
  holm: `adjusted for the family-wise error rate ${cite('holm1979')}`,
  hochberg: `adjusted for the family-wise error rate ${cite('hochberg1988')}`,
  none: 'not adjusted for multiple testing',
};

const TRENDS = {
  parametric: 'a parametric trend',
  local: 'a local regression',
  mean: 'their mean',
};
const PRIORS = { apeglm: `a heavy-tailed prior ${cite('zhu2019')}`, normal: 'a normal prior' };

function describeFilter(
  { keptGenes, settings, preparation }: DeAnalysis,
  { geneIds }: CountMatrix,
): string[] {
  if (!keptGenes || !preparation.filter) return [];
  const { minCount, minTotal, minCpm, minSamples = 1 } = settings;
  const byExpression = settings.filterByExpression ?? preparation.filter === true;
  const rules = [
    byExpression &&
      `the rule of edgeR's filterByExpr ${cite('chen2016')}` +
        (minCount === undefined ? '' : ` with a least count of ${minCount}`),
    minTotal !== undefined && `requiring ${counted(minTotal, 'read')} in all`,
    minCpm !== undefined &&
      `requiring over ${minCpm} counts per million in ${counted(minSamples, 'sample')}`,
  ].filter((rule) => typeof rule === 'string');
  return [
    `Weakly expressed genes were removed by ${listed(rules)}, ` +
      `which kept ${grouped(keptGenes.length)} of ${grouped(geneIds.length)}.`,
  ];
}

function describeScaling(analysis: DeAnalysis, counts: CountMatrix): string {
  const { settings, warnings, offsets, controlGenes } = analysis;
  const scaling = warnings.some(({ code }) => code === 'POSCOUNTS_USED')
    ? 'poscounts'
    : settings.scaling;
  if (!scaling) {
    return `Counts were normalized by ${offsets ? 'offsets' : 'size factors'} that were supplied with them.`;
  }
  const controls = controlGenes ? `, in ${counted(controlGenes.length, 'control gene')} alone` : '';
  const lengths =
    counts.averageLengths && (controlGenes ?? !offsets)
      ? ', with a correction for average transcript length'
      : '';
  return `Libraries were normalized by ${SCALINGS[scaling]}${controls}${lengths}.`;
}

function describeSurrogates({ surrogates = [], settings, design }: DeAnalysis): string[] {
  const test = `a permutation test of the residuals ${cite('buja1992')}`;
  const isCounted = settings.surrogates === 'auto';
  if (surrogates.length === 0)
    return isCounted ? [`No hidden structure was found by ${test}.`] : [];
  return [
    `Unknown batches were modelled by ${counted(surrogates.length, 'surrogate variable')}, estimated ` +
      `${design.block ? 'within blocks ' : ''}from the logarithms of the normalized counts as by svaseq ` +
      `${cite('leek2008', 'leek2014')}${isCounted ? `, with their number chosen by ${test}` : ''}.`,
  ];
}

/** What the formula alone does not say of the model. */
function describeStructure({ design, settings, preparation, fit }: DeAnalysis): string[] {
  const correlation = 'blockCorrelation' in fit ? fit.blockCorrelation : undefined;
  const curves = design.variables.flatMap(
    (each) => (each.kind === 'covariate' && each.curve) || [],
  );
  return [
    ...curves.map(({ of, kind, size }) =>
      kind === 'spline'
        ? `The effect of ${of} was a natural cubic spline with ${counted(size, 'degree')} of freedom.`
        : `The effect of ${of} was a polynomial of degree ${size}.`,
    ),
    Boolean(design.emptyColumns?.length) &&
      'Columns of the model matrix that were zero in every sample were left out.',
    design.block &&
      `Samples of the same ${design.block.name} were taken to be correlated, with one correlation for all ` +
        `genes (${correlation?.toFixed(3)}), estimated as by limma's duplicateCorrelation ${cite('smyth2005')}.`,
    settings.sampleWeights &&
      `Each sample was given a quality weight, estimated from its residuals ${cite('ritchie2006', 'liu2015')}.`,
    preparation.weights && 'The observations had weights that were supplied with them.',
  ].filter((sentence) => typeof sentence === 'string');
}

function describeModel({ method, fit, design, settings }: DeAnalysis): string {
  const formula = `with the design ${design.formula}`;
  const robustly = settings.robust ? `, using a robust prior ${cite('phipson2016')}` : '';
  if (method === 'deseq2') {
    return (
      `Negative binomial models were fitted ${formula} by the method of DESeq2 ${cite('love2014')}, ` +
      `with dispersions shrunk towards ${TRENDS[fit.dispersions.curve.type]}.`
    );
  }
  if (method === 'edger' && settings.test === 'ql' && !settings.legacy) {
    return (
      `Negative binomial models were fitted ${formula} by the method of edgeR 4 ${cite('chen2025')}, ` +
      `with quasi-likelihood dispersions from adjusted deviances, moderated by empirical Bayes${robustly}.`
    );
  }
  if (method === 'edger') {
    return (
      `Negative binomial models were fitted ${formula} by the method of edgeR ` +
      `${cite('robinson2010', 'mccarthy2012')}, with dispersions moderated by empirical Bayes${robustly}.`
    );
  }
  const weights = fit.limmaTrend ? 'as in limma-trend' : "with voom's precision weights";
  return (
    `Linear models ${formula} were fitted to log2 counts per million, ${weights} ${cite('law2014')}. ` +
    `Variances were moderated by empirical Bayes${settings.trend ? ' towards a trend' : ''}, as in ` +
    `limma ${cite('smyth2004', 'ritchie2015')}${robustly}.`
  );
}

function describeHypothesis({
  method,
  reduced,
  joint,
  lfcThreshold,
  alternative,
}: DeSettings): string {
  if (reduced !== undefined) return `, against the reduced design ${reduced}`;
  if (joint) return ', of all the contrasts together';
  const beyond = lfcThreshold > 0 && `an absolute log2 fold change above ${lfcThreshold}`;
  const change = {
    greaterAbs: beyond,
    greaterAbs2014: beyond && `${beyond}, by the rule of DESeq2 before version 1.44`,
    lessAbs: `an absolute log2 fold change below ${lfcThreshold}`,
    greater: `a log2 fold change above ${lfcThreshold}`,
    less: `a log2 fold change below ${-lfcThreshold}`,
  }[alternative ?? 'greaterAbs'];
  return change ? `, for ${change}${method === 'deseq2' ? '' : ` ${cite('mccarthy2009')}`}` : '';
}

function describeTest({ settings }: DeAnalysis): string {
  const isF =
    settings.test === 'moderated' && (settings.joint === true || settings.reduced !== undefined);
  return `Differential expression was assessed with ${isF ? 'the moderated F-test' : TESTS[settings.test]}${describeHypothesis(settings)}.`;
}

function describeDeseq2Steps(
  { replacedCounts }: Deseq2Fit,
  { settings, results }: DeAnalysis,
): string[] {
  const replaced = replacedCounts?.geneIds.length ?? 0;
  return [
    replaced > 0 &&
      `Counts that were outliers by Cook's distance were replaced in ${counted(replaced, 'gene')}.`,
    results.some(({ summary }) => summary.outliers > 0) &&
      "Genes with a count that was an outlier by Cook's distance were not tested.",
    !settings.keepAllGenes &&
      'Weakly expressed genes were set aside by independent filtering on the mean normalized count.',
    settings.shrink && `The fold changes reported were shrunk with ${PRIORS[settings.shrink]}.`,
  ].filter((sentence) => typeof sentence === 'string');
}

export function describeAnalysis(analysis: DeAnalysis, counts: CountMatrix): string[] {
  const { adjustment, alpha } = analysis.settings;
  return [
    ...describeFilter(analysis, counts),
    describeScaling(analysis, counts),
    ...describeSurrogates(analysis),
    describeModel(analysis),
    ...describeStructure(analysis),
    describeTest(analysis),
    ...(analysis.method === 'deseq2' ? describeDeseq2Steps(analysis.fit, analysis) : []),
    `P-values were ${ADJUSTMENTS[adjustment]}, and genes with a value below ${alpha} were called significant.`,
  ];
}
