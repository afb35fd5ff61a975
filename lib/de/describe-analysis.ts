// What `de` and `run` say about results.
import { counted, grouped } from '../wording.js';
import type { DeAnalysis } from './analysis.js';
import type { DeResult } from './result.js';

const SIDES = {
  greaterAbs: 'beyond ±',
  greaterAbs2014: 'beyond ±',
  lessAbs: 'within ±',
  greater: 'above ',
  less: 'below -',
};

function describeResult(result: DeResult, { settings }: DeAnalysis): string[] {
  const { genes, tested, significant, up, down, outliers, filtered, notConverged } = result.summary;
  const { lfcThreshold, alternative = 'greaterAbs' } = settings;
  const isPlain = lfcThreshold === 0 && alternative.startsWith('greaterAbs');
  const side = `${SIDES[alternative]}${lfcThreshold}`.replace(/-0$/, '0');
  const hypothesis = isPlain ? '' : `, for a log2 fold change ${side}`;
  const ways = up + down > 0 ? `: ${grouped(up)} up and ${grouped(down)} down` : '';
  return [
    '',
    `${result.name}: ${result.description}`,
    `  ${counted(significant, 'gene')} at padj < ${result.alpha}${hypothesis}${ways}.`,
    `  Of ${counted(genes, 'gene')}: ${grouped(tested)} tested, ${grouped(filtered)} filtered for low ` +
      `counts, ${counted(outliers, 'outlier')}` +
      (notConverged > 0 ? `, ${grouped(notConverged)} not converged.` : '.'),
  ];
}

/** The figures that voom shares between genes. */
export function describeSampleFit({ method, fit, design, settings }: DeAnalysis): string[] {
  if (method !== 'voom') return [];
  const { blockCorrelation, sampleWeights: weights } = fit;
  const lines: string[] = [];
  if (design.block && blockCorrelation !== undefined) {
    lines.push(`The correlation within ${design.block.name} is ${blockCorrelation.toFixed(3)}.`);
  }
  if (settings.sampleWeights && weights) {
    const [least, most] = [Math.min(...weights), Math.max(...weights)].map(
      (weight) => `${weight.toPrecision(3)} (${design.sampleNames[weights.indexOf(weight)]})`,
    );
    lines.push(`The samples' weights range from ${least} to ${most}.`);
  }
  return lines;
}

export function describeAnalysis(analysis: DeAnalysis): string[] {
  const { method, design, results } = analysis;
  return [
    `Fitted ${design.formula} to ${counted(design.sampleNames.length, 'sample')} with ${method}.`,
    ...describeSampleFit(analysis),
    ...results.flatMap((result) => describeResult(result, analysis)),
    '',
  ];
}

/** For --json and for the record of a run. */
export function summarizeAnalysis(
  { design, settings, results, fit, surrogates, sizeFactors }: DeAnalysis,
  files: readonly string[],
): Record<string, unknown> {
  return {
    design: design.formula,
    settings,
    ...('blockCorrelation' in fit && { blockCorrelation: fit.blockCorrelation }),
    ...('sampleWeights' in fit && { sampleWeights: Array.from(fit.sampleWeights ?? []) }),
    surrogates:
      surrogates && Object.fromEntries(surrogates.map(({ name, values }) => [name, values])),
    sizeFactors: sizeFactors && Array.from(sizeFactors),
    results: results.map(({ name, description, summary }, at) => ({
      name,
      description,
      file: files[at],
      ...summary,
    })),
  };
}
