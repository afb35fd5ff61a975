import { membersOf } from '../../explore/groupings.js';
import { mean } from '../../math/moments.js';
import type { UsageAnalysis, UsageResult } from '../../usage/usage.js';
import type { SampleVariable, UsageData, UsageGene } from '../shared/data.js';
import { FILTERED_DIGITS, significant } from './rounding.js';

const LISTED_GENES = 200;

export function usageData(
  usage: UsageAnalysis,
  { genes, features, summary }: UsageResult,
  variable: SampleVariable,
): UsageData {
  const { features: counts, sizeFactors, settings } = usage;
  const groups = variable.levels.map((_, level) => membersOf(variable, level));
  const rounded = (value: number): number => significant([value], FILTERED_DIGITS)[0];
  const describe = (gene: number): UsageGene => {
    const id = usage.geneIds[gene];
    const rows = usage.featuresOfGenes[gene].filter((row) => !Number.isNaN(features.pvalue[row]));
    return {
      id,
      label: String(('gene_name' in counts.genes ? counts.genes.gene_name[rows[0]] : null) ?? id),
      pvalue: rounded(genes.pvalue[gene]),
      padj: rounded(genes.padj[gene]),
      features: rows.map((row) => {
        const [name, values] = [counts.geneIds[row], counts.row(row)];
        return {
          name: name.startsWith(`${id}:`) ? name.slice(id.length + 1) : name,
          log2FoldChange: rounded(features.log2FoldChange[row]),
          padj: rounded(features.padj[row]),
          means: significant(
            groups.map((members) =>
              mean(members.map((sample) => values[sample] / sizeFactors[sample])),
            ),
          ),
        };
      }),
    };
  };
  const tested = [...usage.geneIds.keys()].filter((gene) => !Number.isNaN(genes.pvalue[gene]));
  return {
    basis: `Usage by voom with ${usage.design.formula}, adjusted p < ${settings.alpha}`,
    alpha: settings.alpha,
    tested: summary.tested,
    genes: tested
      .sort((a, b) => genes.pvalue[a] - genes.pvalue[b])
      .slice(0, LISTED_GENES)
      .map(describe),
  };
}
