import type { Annotation, Features } from './annotation.js';
import { annotationCalls, nativeAnnotation } from './native.js';

/** The features of each gene, by contig, strand and start. */
export interface GeneOrder {
  /** Feature numbers. Those of gene `n` are at [offsets[n], offsets[n + 1]). */
  readonly order: Uint32Array;
  readonly offsets: Uint32Array;
  /** An index has the genes' lengths ready too. */
  readonly lengths?: Float64Array;
}

/** It serves for lengths. Only the table, which needs the addon anyway, shows the order of ties. */
function sortWithoutAddon({ features, geneIds }: Annotation): GeneOrder {
  const { gene, contig, strand, start } = features;
  const order = gene
    .map((_, feature) => feature)
    .sort(
      (a, b) =>
        gene[a] - gene[b] || contig[a] - contig[b] || strand[a] - strand[b] || start[a] - start[b],
    );
  const offsets = new Uint32Array(geneIds.length + 1);
  for (const each of gene) offsets[each + 1]++;
  for (let at = 1; at < offsets.length; at++) offsets[at] += offsets[at - 1];
  return { order, offsets };
}

/** Both the lengths and the table need the order, so it is found once, or read from an index. */
export const knownOrders = new WeakMap<Features, GeneOrder>();

/** In featureCounts' order, which native/core/annotation/gene_order.hpp describes. */
export function geneOrder(annotation: Annotation): GeneOrder {
  const order =
    knownOrders.get(annotation.features) ??
    annotationCalls()?.orderGenes(nativeAnnotation(annotation, false)) ??
    sortWithoutAddon(annotation);
  knownOrders.set(annotation.features, order);
  return order;
}
