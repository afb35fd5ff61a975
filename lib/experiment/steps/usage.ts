import { invalidOption } from '../../errors.js';
import type { FolderFile } from '../../io/output-folder.js';
import { writeTable } from '../../io/table/write-table.js';
import { describeUsage, usageFeatureColumns, usageGeneColumns } from '../../usage/usage-tables.js';
import { differentialUsage } from '../../usage/usage.js';
import { type Intent, matrixFile, type Work } from './step.js';

export function usageStep({
  options,
  comparisons,
  compute,
}: Intent<{ readonly usage?: boolean; readonly alpha?: number }>): Work | undefined {
  if (!options.usage) return undefined;
  if (!comparisons || comparisons.reduced || comparisons.settings.joint)
    throw invalidOption(
      '--usage tests one contrast at a time. Give --design and --contrast, without --reduced or --joint.',
    );
  return async ({ features }, { analysis }) => {
    if (!features || !analysis) return undefined;
    const { keepAllGenes, sampleWeights, adjustment } = analysis.settings;
    const usage = await differentialUsage(features, {
      ...{ ...compute, keepAllGenes, sampleWeights, adjustment },
      alpha: options.alpha,
      design: analysis.design,
      contrasts: analysis.results.map(({ tested }) => tested[0]),
    });
    const tables = usage.results.flatMap((result) =>
      Object.entries({ tsv: usageGeneColumns, 'features.tsv': usageFeatureColumns }).map(
        ([ending, columnsOf]): FolderFile => ({
          names: [`usage/${result.name}.${ending}`],
          draft: (outputs, path) => writeTable(outputs, path, columnsOf(usage, result)),
        }),
      ),
    );
    const { lines, summary } = describeUsage(usage);
    return {
      findings: { usage },
      files: [...matrixFile('feature-counts.tsv', features, true), ...tables],
      lines,
      summary: { usage: summary },
      warnings: usage.warnings,
    };
  };
}
