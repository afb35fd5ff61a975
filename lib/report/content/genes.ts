import type { CountMatrix } from '../../matrix/count-matrix.js';
import { storedValues } from '../../matrix/storage.js';
import type { ReportInput } from '../input.js';
import { packCounts, type PackedCounts } from '../shared/count-code.js';
import type { GeneData } from '../shared/data.js';
import type { Depths } from './depths.js';
import { FILTERED_DIGITS, significant } from './rounding.js';

/** With factors for each gene, a count is corrected until only the sample's size factor is left. */
function countReader(counts: CountMatrix, { sizeFactors, geneFactors }: Depths) {
  const values = storedValues(counts);
  const genes = counts.geneIds.length;
  return (gene: number, sample: number): number => {
    const at = sample * genes + gene;
    return geneFactors ? (values[at] * sizeFactors[sample]) / geneFactors[at] : values[at];
  };
}

export function geneData({ counts, analysis }: ReportInput, depths: Depths): GeneData {
  const { geneIds: ids, genes } = counts;
  const means =
    analysis?.results.at(0)?.baseMean ?? meanCounts(counts, depths, [...counts.sampleNames.keys()]);
  const names = ids.map((id, row) => {
    const name = 'gene_name' in genes ? String(genes.gene_name[row] ?? '') : '';
    return name === id ? '' : name;
  });
  const descriptions =
    'description' in genes ? genes.description.map((cell) => String(cell ?? '')) : [];
  return {
    ids,
    names: names.some(Boolean) ? names : undefined,
    descriptions: descriptions.some(Boolean) ? descriptions : undefined,
    means: significant(means, FILTERED_DIGITS).map((mean) => mean || 0),
    hasExactCounts: !depths.geneFactors && storedValues(counts).every(Number.isInteger),
  };
}

/** Each gene's mean normalized count in these samples. */
export function meanCounts(
  counts: CountMatrix,
  depths: Depths,
  samples: readonly number[],
): Float64Array {
  const countAt = countReader(counts, depths);
  const means = new Float64Array(counts.geneIds.length);
  for (const sample of samples) {
    const divisor = depths.sizeFactors[sample];
    for (let gene = 0; gene < means.length; gene++) means[gene] += countAt(gene, sample) / divisor;
  }
  return means.map((total) => total / samples.length);
}

export function packedCounts(counts: CountMatrix, depths: Depths): PackedCounts {
  const countAt = countReader(counts, depths);
  return packCounts(counts.geneIds.length, Array.from(depths.sizeFactors), (gene, sample) =>
    Math.round(countAt(gene, sample)),
  );
}
