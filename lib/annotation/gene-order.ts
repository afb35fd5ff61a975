import type { Annotation, Features } from './annotation.js';

/** The features of each gene, in the order in which featureCounts lists them. */
export interface GeneOrder {
  /** Feature numbers. Those of gene `n` are at [offsets[n], offsets[n + 1]). */
  readonly order: Uint32Array;
  readonly offsets: Uint32Array;
}

/*
 * featureCounts lists a gene's features by contig, then by strand, then by start. Contigs come in
 * the annotation's order, and strands in the order of their first starts.
 *
 * Its order for equal starts shows in the table, and was worked out from its output. It is as if
 * each contig's features, in file order, were halved until runs of at most 11 remain, each run were
 * sorted by selection, and a later run won every tie against an earlier one.
 */
const MAX_RUN = 11;
const MAX_INSERTION_SORT = 128;

/** Where each value's items start when they are grouped by value, and where the last ones end. */
function groupOffsets(values: Uint32Array, valueCount: number): Uint32Array {
  const offsets = new Uint32Array(valueCount + 1);
  for (let item = 0; item < values.length; item++) offsets[values[item] + 1]++;
  for (let value = 0; value < valueCount; value++) offsets[value + 1] += offsets[value];
  return offsets;
}

function isAscending(values: Uint32Array): boolean {
  for (let item = 1; item < values.length; item++)
    if (values[item] < values[item - 1]) return false;
  return true;
}

/** Returns `undefined` for the usual file, whose features are grouped by contig as they stand. */
function groupByContig(contig: Uint32Array, offsets: Uint32Array): Uint32Array | undefined {
  if (isAscending(contig)) return undefined;
  const grouped = new Uint32Array(contig.length);
  const next = offsets.slice();
  for (let feature = 0; feature < contig.length; feature++) {
    grouped[next[contig[feature]]++] = feature;
  }
  return grouped;
}

/** Deals features out to their genes, such that of two equal starts the winner comes first. */
class TieBreaker {
  private readonly starts = new Float64Array(MAX_RUN);
  private readonly run = new Uint32Array(MAX_RUN);
  private readonly next: Uint32Array;

  constructor(
    private readonly features: Features,
    private readonly byContig: Uint32Array | undefined,
    private readonly target: GeneOrder,
  ) {
    this.next = target.offsets.slice();
  }

  deal(from: number, to: number): void {
    if (to - from <= MAX_RUN) {
      this.dealRun(from, to - from);
      return;
    }
    const middle = from + ((to - from) >>> 1);
    this.deal(middle, to);
    this.deal(from, middle);
  }

  private dealRun(from: number, length: number): void {
    const { byContig, run, starts, next } = this;
    const { start, gene } = this.features;
    const { order } = this.target;
    for (let at = 0; at < length; at++) {
      run[at] = byContig ? byContig[from + at] : from + at;
      starts[at] = start[run[at]];
    }
    for (let at = 0; at < length; at++) {
      let least = at;
      let leastStart = starts[at];
      for (let other = at + 1; other < length; other++) {
        if (starts[other] < leastStart) leastStart = starts[(least = other)];
      }
      const feature = run[least];
      run[least] = run[at];
      starts[least] = starts[at];
      order[next[gene[feature]]++] = feature;
    }
  }
}

/** Sorts parts of `order` in place, keeping the order of ties. */
class GeneSorter {
  constructor(
    private readonly features: Features,
    private readonly order: Uint32Array,
    private readonly scratch: Uint32Array,
  ) {}

  /** Sorts the features of one gene, which are grouped by contig already. */
  sortGene(from: number, to: number): void {
    const { order } = this;
    const { contig, strand } = this.features;
    while (from < to) {
      const first = order[from];
      let end = from + 1;
      let hasOneStrand = true;
      for (; end < to && contig[order[end]] === contig[first]; end++) {
        if (strand[order[end]] !== strand[first]) hasOneStrand = false;
      }
      this.sortByStart(from, end);
      if (!hasOneStrand) this.groupByStrand(from, end);
      from = end;
    }
  }

  private sortByStart(from: number, to: number): void {
    const { order } = this;
    const { start } = this.features;
    if (to - from > MAX_INSERTION_SORT) {
      order.subarray(from, to).sort((a, b) => start[a] - start[b]);
      return;
    }
    for (let next = from + 1; next < to; next++) {
      const feature = order[next];
      const position = start[feature];
      let at = next;
      for (; at > from && start[order[at - 1]] > position; at--) order[at] = order[at - 1];
      order[at] = feature;
    }
  }

  private groupByStrand(from: number, to: number): void {
    const { order, scratch } = this;
    const { strand } = this.features;
    while (from < to) {
      const leading = strand[order[from]];
      let deferred = 0;
      for (let at = from; at < to; at++) {
        if (strand[order[at]] === leading) order[from++] = order[at];
        else scratch[deferred++] = order[at];
      }
      for (let at = 0; at < deferred; at++) order[from + at] = scratch[at];
    }
  }
}

function computeGeneOrder({ features, geneIds, contigNames }: Annotation): GeneOrder {
  const contigOffsets = groupOffsets(features.contig, contigNames.length);
  const byContig = groupByContig(features.contig, contigOffsets);
  const offsets = groupOffsets(features.gene, geneIds.length);
  const order = new Uint32Array(features.gene.length);

  const tieBreaker = new TieBreaker(features, byContig, { order, offsets });
  for (let contig = 0; contig < contigNames.length; contig++) {
    tieBreaker.deal(contigOffsets[contig], contigOffsets[contig + 1]);
  }
  // Only as much of the scratch space takes up memory as the largest gene needs.
  const sorter = new GeneSorter(features, order, byContig ?? new Uint32Array(order.length));
  for (let gene = 0; gene < geneIds.length; gene++) {
    sorter.sortGene(offsets[gene], offsets[gene + 1]);
  }
  return { order, offsets };
}

const computed = new WeakMap<Features, GeneOrder>();

/** Both the lengths and the table need the order, so it is computed once for an annotation. */
export function geneOrder(annotation: Annotation): GeneOrder {
  const order = computed.get(annotation.features) ?? computeGeneOrder(annotation);
  computed.set(annotation.features, order);
  return order;
}
