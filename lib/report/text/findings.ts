// What the report says first, in plain words.
import { describeSampleFit } from '../../de/describe-analysis.js';
import type { DeResult } from '../../de/result.js';
import type { GeneSetTests } from '../../enrich/set-tests.js';
import type { Warning } from '../../errors.js';
import { assignmentRate } from '../../explore/flags/libraries.js';
import { dividesSamples, isInDesign, membersOf } from '../../explore/groupings.js';
import { median } from '../../math/order-statistics.js';
import { sumsOfSquares } from '../../normalize/groups.js';
import type { UsageResult } from '../../usage/usage.js';
import { counted, grouped, listed, percent } from '../../wording.js';
import { SET_ALPHA } from '../content/enrichment.js';
import type { Study } from '../content/study.js';
import {
  Call,
  type ContrastData,
  type Dimension,
  type GeneData,
  type SampleVariable,
} from '../shared/data.js';
import { bySignificance } from '../shared/ranking.js';
import { compact, geneLabel, pText, setLabel } from '../shared/wording.js';

const NAMED_GENES = 5;
const NAMED_SETS = 3;
/** The share of a component's variance that a variable must explain to be named with it. */
const EXPLAINS = 0.7;
const QUANTRO_ALPHA = 0.05;

function span(values: readonly number[], format: (value: number) => string): string {
  return [...new Set([Math.min(...values), Math.max(...values)].map(format))].join(' to ');
}

/** Adjusted for the number of groups, since many small groups explain much by chance. */
function shareExplained({ coordinates }: Dimension, variable: SampleVariable): number {
  const { levels, levelOfSample } = variable;
  const sizes = levels.map((_, level) => membersOf(variable, level).length);
  const grouping = { names: levels, sizes, groupOfSample: Int32Array.from(levelOfSample) };
  const { between, total } = sumsOfSquares(Float64Array.from(coordinates), grouping);
  return (
    1 - ((1 - between / total) * (coordinates.length - 1)) / (coordinates.length - levels.length)
  );
}

function describeComponents({ data: { samples, similarity }, input: { design } }: Study): string[] {
  const variables = samples.variables.filter(
    (variable) =>
      !variable.isDerived &&
      dividesSamples(variable) &&
      2 * variable.levels.length <= samples.names.length,
  );
  if (!similarity || variables.length === 0 || samples.names.length < 4) return [];
  const isFitted = ({ name }: SampleVariable): boolean =>
    !design || isInDesign(name, design) || name === design.block?.name;
  return similarity.pca[0].dimensions.slice(0, 2).flatMap((dimension, at) => {
    const best = variables
      .filter((variable) => shareExplained(dimension, variable) >= EXPLAINS)
      .sort((a, b) => +isFitted(b) - +isFitted(a) || a.levels.length - b.levels.length)
      .at(0);
    const subject = `The ${at ? 'second ' : ''}largest difference between the samples (PC${at + 1}, ${percent(dimension.varianceExplained ?? NaN)} of the variance)`;
    if (!best)
      return at ? [] : `${subject} does not closely follow any one column of the sample sheet.`;
    return `${subject} follows ${best.name}${isFitted(best) ? '' : ', which is not in the design'}.`;
  });
}

export function describeSamples(study: Study): string[] {
  const { data, input, flags, expressedGenes, areProfilesJudged } = study;
  const { names, totals } = data.samples;
  const flagged = new Set(flags.map(({ sample }) => sample)).size;
  const genes = data.genes.ids.length;
  const rates = input.summary?.map(assignmentRate);
  const copies =
    input.summary?.flatMap(({ readsPerMolecule = NaN }) => readsPerMolecule || []) ?? [];
  return [
    `${counted(names.length, 'sample')} with ${span(totals, compact)} counts` +
      (names.length > 2 ? ` (median ${compact(median(totals))})` : '') +
      ` in ${counted(genes, 'gene')}` +
      (expressedGenes < genes ? `, of which ${grouped(expressedGenes)} are well expressed.` : '.'),
    ...(rates ? [`${span(rates, percent)} of the reads were assigned to genes.`] : []),
    ...(copies.length > 0
      ? [
          `The counts are of molecules, with ${span(copies, (ratio) => ratio.toFixed(1))} reads each.`,
        ]
      : []),
    ...describeComponents(study),
    ...(input.analysis ? describeSampleFit(input.analysis) : []),
    ...(flagged > 0
      ? [
          `${counted(flagged, 'sample')} ${flagged > 1 ? 'need' : 'needs'} a look: see the warnings.`,
        ]
      : []),
    ...(flagged === 0 && areProfilesJudged ? ['The checks of the samples raised no flag.'] : []),
    ...(areProfilesJudged
      ? []
      : ['There are too few samples or genes to look for swapped labels and outliers.']),
  ];
}

