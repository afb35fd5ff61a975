// Cuts exons into disjoint bins, as DEXSeq does (Anders et al. 2012).
import { invalidInput, type Warning } from '../errors.js';
import { addTo } from '../lists-by-key.js';
import { ascendingOrder } from '../math/order-statistics.js';
import { valuesAt } from '../math/subsets.js';
import { counted, someNames } from '../wording.js';
import type { Annotation, Features } from './annotation.js';
import { sharedColumn } from './shared-column.js';

type Bin = Record<keyof Features, number>;

/** The stretches between the ends of these exons, of one contig and strand, that just one gene covers. */
function cutStrand(features: Features, exons: readonly number[], add: (bin: Bin) => void): void {
  const [contig, strand] = [features.contig[exons[0]], features.strand[exons[0]]];
  const places = new Float64Array(2 * exons.length);
  places.set(valuesAt(features.start, exons));
  places.set(
    valuesAt(features.end, exons).map((end) => end + 1),
    exons.length,
  );
  const openExons = new Map<number, number>();
  let start = 0;
  for (const event of ascendingOrder(places)) {
    if (places[event] > start && openExons.size === 1) {
      const [gene] = openExons.keys();
      add({ contig, strand, gene, start, end: places[event] - 1 });
    }
    start = places[event];
    const gene = features.gene[exons[event % exons.length]];
    const open = (openExons.get(gene) ?? 0) + (event < exons.length ? 1 : -1);
    if (open === 0) openExons.delete(gene);
    else openExons.set(gene, open);
  }
}

export interface ExonBins extends Annotation {
  /** For each bin, the row of its gene in the annotation that was cut. */
  readonly geneOfBin: Uint32Array;
}

/**
 * An annotation in which each bin is a gene of one feature, such as `GENE:E001`. A gene's bins are
 * numbered along the contig. What genes on one strand share is left out, since its reads could be of either.
 */
export function exonBins(annotation: Annotation): ExonBins {
  const { features, file, format, contigNames, contigAliases, geneAttribute } = annotation;
  const strands = new Map<number, number[]>();
  for (const [exon, contig] of features.contig.entries())
    addTo(strands, 3 * contig + features.strand[exon], exon);
  const ofGenes = annotation.geneIds.map((): Bin[] => []);
  for (const exons of strands.values())
    cutStrand(features, exons, (bin) => ofGenes[bin.gene].push(bin));
  const bins = ofGenes.flat();
  if (bins.length === 0)
    throw invalidInput(
      `In ${file} every exon is shared by several genes, so there is no bin. Check -g.`,
    );
  const filled = <Column extends Float64Array | Uint32Array | Uint8Array>(
    column: Column,
    valueOf: (bin: Bin, at: number) => number,
  ): Column => {
    bins.forEach((bin, at) => (column[at] = valueOf(bin, at)));
    return column;
  };
  const lost = annotation.geneIds.filter((_, gene) => ofGenes[gene].length === 0);
  const message = `${counted(lost.length, 'gene')} of ${file} ${lost.length > 1 ? 'have' : 'has'} no exon bin, since other genes share all their exons: ${someNames(lost)}.`;
  const notices: Warning[] =
    lost.length > 0 ? [{ code: 'GENES_WITHOUT_BINS', level: 'notice', message, file }] : [];
  return {
    ...{ file, format, contigNames, contigAliases, geneAttribute, extraAttributes: [] },
    geneIds: ofGenes.flatMap((own, gene) =>
      own.map((_, at) => `${annotation.geneIds[gene]}:E${String(at + 1).padStart(3, '0')}`),
    ),
    geneOfBin: Uint32Array.from(bins, ({ gene }) => gene),
    features: {
      contig: filled(sharedColumn(Uint32Array, bins.length), ({ contig }) => contig),
      start: filled(sharedColumn(Float64Array, bins.length), ({ start }) => start),
      end: filled(sharedColumn(Float64Array, bins.length), ({ end }) => end),
      strand: filled(sharedColumn(Uint8Array, bins.length), ({ strand }) => strand),
      gene: filled(sharedColumn(Uint32Array, bins.length), (_, at) => at),
    },
    warnings: [...annotation.warnings, ...notices],
  };
}
