import type { DeAnalysis } from '../../de/analysis.js';
import { type DeResult, testedChanges } from '../../de/result.js';
import { shownName } from '../../explore/groupings.js';
import type { ReportInput } from '../input.js';
import { Call, type ContrastData, type SampleData } from '../shared/data.js';
import { enrichmentData } from './enrichment.js';
import { FILTERED_DIGITS, orNull, significant } from './rounding.js';
import { usageData } from './usage.js';

const HISTOGRAM_BINS = 40;
const METHOD_NAMES = { deseq2: "DESeq2's method", edger: "edgeR's method", voom: 'voom' };

/** The name of the variable that a result is about, if it is about one. */
export function comparedVariable(analysis: DeAnalysis, result: DeResult): string | undefined {
  const contrast = result.contrast ?? result.tested[0];
  const parts = analysis.design.columnParts.filter((_, at) => contrast.weights[at]).flat();
  const name = contrast.levels?.factor ?? parts.at(-1)?.variable;
  const variable = analysis.design.variables.find((each) => each.name === name);
  return variable && shownName(variable);
}

/** Such a fold change says too little to be worth a plot. */
function isOfCurve({ design }: DeAnalysis, { contrast, isSigned }: DeResult): boolean {
  const parts = design.columnParts.filter((_, at) => contrast?.weights[at]).flat();
  return !isSigned && parts.some(({ curveColumn }) => curveColumn !== undefined);
}

function titleOf(analysis: DeAnalysis, result: DeResult): string {
  const { reduced, joint } = analysis.settings;
  const { contrast } = result;
  const levels = contrast?.levels;
  const shown = levels
    ? `${levels.factor}: ${levels.numerator} against ${levels.denominator}`
    : reduced === undefined
      ? result.name
      : (contrast?.name ?? '');
  if (joint) return 'Any of the contrasts';
  if (reduced === undefined) return shown;
  return `${analysis.design.formula} against ${reduced}${contrast && !isOfCurve(analysis, result) ? `, showing ${shown}` : ''}`;
}

function basisOf({ design, settings }: DeAnalysis): string {
  const { method, adjustment, alpha, lfcThreshold, shrink, sampleWeights } = settings;
  return [
    `${adjustment === 'none' ? 'Unadjusted' : `${adjustment}-adjusted`} p < ${alpha}`,
    lfcThreshold > 0 && `tested against a log2 fold change of ${lfcThreshold}`,
    `${METHOD_NAMES[method]} with ${design.formula}`,
    design.block && `blocked by ${design.block.name}`,
    sampleWeights && 'sample weights',
    shrink && 'shrunken fold changes',
  ]
    .filter(Boolean)
    .join('; ');
}

function histogramOf({ pvalue, padj }: DeResult): number[] {
  const bins = new Array<number>(HISTOGRAM_BINS).fill(0);
  pvalue.forEach((p, row) => {
    if (!Number.isNaN(padj[row]))
      bins[Math.min(HISTOGRAM_BINS - 1, Math.floor(p * HISTOGRAM_BINS))]++;
  });
  return bins;
}

export function contrastData(
  { analysis, geneSets, usage }: ReportInput,
  samples: SampleData,
): ContrastData[] {
  if (!analysis) return [];
  return analysis.results.map((result, at) => {
    const { name, description, alpha, log2FoldChange, padj, isSigned } = result;
    const changes = testedChanges(result);
    const callOf = (change: number): number =>
      !isSigned || !change ? Call.Changed : change > 0 ? Call.Up : Call.Down;
    const compared = comparedVariable(analysis, result);
    const variable = Math.max(
      0,
      samples.variables.findIndex((each) => each.name === compared),
    );
    const sets = geneSets?.at(at);
    return {
      name,
      title: titleOf(analysis, result),
      description,
      basis: basisOf(analysis),
      alpha,
      isSigned,
      log2FoldChange:
        log2FoldChange.some(Number.isFinite) && !isOfCurve(analysis, result)
          ? orNull(significant(log2FoldChange, FILTERED_DIGITS))
          : undefined,
      pvalue: orNull(significant(result.pvalue, 3)),
      padj: orNull(significant(padj, FILTERED_DIGITS)),
      calls: Array.from(padj, (p, row) => (p < alpha ? callOf(changes[row]) : Call.None)),
      flags: Array.from(result.flags),
      histogram: histogramOf(result),
      variable,
      usage: usage && usageData(usage, usage.results[at], samples.variables[variable]),
      enrichment: sets && enrichmentData(sets, isSigned ? changes : undefined),
    };
  });
}
