// Writes placed fragments as a BAM file like those of the aligner STAR.
import { createBam } from '../bam/files.js';
import { type BamHeader, FIELD, FLAG, indexBin } from '../bam/format.js';
import { type Side, Trait, align, hasLostMate, traitBits } from './alignment.js';
import { BasePools } from './bases.js';
import { type Placements, READ_LENGTH } from './fragments.js';
import type { Genome } from './genome.js';

export const LAYOUTS = ['paired-sorted', 'paired-by-name', 'single-sorted'] as const;
export type Layout = (typeof LAYOUTS)[number];

/** By number of hits, as STAR gives them. */
const MAPPING_QUALITIES = [0, 255, 3, 1, 1];
const TAG_TEMPLATE = Buffer.from('NHC.HIC.ASC.nMC.');
const RECORDS_PER_DRAIN = 2048;

/** Writes a read's further tags at `at`, and returns where they end. */
export type TagWriter = (record: Buffer, at: number, row: number, side: Side) => number;

class RecordEncoder {
  private static pools: BasePools | undefined;
  private readonly pools = (RecordEncoder.pools ??= new BasePools());
  private readonly record = Buffer.alloc(1024);

  constructor(
    private readonly placements: Placements,
    private readonly isPaired: boolean,
    private readonly writeTags?: TagWriter,
  ) {}

  /** The result is valid until the next call. */
  encode(row: number, side: Side): Buffer {
    const { placements, record, pools } = this;
    const alignment = align(placements, row, side);
    const hits = placements.hits[row];
    record.writeInt32LE(placements.genome.genes[placements.gene[row]].contig, FIELD.contig);
    record.writeInt32LE(alignment.start, FIELD.position);
    record[FIELD.mappingQuality] = MAPPING_QUALITIES[hits];
    record.writeUInt16LE(indexBin(alignment.start, alignment.end), FIELD.bin);
    record.writeUInt16LE(alignment.cigar.length, FIELD.cigarCount);
    record.writeInt32LE(READ_LENGTH, FIELD.sequenceLength);
    const pairFlags = this.writeMateFields(row, side, side === 0 ? alignment.start : alignment.end);
    const ownFlags = (side ? FLAG.reverse : 0) | (placements.hit[row] > 1 ? FLAG.secondary : 0);
    record.writeUInt16LE(pairFlags | ownFlags, FIELD.flags);

    record[FIELD.nameLength] = record.write(this.readName(row, side), FIELD.name, 'latin1');
    let end = FIELD.name + record[FIELD.nameLength];
    for (const element of alignment.cigar) end = record.writeUInt32LE(element, end);
    const mismatch = traitBits(placements, row, side, Trait.Mismatch) % (6 * READ_LENGTH);
    end = pools.writeSequence(record, end, alignment, mismatch);
    end = pools.writeQualities(record, end, traitBits(placements, row, side, Trait.Quality), side);

    const mismatches = mismatch < READ_LENGTH ? 1 : 0;
    record.set(TAG_TEMPLATE, end);
    for (const value of [
      hits,
      placements.hit[row],
      2 * (READ_LENGTH - 1 - mismatches),
      mismatches,
    ]) {
      record[end + 3] = value;
      end += 4;
    }
    end = this.writeTags?.(record, end, row, side) ?? end;
    record.writeInt32LE(end - 4, 0);
    return record.subarray(0, end);
  }

  private readName(row: number, side: Side): string {
    const { seed, fragment } = this.placements;
    const spot = this.isPaired ? fragment[row] : 2 * fragment[row] + side;
    return `SIM${1_000_000 + seed}.${10_000_000 + spot}\0`;
  }

  /** Returns the flags that concern the pair. `outerEnd` is the read's end of the fragment. */
  private writeMateFields(row: number, side: Side, outerEnd: number): number {
    const { placements, record } = this;
    const hasMate = this.isPaired && !hasLostMate(placements, row);
    const mate = hasMate ? align(placements, row, side === 0 ? 1 : 0) : undefined;
    record.writeInt32LE(mate ? record.readInt32LE(FIELD.contig) : -1, FIELD.mateContig);
    record.writeInt32LE(mate ? mate.start : -1, FIELD.matePosition);
    const span = mate ? (side === 0 ? mate.end : mate.start) - outerEnd : 0;
    record.writeInt32LE(span, FIELD.templateLength);
    if (!this.isPaired) return 0;
    const isFirst = traitBits(placements, row, 0, Trait.Orientation) % 2 === side;
    const mateFlags = FLAG.properPair | (side === 0 ? FLAG.mateReverse : 0);
    return (
      FLAG.paired | (isFirst ? FLAG.first : FLAG.second) | (mate ? mateFlags : FLAG.mateUnmapped)
    );
  }
}

/** Lists the reads, each as 2 * row + side, in the order of their fragments. */
function readsByName(placements: Placements): Uint32Array {
  const reads = new Uint32Array(2 * placements.count);
  let count = 0;
  for (let row = 0; row < placements.count; row++) {
    reads[count++] = 2 * row;
    if (!hasLostMate(placements, row)) reads[count++] = 2 * row + 1;
  }
  return reads.subarray(0, count);
}

function sortByPosition(placements: Placements, reads: Uint32Array): Uint32Array {
  const { contigs, genes } = placements.genome;
  let genomeLength = 0;
  const contigStarts = contigs.map(({ length }) => (genomeLength += length) - length);
  // A 64-bit key with the read in its low bits lets the sort run natively, without a comparator.
  const readBits = BigInt(Math.ceil(Math.log2(2 * placements.count + 1)));
  const keys = new BigUint64Array(reads.length);
  for (const [index, read] of reads.entries()) {
    const { start } = align(placements, read >>> 1, (read & 1) as Side);
    const position = contigStarts[genes[placements.gene[read >>> 1]].contig] + start;
    keys[index] = (BigInt(position) << readBits) | BigInt(read);
  }
  keys.sort();
  const readMask = (1n << readBits) - 1n;
  return reads.map((_, index) => Number(keys[index] & readMask));
}

function headerOf({ contigs }: Genome, isSorted: boolean): BamHeader {
  const order = isSorted ? 'SO:coordinate' : 'SO:unsorted\tGO:query';
  const lines = contigs.map(({ name, length }) => `@SQ\tSN:${name}\tLN:${length}\n`);
  return { text: `@HD\tVN:1.6\t${order}\n${lines.join('')}`, contigs };
}

/** Every layout holds the same alignments. The single-end one treats each as a read of its own. */
export async function writeBam(
  path: string,
  placements: Placements,
  layout: Layout,
  writeTags?: TagWriter,
): Promise<void> {
  const isSorted = layout !== 'paired-by-name';
  const byName = readsByName(placements);
  const reads = isSorted ? sortByPosition(placements, byName) : byName;
  const encoder = new RecordEncoder(placements, layout !== 'single-sorted', writeTags);
  const writer = await createBam(path, headerOf(placements.genome, isSorted));
  for (let index = 0; index < reads.length; index++) {
    writer.write(encoder.encode(reads[index] >>> 1, (reads[index] & 1) as Side));
    if (index % RECORDS_PER_DRAIN === 0) await writer.drain();
  }
  await writer.close();
}
