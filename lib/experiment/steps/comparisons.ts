import { differentialExpression } from '../../de/analysis.js';
import { describeAnalysis, summarizeAnalysis } from '../../de/describe-analysis.js';
import { draftResult } from '../../de/write-results.js';
import type { Intent, RunFile, Work } from './step.js';

export function comparingStep({ comparisons, compute }: Intent): Work | undefined {
  if (!comparisons) return undefined;
  return async ({ matrix }) => {
    const analysis = await differentialExpression(matrix, { ...comparisons.options, ...compute });
    const names = analysis.results.map(({ name }) => `results/${name}.tsv`);
    return {
      findings: { analysis },
      files: analysis.results.map((result, at): RunFile => ({
        names: [names[at]],
        draft: (outputs, path) => draftResult(outputs, result, path),
      })),
      lines: describeAnalysis(analysis),
      summary: summarizeAnalysis(analysis, names),
      warnings: analysis.warnings,
    };
  };
}
