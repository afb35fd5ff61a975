// Formats BAM records as SAM lines.
import { BASE_LETTERS, type BamHeader, CIGAR_LETTERS, FIELD } from './format.js';

const NUMBER_TYPES: Partial<Record<string, [size: number, (bytes: Buffer, at: number) => number]>> =
  {
    c: [1, (bytes, at) => bytes.readInt8(at)],
    C: [1, (bytes, at) => bytes.readUInt8(at)],
    s: [2, (bytes, at) => bytes.readInt16LE(at)],
    S: [2, (bytes, at) => bytes.readUInt16LE(at)],
    i: [4, (bytes, at) => bytes.readInt32LE(at)],
    I: [4, (bytes, at) => bytes.readUInt32LE(at)],
    f: [4, (bytes, at) => Number(bytes.readFloatLE(at).toPrecision(6))],
  };
const BASE_CODES = Buffer.from(BASE_LETTERS);
const PHRED_OFFSET = 33;
const NO_QUALITY = 0xff;
const TAB = 9;

function formatTags(record: Buffer, start: number): string {
  let at = start;
  const nextNumber = (type: string): number => {
    const numberType = NUMBER_TYPES[type];
    if (!numberType) throw new Error(`A BAM record has a tag of unknown type "${type}".`);
    const [size, read] = numberType;
    at += size;
    return read(record, at - size);
  };
  let text = '';
  while (at < record.length) {
    const type = String.fromCharCode(record[at + 2]);
    text += `\t${String.fromCharCode(record[at], record[at + 1])}:`;
    at += 3;
    if (type === 'A') {
      text += `A:${String.fromCharCode(record[at++])}`;
    } else if (type === 'Z' || type === 'H') {
      const end = record.indexOf(0, at);
      if (end < 0) throw new Error('A BAM record ends within a tag.');
      text += `${type}:${record.toString('latin1', at, end)}`;
      at = end + 1;
    } else if (type === 'B') {
      const elementType = String.fromCharCode(record[at++]);
      text += `B:${elementType}`;
      for (let left = nextNumber('I'); left > 0; left--) text += `,${nextNumber(elementType)}`;
    } else {
      text += `${type === 'f' ? 'f' : 'i'}:${nextNumber(type)}`;
    }
  }
  return text;
}

function formatSequenceAndQuality(record: Buffer, start: number, length: number): string {
  if (length === 0) return '*\t*';
  const qualityStart = start + ((length + 1) >> 1);
  const text = Buffer.allocUnsafe(2 * length + 1);
  for (let base = 0; base < length; base++) {
    text[base] = BASE_CODES[(record[start + (base >> 1)] >> (base & 1 ? 0 : 4)) & 0xf];
    text[length + 1 + base] = record[qualityStart + base] + PHRED_OFFSET;
  }
  text[length] = TAB;
  if (record[qualityStart] === NO_QUALITY) return `${text.toString('latin1', 0, length)}\t*`;
  return text.toString('latin1');
}

/** The line has no line ending, and holds one character per byte. */
export function formatSamLine(record: Buffer, { contigs }: BamHeader): string {
  const contigName = (index: number): string => (index < 0 ? '*' : contigs[index].name);
  const contig = record.readInt32LE(FIELD.contig);
  const mateContig = record.readInt32LE(FIELD.mateContig);
  const length = record.readInt32LE(FIELD.sequenceLength);
  const cigarStart = FIELD.name + record[FIELD.nameLength];
  const sequenceStart = cigarStart + 4 * record.readUInt16LE(FIELD.cigarCount);
  let cigar = '';
  for (let at = cigarStart; at < sequenceStart; at += 4) {
    cigar += `${record.readUInt32LE(at) >>> 4}${CIGAR_LETTERS[record[at] & 0xf]}`;
  }
  return (
    `${record.toString('latin1', FIELD.name, cigarStart - 1)}\t` +
    `${record.readUInt16LE(FIELD.flags)}\t${contigName(contig)}\t` +
    `${record.readInt32LE(FIELD.position) + 1}\t${record[FIELD.mappingQuality]}\t` +
    `${cigar || '*'}\t${mateContig === contig && contig >= 0 ? '=' : contigName(mateContig)}\t` +
    `${record.readInt32LE(FIELD.matePosition) + 1}\t${record.readInt32LE(FIELD.templateLength)}\t` +
    formatSequenceAndQuality(record, sequenceStart, length) +
    formatTags(record, sequenceStart + ((length + 1) >> 1) + length)
  );
}

/** SAM, unlike BAM, declares its contigs only in the header's text. */
export function formatSamHeader({ text, contigs }: BamHeader): string {
  if (/^@SQ\t/m.test(text)) return text;
  return text + contigs.map(({ name, length }) => `@SQ\tSN:${name}\tLN:${length}\n`).join('');
}
