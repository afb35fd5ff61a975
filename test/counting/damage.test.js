const zlib = require('node:zlib');
const t = require('tap');
const { countReads, readAnnotation } = require('../../dist/lib/index.js');
const { END_OF_FILE, bgzip, encodeBam, samToBam } = require('../support/bam.js');
const { seededRandom } = require('../support/random.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, scratchPath, writeScratch } = require('../support/scratch.js');
const {
  ANNOTATION,
  countContent,
  countsOf,
  pair,
  repeat,
  samText,
  warningCodes,
} = require('../support/small-inputs.js');

const tags = ['NH:i:1', 'NH:i:1'];
const sam = samText(repeat(20, (at) => pair(`read${at}`, 110 + at, 150, { tags }))).replaceAll(
  '\t*\t*\t',
  `\t${'ACGT'.repeat(5)}\t${'I'.repeat(20)}\t`,
);
const bam = samToBam(sam, { blockSize: 1000 });
const INTACT = { A: 20, B: 0, C: 0 };

/** The counts, or undefined if the file is refused with a message that names it. */
async function outcomeOf(content, annotation) {
  const file = writeScratch(content);
  try {
    return await countReads({ files: [file], annotation, threads: 1 });
  } catch (error) {
    if (/^(INPUT_|LIMIT_)/.test(error.code) && error.message.startsWith(`${file}: `))
      return undefined;
    throw error;
  }
}

t.test('a BAM cut at any byte is refused', async (t) => {
  const annotation = await readAnnotation(ANNOTATION);
  t.strictSame(countsOf(await outcomeOf(bam, annotation)), INTACT);
  const accepted = [];
  for (let size = 0; size < bam.length; size++) {
    if (await outcomeOf(bam.subarray(0, size), annotation)) accepted.push(size);
  }
  t.strictSame(accepted, []);
});

t.test('none of 1,000 flipped bits changes a count', async (t) => {
  const annotation = await readAnnotation(ANNOTATION);
  const random = seededRandom(1);
  const survivors = [];
  for (let flip = 0; flip < 1000; flip++) {
    const damaged = Buffer.from(bam);
    damaged[random.between(0, bam.length - 1)] ^= 1 << random.between(0, 7);
    const result = await outcomeOf(damaged, annotation);
    if (result) survivors.push(countsOf(result));
  }
  t.ok(survivors.length < 100, 'only the unused bytes of block headers may change');
  t.strictSame(survivors, Array(survivors.length).fill(INTACT));
});

t.test('a SAM cut within a line is refused, unless only its line break is gone', async (t) => {
  const annotation = await readAnnotation(ANNOTATION);
  const accepted = [];
  for (let size = sam.lastIndexOf('read19') + 1; size < sam.length; size++) {
    const result = await outcomeOf(sam.slice(0, size), annotation);
    if (result) accepted.push([size, countsOf(result), warningCodes(result).at(-1)]);
  }
  t.strictSame(accepted, [[sam.length - 1, INTACT, 'MISSING_END_MARKER']]);
});

t.test('--ignore-missing-eof forgives the missing block, and nothing else', async (t) => {
  const unmarked = bam.subarray(0, -END_OF_FILE.length);
  await assertRefused(
    t,
    countContent(unmarked),
    'INPUT_DAMAGED',
    /ends at byte \d+ without.*--ignore-missing-eof/,
  );
  const forgiving = { ignoreMissingEof: true };
  const result = await countContent(unmarked, forgiving);
  t.strictSame(countsOf(result), INTACT);
  t.ok(warningCodes(result).includes('MISSING_END_MARKER'));
  await assertRefused(
    t,
    countContent(unmarked.subarray(0, -5), forgiving),
    'INPUT_DAMAGED',
    /within the compressed block at byte \d+/,
  );
  const firstBlock = bam.subarray(0, bam.readUInt16LE(16) + 1);
  await assertRefused(
    t,
    countContent(firstBlock, forgiving),
    'INPUT_DAMAGED',
    /record \d+: the file ends within it/,
  );
});

t.test('SAM as people save it gives the same counts', async (t) => {
  const forms = [
    sam.replaceAll('\n', '\r\n'),
    `\ufeff${sam}`,
    `\n${sam.replaceAll('\n', '\n\n')}`,
    sam.replaceAll('NH:i:1\n', 'NH:i:1\t\n'),
    sam.replaceAll('\n', ' \n  \n'),
    Buffer.concat([sam.slice(0, 500), sam.slice(500)].map((part) => zlib.gzipSync(part))),
    bgzip(Buffer.from(sam), { blockSize: 77 }),
  ];
  for (const form of forms) t.strictSame(countsOf(await countContent(form)), INTACT);
});

t.test('each kind of bad input gets its cause and its place', async (t) => {
  const lines = sam.split('\n');
  const withField = (column, value) => {
    const fields = lines[4].split('\t').with(column, value);
    return lines.with(4, fields.join('\t')).join('\n');
  };
  const fastq = '@SRR1.1 length=4\nACGT\n+\nIIII\n';
  const wrongChecksum = zlib.gzipSync(sam);
  wrongChecksum[wrongChecksum.length - 6] ^= 1;
  const refusals = [
    ['', 'INPUT_INVALID', /it is empty/],
    [fastq, 'INPUT_INVALID', /FASTQ.*Align them/],
    [zlib.gzipSync(fastq), 'INPUT_INVALID', /FASTQ/],
    ['>chr1\nACGT\n', 'INPUT_INVALID', /FASTA/],
    [lines.slice(2).join('\n'), 'INPUT_INVALID', /SAM without a header.*samtools view -h/],
    [Buffer.from(`\ufeff${sam}`, 'utf16le'), 'INPUT_INVALID', /UTF-16/],
    [sam.replaceAll('\n', '\r'), 'INPUT_INVALID', /carriage return alone/],
    [zlib.gzipSync(bam), 'INPUT_INVALID', /compressed twice/],
    [sam + sam, 'INPUT_INVALID', /line 43: a header line/],
    [wrongChecksum, 'INPUT_DAMAGED', /gzip data are invalid near byte \d+/],
    [Buffer.concat([bam, bam]), 'INPUT_DAMAGED', /record 41/],
    [withField(1, 'x'), 'INPUT_DAMAGED', /line 5: its flag 'x'/],
    [withField(2, 'chr9'), 'INPUT_INVALID', /line 5: its contig 'chr9' has no @SQ/],
    [withField(3, '-4'), 'INPUT_DAMAGED', /line 5: its position '-4'/],
    [withField(4, '256'), 'INPUT_DAMAGED', /line 5: its mapping quality/],
    [withField(5, '20Q'), 'INPUT_DAMAGED', /line 5: its CIGAR '20Q'/],
    [withField(5, '99999999999M'), 'INPUT_DAMAGED', /line 5: its CIGAR/],
    [withField(10, 'II'), 'INPUT_DAMAGED', /line 5: it has 20 bases but 2 qualities/],
    [withField(11, 'NH:i:many'), 'INPUT_DAMAGED', /line 5: its NH tag/],
    [samToBam(withField(5, '21M')), 'INPUT_DAMAGED', /record 3: its CIGAR covers 21 bases/],
  ];
  for (const [content, code, pattern] of refusals)
    await assertRefused(t, countContent(content), code, pattern);
  t.ok(warningCodes(await countContent(withField(5, '21M'))).includes('CIGAR_LENGTH_MISMATCH'));
});

t.test('compression bombs meet the limits', async (t) => {
  const endless = (start) =>
    Buffer.concat([
      zlib.gzipSync(start),
      ...Array(300).fill(zlib.gzipSync(Buffer.alloc(1 << 20, 'A'))),
    ]);
  await assertRefused(
    t,
    countContent(endless(sam)),
    'LIMIT_EXCEEDED',
    /line 43: it is larger than the limit of 128 MiB/,
  );
  await assertRefused(
    t,
    countContent(endless('@CO\t')),
    'LIMIT_EXCEEDED',
    /header is larger than the limit of 256 MiB/,
  );
  const { header } = encodeBam(sam);
  header.writeInt32LE(2 ** 30, 4);
  await assertRefused(t, countContent(bgzip(header)), 'LIMIT_EXCEEDED', /header/);
});

t.test('paths are checked before anything is read', async (t) => {
  const annotation = writeScratch('not an annotation\n');
  const good = writeScratch(bam);
  const count = (options) => countReads({ files: [good], annotation, ...options });
  await assertRefused(
    t,
    count({ files: [good, scratchPath('absent.bam')] }),
    'INPUT_UNREADABLE',
    /absent.bam: there is no such file/,
  );
  await assertRefused(t, count({ files: [scratchFolder()] }), 'INPUT_UNREADABLE', /it is a folder/);
  await assertRefused(
    t,
    count({ junctions: true, genome: scratchPath() }),
    'INPUT_UNREADABLE',
    /no such file/,
  );
  await assertRefused(t, count({ tmpDir: scratchPath() }), 'OUTPUT_FAILED', /--tmpDir/);
  await assertRefused(
    t,
    count({ readReport: 'CORE', readReportDir: scratchPath() }),
    'OUTPUT_FAILED',
    /folder does not exist/,
  );
});
