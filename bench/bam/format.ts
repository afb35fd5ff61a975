// The layout of BAM headers and records (SAM specification, section 4.2).

export interface Contig {
  readonly name: string;
  readonly length: number;
}

export interface BamHeader {
  readonly text: string;
  readonly contigs: readonly Contig[];
}

/** Byte offsets within a record, counted from its leading length. */
export const FIELD = {
  contig: 4,
  position: 8,
  nameLength: 12,
  mappingQuality: 13,
  bin: 14,
  cigarCount: 16,
  flags: 18,
  sequenceLength: 20,
  mateContig: 24,
  matePosition: 28,
  templateLength: 32,
  name: 36,
} as const;

export const FLAG = {
  paired: 0x1,
  properPair: 0x2,
  mateUnmapped: 0x8,
  reverse: 0x10,
  mateReverse: 0x20,
  first: 0x40,
  second: 0x80,
  secondary: 0x100,
} as const;

export const CIGAR_LETTERS = 'MIDNSHP=X';
export const BASE_LETTERS = '=ACMGRSVTWYHKDBN';

const MAGIC = 'BAM\x01';

function int32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32LE(value);
  return bytes;
}

export function encodeHeader({ text, contigs }: BamHeader): Buffer {
  const sized = (value: string): Buffer[] => [int32(Buffer.byteLength(value)), Buffer.from(value)];
  return Buffer.concat([
    Buffer.from(MAGIC),
    ...sized(text),
    int32(contigs.length),
    ...contigs.flatMap(({ name, length }) => [...sized(`${name}\0`), int32(length)]),
  ]);
}

/** Returns nothing if `bytes` ends before the header does. */
export function decodeHeader(bytes: Buffer): { header: BamHeader; size: number } | undefined {
  if (bytes.length < 8) return undefined;
  if (bytes.toString('latin1', 0, 4) !== MAGIC) throw new Error('not a BAM file');
  const textEnd = 8 + bytes.readInt32LE(4);
  if (bytes.length < textEnd + 4) return undefined;
  const contigs: Contig[] = [];
  let size = textEnd + 4;
  while (contigs.length < bytes.readInt32LE(textEnd)) {
    if (bytes.length < size + 4) return undefined;
    const nameEnd = size + 4 + bytes.readInt32LE(size);
    if (bytes.length < nameEnd + 4) return undefined;
    const name = bytes.toString('utf8', size + 4, nameEnd - 1);
    contigs.push({ name, length: bytes.readInt32LE(nameEnd) });
    size = nameEnd + 4;
  }
  const text = bytes.toString('utf8', 8, textEnd).replace(/\0+$/, '');
  return { header: { text, contigs }, size };
}

/** The smallest bin of the BAI index that holds the 0-based, half-open interval. */
export function indexBin(start: number, end: number): number {
  for (let shift = 14, first = 4681; shift < 29; shift += 3, first = (first - 1) / 8) {
    if (start >> shift === (end - 1) >> shift) return first + (start >> shift);
  }
  return 0;
}
