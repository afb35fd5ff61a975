// The two tables of a comparison of usage, and its summary.
import type { TableColumn } from '../io/table/columns.js';
import { type Cell, GENE_DESCRIPTORS } from '../matrix/metadata.js';
import { counted, grouped } from '../wording.js';
import type { UsageAnalysis, UsageResult } from './usage.js';

function aboutGenes(
  { features: { genes } }: UsageAnalysis,
  rows: readonly number[],
): TableColumn[] {
  return GENE_DESCRIPTORS.filter((name) => name in genes).map((name) => ({
    name,
    values: rows.map((row) => genes[name][row]),
  }));
}

export function usageGeneColumns(
  usage: UsageAnalysis,
  { genes, features }: UsageResult,
): TableColumn[] {
  const tested = usage.featuresOfGenes.map((rows) =>
    rows.filter((row) => !Number.isNaN(features.pvalue[row])),
  );
  const leading = (rows: readonly number[]): Cell =>
    rows.length > 0
      ? usage.features.geneIds[
          rows.reduce((best, row) =>
            Math.abs(features.stat[row]) > Math.abs(features.stat[best]) ? row : best,
          )
        ]
      : null;
  return [
    { name: 'gene_id', values: usage.geneIds },
    { name: 'features', values: tested.map(({ length }) => length) },
    { name: 'pvalue', values: genes.pvalue },
    { name: 'padj', values: genes.padj },
    { name: 'top_feature', values: tested.map(leading) },
    { name: 'F', values: genes.stat },
    { name: 'pvalue_F', values: genes.pvalueF },
    ...aboutGenes(
      usage,
      usage.featuresOfGenes.map(([row]) => row),
    ),
  ];
}

export function usageFeatureColumns(
  usage: UsageAnalysis,
  { features }: UsageResult,
): TableColumn[] {
  const { geneIds, genes } = usage.features;
  return [
    { name: 'feature_id', values: geneIds },
    { name: 'gene_id', values: genes.gene_id },
    { name: 'baseMean', values: usage.baseMean },
    ...(['log2FoldChange', 'stat', 'pvalue', 'padj'] as const).map((name) => ({
      name,
      values: features[name],
    })),
    ...('overdispersion' in genes
      ? [{ name: 'overdispersion', values: genes.overdispersion }]
      : []),
    ...aboutGenes(usage, [...geneIds.keys()]),
  ];
}

export function describeUsage({ results, settings, geneIds }: UsageAnalysis): {
  lines: string[];
  summary: Record<string, unknown>[];
} {
  return {
    lines: results.map(
      ({ name, summary: { significant, tested } }) =>
        `Usage in ${name}: ${counted(significant, 'gene')} at padj < ${settings.alpha}. Of ${grouped(geneIds.length)}, ${grouped(tested)} had two features to test.`,
    ),
    summary: results.map(({ name, description, summary }) => ({ name, description, ...summary })),
  };
}
