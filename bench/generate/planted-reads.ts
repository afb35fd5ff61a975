// A small experiment as it comes from the sequencer, with known effects.
import { placeFragments } from './fragments.js';
import { CONTIG_MARGIN, type Exon, type Gene, generateGenome, type Genome } from './genome.js';
import { drawSequences, fastqRecords } from './sequences.js';
import { Random } from './random.js';

const LONGEST_GAP = 150;
const FOLD_CHANGE = 6;
const PLANTED_EACH_WAY = 3;
const BIOLOGICAL_SD = 0.1;
/** Nearer to a fragment's length, a stray read would sway its gene's average length. */
const SHORTEST_TRANSCRIPT = 400;
const SWITCH_RATIO = 3;
/** Of the fragments that placeFragments draws. */
export const FRAGMENT_LENGTH = { mean: 173, sd: 53 };

export interface PlantedOptions {
  /** Those that come out very short are dropped. */
  readonly genes: number;
  readonly replicates: number;
  /** Of each sample. */
  readonly fragments: number;
  readonly seed: number;
}

export interface PlantedSample {
  readonly treated: boolean;
  /** FASTQ records of the first and the second mates. */
  readonly mates: readonly [string[], string[]];
}

export interface PlantedExperiment {
  readonly genome: Genome;
  readonly sequences: readonly string[];
  /** The controls, then the treated. */
  readonly samples: readonly PlantedSample[];
  readonly up: readonly string[];
  readonly down: readonly string[];
  /** Treatment shortens its transcripts but keeps their number, so it has fewer reads. */
  readonly switched: string;
}

/** Maps a contig's exon boundaries to where they lie once long introns and gaps are cut short. */
function closeGaps(exons: readonly Exon[]): (position: number) => number {
  const cuts: [from: number, removed: number][] = [];
  let [reached, removed] = [CONTIG_MARGIN, 0];
  for (const { start, end } of exons.toSorted((one, other) => one.start - other.start)) {
    removed += Math.max(0, start - reached - LONGEST_GAP);
    cuts.push([start, removed]);
    reached = Math.max(reached, end);
  }
  return (position) => position - (cuts.findLast(([from]) => from <= position)?.[1] ?? 0);
}

/** Indexing takes an aligner time in proportion to the genome, most of which holds no exon. */
function compact({ contigs, genes }: Genome): Genome {
  const shifts = contigs.map((_, contig) =>
    closeGaps(genes.flatMap((gene) => (gene.contig === contig ? gene.transcripts[0].exons : []))),
  );
  const moved = <Span extends Exon>(span: Span, contig: number): Span => ({
    ...span,
    start: shifts[contig](span.start),
    end: shifts[contig](span.end),
  });
  return {
    contigs: contigs.map(({ name, length }, contig) => ({ name, length: shifts[contig](length) })),
    genes: genes.map((gene) => ({
      ...moved(gene, gene.contig),
      transcripts: gene.transcripts.map(({ exons, length }) => ({
        exons: exons.map((exon) => moved(exon, gene.contig)),
        length,
      })),
    })),
  };
}

function withoutShortTranscripts({ contigs, genes }: Genome): Genome {
  const kept = genes.map((gene) => ({
    ...gene,
    transcripts: gene.transcripts.filter(({ length }) => length >= SHORTEST_TRANSCRIPT),
  }));
  return { contigs, genes: kept.filter(({ transcripts }) => transcripts.length > 0) };
}

function shortIsoformOf({ transcripts }: Gene): Gene['transcripts'][number] | undefined {
  const [whole] = transcripts;
  return transcripts.find(({ length }) => length * SWITCH_RATIO <= whole.length);
}

/** Genes that overlap no other, so that all their reads are theirs. */
function chooseGenes({ genes }: Genome): { up: Gene[]; down: Gene[]; switched: Gene } {
  const overlap = (one: Gene, other: Gene): boolean =>
    one !== other && one.contig === other.contig && one.start < other.end && other.start < one.end;
  const clear = genes.filter((gene) => !genes.some((each) => overlap(gene, each)));
  const switched = clear.find(shortIsoformOf);
  const others = clear.filter((gene) => gene !== switched);
  if (!switched || others.length < 2 * PLANTED_EACH_WAY) {
    throw new Error('Too few genes suit the planted effects. Ask for more genes.');
  }
  return { up: others.slice(0, PLANTED_EACH_WAY), down: others.slice(-PLANTED_EACH_WAY), switched };
}

export function plantReads(options: PlantedOptions): PlantedExperiment {
  const { replicates, fragments, seed } = options;
  const random = new Random(seed);
  const genome = compact(withoutShortTranscripts(generateGenome(options.genes, seed)));
  const sequences = drawSequences(genome, seed);
  const { up, down, switched } = chooseGenes(genome);
  const [long] = switched.transcripts;
  const short = shortIsoformOf(switched) ?? long;
  // A transcript yields reads in proportion to the places at which a fragment can start.
  const switchedShare =
    (short.length - FRAGMENT_LENGTH.mean) / (long.length - FRAGMENT_LENGTH.mean);
  const usual = genome.genes.map(() => random.logNormal(1, 0.6));

  const levelOf = (gene: Gene, at: number, treated: boolean): number => {
    if (gene === switched) return FOLD_CHANGE * (treated ? switchedShare : 1);
    if (!up.includes(gene) && !down.includes(gene)) return usual[at];
    return up.includes(gene) === treated ? FOLD_CHANGE / 2 : 1 / 2;
  };
  const samples = Array.from({ length: 2 * replicates }, (_, sample): PlantedSample => {
    const treated = sample >= replicates;
    const expression = genome.genes.map((gene, at) =>
      random.logNormal(levelOf(gene, at, treated), BIOLOGICAL_SD),
    );
    const genes = genome.genes.map((gene) =>
      gene === switched ? { ...gene, transcripts: [treated ? short : long] } : gene,
    );
    const placed = placeFragments(
      { ...genome, genes },
      { fragments, expression, seed: sample + 1 },
    );
    return { treated, mates: fastqRecords(placed, sequences) };
  });
  const idsOf = (genes: readonly Gene[]): string[] => genes.map(({ id }) => id);
  return { genome, sequences, samples, up: idsOf(up), down: idsOf(down), switched: switched.id };
}
