import type { Annotation } from '../../annotation/annotation.js';
import type { DraftJunction } from './draft-junction.js';

/** From a gene's first base to its last, on one contig. */
interface Span {
  readonly id: string;
  start: number;
  end: number;
}

interface Site {
  /** Reads of all junctions that start or end here. */
  readonly support: number;
  readonly genes: readonly Span[];
}

const LISTING_PERIOD = 48_367;

/**
 * Where featureCounts lists a gene among others at the same site. It depends on the name alone,
 * and is needed only for the files to be equal byte for byte.
 */
function listingRank(id: string): number {
  const weigh = (sum: number, byte: number, at: number): number =>
    sum + ((byte + at) << (byte % 16));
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

/** The genes at each sorted position. Neighbours with the same genes share one list. */
function genesAt(positions: Float64Array, spans: readonly Span[]): (readonly Span[])[] {
  const genes = new Array<readonly Span[]>(positions.length).fill([]);
  // Of genes that rank the same, the later in the annotation comes first.
  const ranked = spans
    .map((span) => ({ span, rank: listingRank(span.id) }))
    .reverse()
    .sort((a, b) => a.rank - b.rank);
  for (const { span } of ranked) {
    const stop = firstAtOrAfter(positions, span.end + 1);
    for (let at = firstAtOrAfter(positions, span.start); at < stop;) {
      const before = genes[at];
      const after = [...before, span];
      while (at < stop && genes[at] === before) genes[at++] = after;
    }
  }
  return genes;
}

/**
 * The primary gene is the one that starts first, of those that span both sites. If none does,
 * featureCounts considers only the site that has fewer reads.
 */
function genesOf(left: Site, right: Site): string[] {
  if (left.genes === right.genes && left.genes.length === 1) return [left.genes[0].id];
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
    const positions = new Float64Array(junctions.length * 2);
    junctions.forEach(({ left, right }, at) => {
      positions[at * 2] = left;
      positions[at * 2 + 1] = right;
    });
    const genes = genesAt(positions.sort(), [...spans.values()]);
    // A site that several junctions share goes by the first of its places.
    const support = new Float64Array(positions.length);
    for (const { left, right, counts } of junctions) {
      const reads = counts.reduce((sum, count) => sum + count, 0);
      support[firstAtOrAfter(positions, left)] += reads;
      support[firstAtOrAfter(positions, right)] += reads;
    }
    const siteAt = (position: number): Site => {
      const at = firstAtOrAfter(positions, position);
      return { support: support[at], genes: genes[at] };
    };
    for (const junction of junctions) {
      junction.genes = genesOf(siteAt(junction.left), siteAt(junction.right));
    }
  }
}
