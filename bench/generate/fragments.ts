// Decides where each sequenced fragment comes from, and where else an aligner would place it.
import { CONTIG_MARGIN, type Gene, type Genome } from './genome.js';
import { Random } from './random.js';

export const READ_LENGTH = 63;
/** In place of a transcript: the fragment is a plain stretch of the contig. */
export const UNSPLICED = -1;

const SHARE_INTRONIC = 0.07;
const SHARE_BESIDE_GENE = 0.03;
const SHARE_MULTI_MAPPED = 0.03;
const MAX_HITS = 4;
const MEDIAN_INSERT = 165;
const MAX_INSERT = 1000;

/** One row per placement of a fragment. The placements of one fragment are neighbours. */
export class Placements {
  count = 0;
  readonly fragment: Uint32Array;
  readonly gene: Uint32Array;
  /** An index into the gene's transcripts, or UNSPLICED. */
  readonly transcript: Int16Array;
  /** From the transcript's lowest coordinate, or from the contig's start. */
  readonly offset: Uint32Array;
  readonly insert: Uint16Array;
  /** Which of the fragment's `hits` placements this is, from 1. */
  readonly hit: Uint8Array;
  readonly hits: Uint8Array;

  constructor(
    readonly genome: Genome,
    readonly seed: number,
    fragments: number,
  ) {
    // Pages that are never written cost no memory.
    const capacity = fragments * MAX_HITS;
    this.fragment = new Uint32Array(capacity);
    this.gene = new Uint32Array(capacity);
    this.transcript = new Int16Array(capacity);
    this.offset = new Uint32Array(capacity);
    this.insert = new Uint16Array(capacity);
    this.hit = new Uint8Array(capacity);
    this.hits = new Uint8Array(capacity);
  }
}

function placeInGene(random: Random, gene: Gene, placements: Placements, row: number): void {
  const drawn = Math.round(random.logNormal(MEDIAN_INSERT, 0.3));
  const insert = Math.min(MAX_INSERT, Math.max(READ_LENGTH, drawn));
  // Cubing favours the first isoforms, as one or two dominate in most genes.
  const transcript = Math.floor(random.next() ** 3 * gene.transcripts.length);
  const { length } = gene.transcripts[transcript];
  const origin = random.next();
  if (origin >= SHARE_INTRONIC + SHARE_BESIDE_GENE && length >= READ_LENGTH) {
    placements.transcript[row] = transcript;
    placements.insert[row] = Math.min(insert, length);
    placements.offset[row] = random.below(length - placements.insert[row] + 1);
  } else {
    const reach = origin < SHARE_BESIDE_GENE ? CONTIG_MARGIN - MAX_INSERT : 0;
    placements.transcript[row] = UNSPLICED;
    placements.insert[row] = insert;
    placements.offset[row] = gene.start - reach + random.below(gene.end - gene.start + 2 * reach);
  }
}

export interface SampleOptions {
  readonly fragments: number;
  /** One weight per gene, to which its number of fragments is proportional. */
  readonly expression: ArrayLike<number>;
  readonly seed: number;
}

export function placeFragments(
  genome: Genome,
  { fragments, expression, seed }: SampleOptions,
): Placements {
  const random = new Random(seed);
  const drawGene = random.weighted(expression);
  const placements = new Placements(genome, seed, fragments);
  for (let fragment = 0; fragment < fragments; fragment++) {
    const hits = random.chance(SHARE_MULTI_MAPPED) ? 2 + random.below(MAX_HITS - 1) : 1;
    for (let hit = 1; hit <= hits; hit++) {
      const row = placements.count++;
      const gene = hit === 1 ? drawGene() : random.below(genome.genes.length);
      placements.fragment[row] = fragment;
      placements.gene[row] = gene;
      placements.hit[row] = hit;
      placements.hits[row] = hits;
      placeInGene(random, genome.genes[gene], placements, row);
    }
  }
  return placements;
}
