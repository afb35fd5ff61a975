import type { Annotation, Features } from './annotation.js';
import { geneOrder } from './gene-order.js';

function coveredBases(features: Features, order: Uint32Array, from: number, to: number): number {
  const { contig, strand, start, end } = features;
  let bases = 0;
  let coveredTo = -1;
  for (let at = from; at < to; at++) {
    const feature = order[at];
    if (at > from) {
      const previous = order[at - 1];
      if (contig[feature] !== contig[previous] || strand[feature] !== strand[previous]) {
        coveredTo = -1;
      }
    }
    if (end[feature] <= coveredTo) continue;
    bases += end[feature] - (start[feature] > coveredTo ? start[feature] - 1 : coveredTo);
    coveredTo = end[feature];
  }
  return bases;
}

/**
 * featureCounts' Length column. A gene's length is the number of bases that its features cover,
 * counted separately on each contig and on each of the strands `+`, `-` and `.`.
 */
export function rowLengths(annotation: Annotation, level: 'gene' | 'feature'): Float64Array {
  const { features } = annotation;
  const { start, end } = features;
  const lengths = new Float64Array(level === 'gene' ? annotation.geneIds.length : start.length);
  if (level === 'feature') {
    for (let row = 0; row < lengths.length; row++) lengths[row] = end[row] - start[row] + 1;
    return lengths;
  }
  const { order, offsets, lengths: known } = geneOrder(annotation);
  if (known) return new Float64Array(known);
  for (let gene = 0; gene < lengths.length; gene++) {
    lengths[gene] = coveredBases(features, order, offsets[gene], offsets[gene + 1]);
  }
  return lengths;
}
