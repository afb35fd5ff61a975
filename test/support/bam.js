// Writes BAM from the SAM specification, so that tests need no samtools and can cut blocks anywhere.
const zlib = require('node:zlib');

const CIGAR_LETTERS = 'MIDNSHP=X';
const BASE_LETTERS = '=ACMGRSVTWYHKDBN';
const END_OF_FILE = Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex');

function int32(...values) {
  return Buffer.from(Int32Array.from(values).buffer);
}

function cString(text) {
  return Buffer.from(`${text}\0`);
}

function encodeTag(tag) {
  const [prefix, value] = [tag.slice(0, 2) + tag[3], tag.slice(5)];
  if (tag[3] === 'A') return Buffer.from(prefix + value);
  if (tag[3] === 'Z') return cString(prefix + value);
  if (value >= 0 && value < 256) return Buffer.from([...Buffer.from(`${tag.slice(0, 2)}C`), value]);
  return Buffer.concat([Buffer.from(prefix), int32(Number(value))]);
}

function encodeBases(bases, qualities) {
  const packed = Buffer.alloc((bases.length + 1) >> 1);
  [...bases].forEach((base, at) => {
    packed[at >> 1] |= BASE_LETTERS.indexOf(base) << (at % 2 ? 0 : 4);
  });
  const scores =
    qualities === '*' ? Buffer.alloc(bases.length, 255) : Buffer.from(qualities).map((q) => q - 33);
  return Buffer.concat([packed, scores]);
}

function encodeRecord(line, contigIndex) {
  const [name, flags, contig, position, quality, cigar, mateContig, matePosition, span, ...rest] =
    line.split('\t');
  const bases = rest[0] === '*' ? '' : rest[0];
  const tags = rest.slice(2).map(encodeTag);
  const parsed = [...cigar.matchAll(/(\d+)(\D)/g)];
  let operations = Int32Array.from(
    parsed,
    ([, length, letter]) => (length << 4) | CIGAR_LETTERS.indexOf(letter),
  );
  if (operations.length > 0xffff) {
    tags.push(Buffer.from('CGBI'), int32(operations.length), Buffer.from(operations.buffer));
    const covered = parsed.reduce((sum, [, n, op]) => sum + ('MDN=X'.includes(op) ? +n : 0), 0);
    operations = Int32Array.of((bases.length << 4) | 4, (covered << 4) | 3);
  }
  const indexOf = (each) => contigIndex.get(each === '=' ? contig : each) ?? -1;
  const body = Buffer.concat([
    int32(indexOf(contig), position - 1, cString(name).length | (quality << 8)),
    int32(operations.length | (flags << 16), bases.length),
    int32(indexOf(mateContig), matePosition - 1, Number(span)),
    cString(name),
    Buffer.from(operations.buffer),
    encodeBases(bases, rest[1]),
    ...tags,
  ]);
  return Buffer.concat([int32(body.length), body]);
}

/** The uncompressed header and records of the BAM form of a SAM text. */
function encodeBam(sam) {
  const lines = sam.split('\n').filter(Boolean);
  const text = lines
    .filter((line) => line[0] === '@')
    .map((line) => `${line}\n`)
    .join('');
  const contigs = [...text.matchAll(/^@SQ\tSN:(\S+)\tLN:(\d+)/gm)];
  const contigIndex = new Map(contigs.map(([, name], at) => [name, at]));
  const header = Buffer.concat([
    Buffer.from('BAM\x01'),
    int32(Buffer.byteLength(text)),
    Buffer.from(text),
    int32(contigs.length),
    ...contigs.flatMap(([, name, length]) => [
      int32(cString(name).length),
      cString(name),
      int32(Number(length)),
    ]),
  ]);
  const records = lines.filter((line) => line[0] !== '@');
  return { header, records: records.map((line) => encodeRecord(line, contigIndex)) };
}

function bgzfBlock(bytes, level) {
  const member = zlib.gzipSync(bytes, { level });
  const block = Buffer.concat([END_OF_FILE.subarray(0, 18), member.subarray(10)]);
  block.writeUInt16LE(block.length - 1, 16);
  return block;
}

/** Cuts blocks every `blockSize` bytes, wherever that falls. */
function bgzip(bytes, { blockSize = 0xff00, level = 1 } = {}) {
  const blocks = [];
  for (let at = 0; at < bytes.length; at += blockSize) {
    blocks.push(bgzfBlock(bytes.subarray(at, at + blockSize), level));
  }
  return Buffer.concat([...blocks, END_OF_FILE]);
}

function samToBam(sam, options) {
  const { header, records } = encodeBam(sam);
  return bgzip(Buffer.concat([header, ...records]), options);
}

module.exports = { END_OF_FILE, bgzip, encodeBam, samToBam };
