import { differentialExpression } from '../../de/analysis.js';
import { describeAnalysis, summarizeAnalysis } from '../../de/describe-analysis.js';
import { sampleEstimates } from '../../de/sample-estimates.js';
import { resultFiles } from '../../de/write-results.js';
import type { FolderFile } from '../../io/output-folder.js';
import { writeTable } from '../../io/table/write-table.js';
import { reproductionFiles } from '../../reproduce/reproduction.js';
import type { Intent, Work } from './step.js';

export function comparingStep({ comparisons, compute }: Intent): Work | undefined {
  if (!comparisons) return undefined;
  return async ({ matrix }) => {
    const analysis = await differentialExpression(matrix, { ...comparisons.options, ...compute });
    const results = resultFiles(analysis.results);
    const estimates = sampleEstimates(analysis).map(({ name, columns }): FolderFile => ({
      names: [`${name}.tsv`],
      draft: (outputs, path) => writeTable(outputs, path, columns, { digits: 15 }),
    }));
    return {
      findings: { analysis },
      files: [...results, ...estimates, ...(await reproductionFiles(analysis))],
      lines: describeAnalysis(analysis),
      summary: summarizeAnalysis(
        analysis,
        results.flatMap(({ names }) => names),
      ),
      warnings: analysis.warnings,
    };
  };
}
