// Gives a genome bases, and writes it and its fragments as FASTA and FASTQ for real aligners.
import { BasePools } from './bases.js';
import { type Placements, READ_LENGTH, UNSPLICED } from './fragments.js';
import type { Gene, Genome, Transcript } from './genome.js';
import { Random } from './random.js';

const BASES = 'ACGT';
const FASTA_WIDTH = 60;
const ERROR_RATE = 0.002;
const PHRED_OFFSET = 33;

function reverseComplement(sequence: string): string {
  return Array.from(sequence, (base) => BASES[3 - BASES.indexOf(base)])
    .reverse()
    .join('');
}

/** One sequence for each contig. Introns have the GT-AG motif that aligners look for. */
export function drawSequences({ contigs, genes }: Genome, seed: number): string[] {
  const random = new Random(seed);
  const sequences = contigs.map(({ length }) =>
    Buffer.from(Array.from({ length }, () => BASES.charCodeAt(random.below(4)))),
  );
  for (const { contig, strand, transcripts } of genes) {
    const [left, right] = strand === '+' ? ['GT', 'AG'] : ['CT', 'AC'];
    for (const { exons } of transcripts) {
      for (const { end } of exons.slice(0, -1)) sequences[contig].write(left, end);
      for (const { start } of exons.slice(1)) sequences[contig].write(right, start - right.length);
    }
  }
  return sequences.map((sequence) => sequence.toString());
}

function fastaRecord(name: string, sequence: string): string {
  return `>${name}\n${sequence.replace(new RegExp(`.{1,${FASTA_WIDTH}}`, 'g'), '$&\n')}`;
}

/** On the contig's forward strand. */
function spliced(contig: string, { exons }: Transcript): string {
  return exons.map(({ start, end }) => contig.slice(start, end)).join('');
}

function asTranscribed(sequence: string, { strand }: Gene): string {
  return strand === '+' ? sequence : reverseComplement(sequence);
}

export function genomeFasta({ contigs }: Genome, sequences: readonly string[]): string {
  return contigs.map(({ name }, contig) => fastaRecord(name, sequences[contig])).join('');
}

/** The transcripts are numbered as in the genome's GTF. */
export function transcriptsFasta({ genes }: Genome, sequences: readonly string[]): string {
  return genes
    .flatMap((gene) =>
      gene.transcripts.map((each) => asTranscribed(spliced(sequences[gene.contig], each), gene)),
    )
    .map((sequence, at) => fastaRecord(`SIMT${String(at + 1).padStart(11, '0')}`, sequence))
    .join('');
}

function fragmentAt(placements: Placements, row: number, sequences: readonly string[]): string {
  const gene = placements.genome.genes[placements.gene[row]];
  const contig = sequences[gene.contig];
  const transcript = placements.transcript[row];
  const source = transcript === UNSPLICED ? contig : spliced(contig, gene.transcripts[transcript]);
  const offset = placements.offset[row];
  return asTranscribed(source.slice(offset, offset + placements.insert[row]), gene);
}

let pools: BasePools | undefined;

function fastqRecord(random: Random, name: string, template: string): string {
  const bases = Array.from(template.slice(0, READ_LENGTH), (base) =>
    random.chance(ERROR_RATE) ? BASES[random.below(4)] : base,
  );
  const qualities = Buffer.alloc(READ_LENGTH);
  (pools ??= new BasePools()).writeQualities(qualities, 0, random.below(2 ** 31), 0);
  const letters = String.fromCharCode(...qualities.map((quality) => quality + PHRED_OFFSET));
  return `@${name}\n${bases.join('')}\n+\n${letters}\n`;
}

/** The records of each mate of a reverse-stranded (dUTP) library. The first alone is single-end. */
export function fastqRecords(
  placements: Placements,
  sequences: readonly string[],
): [first: string[], second: string[]] {
  const random = new Random(placements.seed);
  const mates: [string[], string[]] = [[], []];
  for (let row = 0; row < placements.count; row++) {
    if (placements.hit[row] > 1) continue;
    const name = `SIM${placements.seed}.${placements.fragment[row]}`;
    const fragment = fragmentAt(placements, row, sequences);
    mates[0].push(fastqRecord(random, name, reverseComplement(fragment)));
    mates[1].push(fastqRecord(random, name, fragment));
  }
  return mates;
}