function describeSets({ sets }: GeneSetTests): string {
  const found = sets.filter(({ padj }) => padj < SET_ALPHA);
  const names = found
    .slice(0, NAMED_SETS)
    .map(
      (set) =>
        `${setLabel(set)}${['up', 'down'].includes(set.direction) ? ` (${set.direction})` : ''}`,
    );
  const of = `of ${counted(sets.length, 'gene set')}`;
  return found.length === 0
    ? `None ${of} is significant.`
    : `${grouped(found.length)} ${of} ${found.length > 1 ? 'are' : 'is'} significant${found.length > NAMED_SETS ? ', led by' : ':'} ${listed(names)}.`;
}

export function describeContrast(
  contrast: ContrastData,
  { summary }: DeResult,
  genes: GeneData,
  sets?: GeneSetTests,
  usage?: UsageResult,
): string[] {
  const { significant, tested, up, down, outliers } = summary;
  const level = `at an adjusted p-value below ${contrast.alpha}`;
  const leaders = (call: number, words: string): string[] => {
    const rows = [...contrast.calls.keys()].filter((row) => contrast.calls[row] === call);
    const names = rows
      .sort(bySignificance(contrast))
      .slice(0, NAMED_GENES)
      .map((row) => geneLabel(genes, row));
    return names.length > 0 ? [`${words}: ${listed(names)}.`] : [];
  };
  return [
    significant === 0
      ? `None of ${counted(tested, 'tested gene')} is significant ${level}. That does not show that nothing changed: the experiment may be too small to tell.`
      : `${grouped(significant)} of ${counted(tested, 'tested gene')} ${significant > 1 ? 'are' : 'is'} significant ${level}` +
        (contrast.isSigned ? `: ${grouped(up)} up and ${grouped(down)} down.` : '.'),
    ...leaders(Call.Up, 'Most clearly up'),
    ...leaders(Call.Down, 'Most clearly down'),
    ...leaders(Call.Changed, 'Most significant'),
    ...(outliers > 0
      ? [
          `${counted(outliers, 'gene')} with an extreme count ${outliers > 1 ? 'were' : 'was'} not tested.`,
        ]
      : []),
    ...(sets ? [describeSets(sets)] : []),
    ...(usage
      ? [
          `${grouped(usage.summary.significant)} of ${counted(usage.summary.tested, 'gene')} with several features changed in their usage.`,
        ]
      : []),
  ];
}

export function describeQuantro({ quantro, data }: Study): string | undefined {
  if (!quantro || Number.isNaN(quantro.statistic)) return undefined;
  const { statistic, pvalue, leastPvalue } = quantro;
  const groups = `the groups of ${data.samples.variables[0].name}`;
  const figures = `quantro's statistic is ${Number(statistic.toPrecision(3))}, p = ${pText(pvalue)}`;
  if (pvalue < QUANTRO_ALPHA) {
    return (
      `The distribution of expression differs in shape between ${groups} (${figures}). ` +
      'If that is biology, quantile normalization would erase it, and one scaling factor for each ' +
      'sample may not fit all genes: check that the MA plot is centred on zero.'
    );
  }
  return leastPvalue >= QUANTRO_ALPHA
    ? `There are too few samples to test whether the distribution of expression differs between ${groups} (${figures}, and p cannot be below ${pText(leastPvalue)}). Judge by the curves.`
    : `The test finds no significant difference in the shape of the distribution of expression between ${groups} (${figures}).`;
}

/** What the report itself found. */
export function ownWarnings(study: Study): Warning[] {
  const { flags, quantro, transform, input, data } = study;
  // Counting says the same, and gives the cause.
  const isExplained = (sample: string): boolean => {
    const file = input.summary?.find((each) => each.sample === sample)?.file;
    return (
      input.warnings?.some(
        (warning) => warning.code === 'LOW_ASSIGNMENT' && warning.file === file,
      ) ?? false
    );
  };
  const warnings: Warning[] = flags.filter(
    ({ code, sample }) => code !== 'LOW_ASSIGNMENT_RATE' || !isExplained(sample),
  );
  if (quantro && quantro.pvalue < QUANTRO_ALPHA) {
    warnings.push({
      code: 'DISTRIBUTIONS_DIFFER',
      level: 'notice',
      message: describeQuantro(study) ?? '',
    });
  }
  if (input.analysis?.settings.adjustment === 'none') {
    const message =
      'The p-values shown as adjusted are not: no adjustment was asked for. Many genes will be significant by chance.';
    warnings.push({ code: 'P_VALUES_UNADJUSTED', level: 'warning', message });
  }
  if (['tmm', 'totals'].includes(transform) && data.samples.names.length > 1) {
    const message =
      'The variance of these counts could not be stabilized, so the plots of samples use log2 counts per million.';
    warnings.push({ code: 'LOG_CPM_SHOWN', level: 'notice', message });
  }
  return warnings;
}

/** Those of the report and of every step before it, each once. */
export function allWarnings(study: Study): Warning[] {
  const { design, analysis, geneSets = [], usage } = study.input;
  const sources = [study.input, design, analysis, usage, ...(analysis?.results ?? []), ...geneSets];
  const all = [...ownWarnings(study), ...sources.flatMap((source) => source?.warnings ?? [])];
  return [...new Map(all.map((warning) => [warning.message, warning])).values()];
}
