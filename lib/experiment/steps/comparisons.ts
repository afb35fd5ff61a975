import { differentialExpression } from '../../de/analysis.js';
import { describeAnalysis, summarizeAnalysis } from '../../de/describe-analysis.js';
import { sampleEstimates } from '../../de/sample-estimates.js';
import { draftResult } from '../../de/write-results.js';
import { writeTable } from '../../io/table/write-table.js';
import type { Intent, RunFile, Work } from './step.js';

export function comparingStep({ comparisons, compute }: Intent): Work | undefined {
  if (!comparisons) return undefined;
  return async ({ matrix }) => {
    const analysis = await differentialExpression(matrix, { ...comparisons.options, ...compute });
    const names = analysis.results.map(({ name }) => `results/${name}.tsv`);
    const results = analysis.results.map((result, at): RunFile => ({
      names: [names[at]],
      draft: (outputs, path) => draftResult(outputs, result, path),
    }));
    const estimates = sampleEstimates(analysis).map(({ name, columns }): RunFile => ({
      names: [`${name}.tsv`],
      draft: (outputs, path) => writeTable(outputs, path, columns, { digits: 15 }),
    }));
    return {
      findings: { analysis },
      files: [...results, ...estimates],
      lines: describeAnalysis(analysis),
      summary: summarizeAnalysis(analysis, names),
      warnings: analysis.warnings,
    };
  };
}
