import type { Annotation } from '../../annotation/annotation.js';
import type { DraftJunction } from './junction-table.js';

/** From a gene's first base to its last, on one contig. */
interface Span {
  readonly id: string;
  start: number;
  end: number;
}

interface Site {
  /** Reads of all junctions that start or end here. */
  support: number;
  readonly genes: Span[];
}

const LISTING_PERIOD = 48_367;

/**
 * Where featureCounts lists a gene among others at the same site. It depends on the name alone,
 * and is needed only for the files to be equal byte for byte.
 */
function listingRank(id: string): number {
  const weigh = (sum: number, byte: number, at: number): number =>
    sum + (byte + at) * 2 ** (byte % 16);
  return Buffer.from(id).reduce(weigh, 0) % LISTING_PERIOD;
}

function firstAtOrAfter(sorted: Float64Array, position: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

function sitesOf(junctions: readonly DraftJunction[]): Map<number, Site> {
  const sites = new Map<number, Site>();
  for (const { left, right, counts } of junctions) {
    const reads = counts.reduce((sum, count) => sum + count, 0);
    for (const position of [left, right]) {
      const site = sites.get(position);
      if (site) site.support += reads;
      else sites.set(position, { support: reads, genes: [] });
    }
  }
  return sites;
}

/**
 * The primary gene is the one that starts first, of those that span both sites. If none does,
 * featureCounts considers only the site that has fewer reads.
 */
function genesOf(left: Site, right: Site): string[] {
  const spanning = left.genes.filter((span) => right.genes.includes(span));
  const inDoubt = spanning.length === 0 && left.genes.length > 0 && right.genes.length > 0;
  const named = [
    ...(inDoubt && left.support > right.support ? [] : left.genes),
    ...(inDoubt && right.support > left.support ? [] : right.genes),
  ];
  if (named.length === 0) return [];
  const primary = (spanning.length > 0 ? spanning : named).reduce((best, span) =>
    span.start < best.start ? span : best,
  );
  return Array.from(new Set([primary, ...named]), ({ id }) => id);
}

/** Finds the genes whose span holds the sites of a junction. */
export class GeneSpans {
  /** For each contig, by gene. */
  private readonly spans: (Map<number, Span> | undefined)[] = [];

  constructor({ features, geneIds }: Annotation) {
    const { contig, gene, start, end } = features;
    for (let at = 0; at < gene.length; at++) {
      const ofContig = (this.spans[contig[at]] ??= new Map<number, Span>());
      const span = ofContig.get(gene[at]);
      if (span) {
        span.start = Math.min(span.start, start[at]);
        span.end = Math.max(span.end, end[at]);
      } else {
        ofContig.set(gene[at], { id: geneIds[gene[at]], start: start[at], end: end[at] });
      }
    }
  }

  /** Sets the genes of all the junctions of one contig. */
  nameGenes(contig: number, junctions: readonly DraftJunction[]): void {
    const spans = this.spans[contig];
    if (!spans) return;
    const sites = sitesOf(junctions);
    const positions = Float64Array.from(sites.keys()).sort();
    const siteAt = (position: number): Site => sites.get(position) as Site;
    // Of genes that rank the same, the later in the annotation comes first.
    const ranked = [...spans.values()]
      .reverse()
      .map((span) => ({ span, rank: listingRank(span.id) }))
      .sort((a, b) => a.rank - b.rank);
    for (const { span } of ranked) {
      const first = firstAtOrAfter(positions, span.start);
      const stop = firstAtOrAfter(positions, span.end + 1);
      for (let at = first; at < stop; at++) siteAt(positions[at]).genes.push(span);
    }
    for (const junction of junctions) {
      junction.genes = genesOf(siteAt(junction.left), siteAt(junction.right));
    }
  }
}
