// Invents genes whose numbers, sizes and overlaps are of the order of a human annotation's.
import type { Contig } from '../bam/format.js';
import { Random } from './random.js';

/** 0-based and half-open. */
export interface Exon {
  readonly start: number;
  readonly end: number;
}

export interface Transcript {
  /** In ascending order on the contig. */
  readonly exons: readonly Exon[];
  readonly length: number;
}

export interface Gene extends Exon {
  readonly id: string;
  readonly biotype: string;
  readonly contig: number;
  readonly strand: '+' | '-';
  /** The first has every exon. */
  readonly transcripts: readonly Transcript[];
}

export interface Genome {
  readonly contigs: readonly Contig[];
  readonly genes: readonly Gene[];
}

/** Medians per gene, and the share of all genes. */
const BIOTYPES = [
  { name: 'protein_coding', share: 0.34, exons: 9, isoforms: 5 },
  { name: 'lncRNA', share: 0.28, exons: 3, isoforms: 1.5 },
  { name: 'processed_pseudogene', share: 0.25, exons: 1, isoforms: 1 },
  { name: 'snRNA', share: 0.13, exons: 0, isoforms: 0 },
];
const MAX_CONTIGS = 24;
const GENES_PER_CONTIG = 200;
const SHARE_OVERLAPPING_PREVIOUS = 0.2;
/** Room at both ends of a contig for the reads that fall beside a gene. */
export const CONTIG_MARGIN = 20_000;

function drawSize(random: Random, median: number, sigma: number, least: number): number {
  return Math.max(least, Math.round(Math.min(random.logNormal(median, sigma), 100 * median)));
}

function drawExons(random: Random, start: number, count: number): Exon[] {
  const exons: Exon[] = [];
  for (let position = start; exons.length < count;) {
    const isOuter = exons.length === 0 || exons.length === count - 1;
    const end = position + drawSize(random, isOuter ? 450 : 130, isOuter ? 0.9 : 0.5, 30);
    exons.push({ start: position, end });
    position = end + drawSize(random, 1500, 1.4, 70);
  }
  return exons;
}

/** An isoform takes a run of the gene's exons, skips some, and moves some boundaries. */
function drawIsoform(random: Random, all: readonly Exon[]): Exon[] {
  const first = random.below(all.length * 0.6);
  const run = all.slice(first, first + 2 + random.below(all.length - first));
  return run
    .filter((_, index) => index === 0 || !random.chance(0.12))
    .map(({ start, end }, index, kept) => {
      const trim = (isOuter: boolean): number =>
        isOuter || random.chance(0.05) ? random.below((end - start) / 3) : 0;
      return { start: start + trim(index === 0), end: end - trim(index === kept.length - 1) };
    });
}

function drawTranscripts(
  random: Random,
  start: number,
  biotype: (typeof BIOTYPES)[number],
): Transcript[] {
  const isoforms = [drawExons(random, start, drawSize(random, biotype.exons, 0.7, 1))];
  const count = isoforms[0].length > 1 ? drawSize(random, biotype.isoforms, 0.7, 1) : 1;
  while (isoforms.length < count) isoforms.push(drawIsoform(random, isoforms[0]));
  return isoforms.map((exons) => ({
    exons,
    length: exons.reduce((sum, exon) => sum + exon.end - exon.start, 0),
  }));
}

export function generateGenome(geneCount: number, seed: number): Genome {
  const random = new Random(seed);
  const drawBiotype = random.weighted(BIOTYPES.map(({ share }) => share));
  const contigCount = Math.min(MAX_CONTIGS, Math.ceil(geneCount / GENES_PER_CONTIG));
  const contigs: Contig[] = [];
  const genes: Gene[] = [];
  for (let contig = 0; contig < contigCount; contig++) {
    let previousStart = CONTIG_MARGIN;
    let reached = CONTIG_MARGIN;
    while (genes.length < (geneCount * (contig + 1)) / contigCount) {
      const start = random.chance(SHARE_OVERLAPPING_PREVIOUS)
        ? previousStart + random.below(reached - previousStart)
        : reached + drawSize(random, 14_000, 1.2, 100);
      const biotype = BIOTYPES[drawBiotype()];
      const transcripts = drawTranscripts(random, start, biotype);
      const end = Math.max(...transcripts[0].exons.map((exon) => exon.end));
      const id = `SIMG${String(genes.length + 1).padStart(11, '0')}`;
      const strand = random.chance(0.5) ? '+' : '-';
      genes.push({ id, biotype: biotype.name, contig, strand, start, end, transcripts });
      previousStart = start;
      reached = Math.max(reached, end);
    }
    contigs.push({ name: `chr${contig + 1}`, length: reached + CONTIG_MARGIN });
  }
  return { contigs, genes };
}

/** Each gene's share of the reads, up to a factor: many are silent, and a few dominate. */
export function drawExpression({ genes }: Genome, seed: number): Float64Array {
  const random = new Random(seed);
  return Float64Array.from(genes, ({ biotype }) => {
    const isCoding = biotype === 'protein_coding';
    return random.chance(isCoding ? 0.8 : 0.4) ? random.logNormal(isCoding ? 100 : 3, 1.7) : 0;
  });
}
