import type { Warning } from '../../errors.js';
import { fetchBases } from '../../io/fasta.js';
import type { DraftJunction } from './draft-junction.js';

export interface SpliceStrands {
  /** Sets the strands of one contig's junctions, given as they were to {@link findStrands}. */
  applyTo(junctions: readonly DraftJunction[]): void;
  readonly warnings: Warning[];
}

const MOTIF_LENGTH = 4;
const STRAND_OF_MOTIF = new Map<string, '+' | '-'>([
  ['GTAG', '+'],
  ['CTAC', '-'],
]);

/** The first two and the last two bases of the intron. */
function motifPositions({ left, right }: DraftJunction): number[] {
  return [left + 1, left + 2, right - 2, right - 1];
}

function warnOfUncovered(genome: string, contigs: readonly string[]): Warning[] {
  if (contigs.length === 0) return [];
  const more = contigs.length > 1 ? ` and ${contigs.length - 1} more` : '';
  const message =
    `${genome} lacks all or part of contig ${contigs[0]}${more}, so junctions there have no ` +
    'strand. Give -G the genome that the reads were aligned to.';
  return [{ code: 'GENOME_INCOMPLETE', level: 'warning', message, file: genome }];
}

/** Reads from the genome the motif of each junction, which tells its strand. */
export async function findStrands(
  genome: string,
  byContig: Iterable<readonly DraftJunction[]>,
  signal: AbortSignal | undefined,
): Promise<SpliceStrands> {
  const wanted = new Map<string, number[]>();
  for (const junctions of byContig)
    wanted.set(junctions[0].contig, junctions.flatMap(motifPositions));
  const found = await fetchBases(genome, wanted, signal);
  const uncovered = [...wanted.keys()].filter((contig) => found.get(contig)?.includes('?') ?? true);
  return {
    applyTo(junctions) {
      const bases = found.get(junctions[0].contig) ?? '';
      junctions.forEach((junction, at) => {
        const motif = bases.slice(at * MOTIF_LENGTH, (at + 1) * MOTIF_LENGTH);
        junction.strand = STRAND_OF_MOTIF.get(motif) ?? null;
      });
    },
    warnings: warnOfUncovered(genome, uncovered),
  };
}
