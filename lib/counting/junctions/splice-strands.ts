import type { Warning } from '../../errors.js';
import { fetchBases } from '../../io/fasta.js';
import type { DraftJunction } from './junction-table.js';

const STRAND_OF_MOTIF = new Map<string, '+' | '-'>([
  ['GTAG', '+'],
  ['CTAC', '-'],
]);

/** The first two and the last two bases of the intron. */
function motifPositions({ left, right }: DraftJunction): number[] {
  return [left + 1, left + 2, right - 2, right - 1];
}

/** Sets the strand of each junction from its motif in the genome. */
export async function findStrands(
  genome: string,
  byContig: ReadonlyMap<string, readonly DraftJunction[]>,
  signal: AbortSignal | undefined,
): Promise<Warning[]> {
  const wanted = new Map(
    [...byContig].map(([contig, junctions]) => [contig, junctions.flatMap(motifPositions)]),
  );
  const found = await fetchBases(genome, wanted, signal);
  const uncovered: string[] = [];
  for (const [contig, junctions] of byContig) {
    const bases = found.get(contig);
    if (bases === undefined || bases.includes('?')) uncovered.push(contig);
    junctions.forEach((junction, at) => {
      junction.strand = STRAND_OF_MOTIF.get(bases?.slice(at * 4, at * 4 + 4) ?? '') ?? null;
    });
  }
  if (uncovered.length === 0) return [];
  const more = uncovered.length > 1 ? ` and ${uncovered.length - 1} more` : '';
  const message =
    `${genome} lacks all or part of contig ${uncovered[0]}${more}, so junctions there have no ` +
    'strand. Give -G the genome that the reads were aligned to.';
  return [{ code: 'GENOME_INCOMPLETE', level: 'warning', message, file: genome }];
}
