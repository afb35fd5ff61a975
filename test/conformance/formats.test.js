// Formats that samtools writes or has to read.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const t = require('tap');
const { countReads } = require('../../dist/lib/index.js');
const { inShell } = require('../support/cli.js');
const { CONTIG_LENGTH, randomSam } = require('../support/random-alignments.js');
const { randomFeatures, toGtf } = require('../support/random-annotation.js');
const { seededRandom } = require('../support/random.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, scratchPath, writeScratch } = require('../support/scratch.js');
const { ANNOTATION, countsOf, samText } = require('../support/small-inputs.js');

const random = seededRandom(1);
const contigs = ['chr1', 'chr2'];
const annotation = writeScratch(toGtf(randomFeatures(random, contigs)));
const genome = writeScratch(
  contigs.map((name) => `>${name}\n${'ACGT'.repeat(CONTIG_LENGTH / 4)}\n`).join(''),
);
const style = { contigs, paired: true, templates: 3000, order: 'position', tidy: true };
const sam = writeScratch(randomSam(random, { ...style, readGroups: ['a', 'b'] }));
const options = {
  annotation,
  multiMapping: true,
  junctions: true,
  byReadGroup: true,
  fracOverlap: 0.2,
};

function samtools(...words) {
  return execFileSync('samtools', words, { encoding: 'utf8', maxBuffer: 1 << 28, stdio: 'pipe' });
}

function convert(source, ...flags) {
  const file = scratchPath();
  samtools('view', '--no-PG', ...flags, '-o', file, source);
  return file;
}

async function numbersOf(file, more) {
  const { matrix, summary, junctions } = await countReads({ ...options, ...more, files: [file] });
  return {
    counts: matrix.toArray(),
    statuses: summary.map(({ statuses }) => statuses),
    junctions: [...junctions],
  };
}

const crams = ['2.1', '3.0', '3.1'].map((version) =>
  convert(sam, '-O', `cram,version=${version}`, '-T', genome),
);
for (const file of [genome, `${genome}.fai`]) fs.rmSync(file);

t.test('BAM, bgzipped SAM and CRAM without its reference equal SAM', async (t) => {
  const expected = await numbersOf(sam);
  t.ok(expected.statuses[0].Assigned > 100);
  for (const file of [
    convert(sam, '-b'),
    convert(sam, '-u'),
    convert(sam, '-h', '-O', 'sam.gz'),
    ...crams,
  ]) {
    for (const threads of [1, 3]) t.strictSame(await numbersOf(file, { threads }), expected);
  }
});

t.test('CRAM is read from a pipe', async (t) => {
  const script = 'tallyseq count --quiet -a "$1" -o - <(cat "$2") | tail -n +3';
  const [fromCram, fromSam] = [crams[1], sam].map(
    (file) => inShell(script, [annotation, file]).stdout,
  );
  t.match(fromSam, /\t[1-9]\d*\n/);
  t.equal(fromCram, fromSam);
});

t.test('a cut CRAM is refused, and one that lacks only its end marker is not', async (t) => {
  const bytes = fs.readFileSync(crams[1]);
  const END_MARKER_SIZE = 38;
  const unmarked = writeScratch(bytes.subarray(0, -END_MARKER_SIZE));
  await assertRefused(t, numbersOf(unmarked), 'INPUT_DAMAGED', /--ignore-missing-eof/);
  t.strictSame(await numbersOf(unmarked, { ignoreMissingEof: true }), await numbersOf(sam));
  const cut = numbersOf(writeScratch(bytes.subarray(0, bytes.length / 2)), {
    ignoreMissingEof: true,
  });
  await assertRefused(t, cut, 'INPUT_DAMAGED', /container at byte \d+.*truncated/);
});

t.test('reports hold the same records in either format, from either format', async (t) => {
  const reports = [];
  for (const file of [sam, convert(sam, '-b')]) {
    for (const readReport of ['SAM', 'BAM']) {
      const readReportDir = scratchFolder();
      const result = await countReads({ annotation, files: [file], readReport, readReportDir });
      reports.push(
        samtools('view', '-h', '--no-PG', result.readReports[0]).split('\n').sort().join('\n'),
      );
    }
  }
  t.match(reports[0], /XS:Z:Assigned\tXN:i:1\tXT:Z:/);
  t.equal(new Set(reports).size, 1);
});

t.test('a CIGAR of 70,000 operations is read from the CG tag that samtools writes', async (t) => {
  const cigar = `${'1M1I'.repeat(35_000)}100N1M`;
  const text = samText([`long 0 chr1 1 30 ${cigar}`]).replace(
    /\*\t\*\n/,
    `${'A'.repeat(70_001)}\t*\n`,
  );
  const genes = writeScratch('near\tchr1\t35050\t35060\t+\nfar\tchr1\t35101\t35110\t+\n');
  const long = writeScratch(text);
  for (const file of [long, convert(long, '-b'), convert(long, '-O', 'cram,no_ref')]) {
    const result = await countReads({ annotation: genes, files: [file], longReads: true });
    t.strictSame(countsOf(result), { near: 0, far: 1 });
  }
  const reporting = { annotation: ANNOTATION, readReport: 'BAM', readReportDir: scratchFolder() };
  const { readReports } = await countReads({ ...reporting, files: [long] });
  t.equal(samtools('view', readReports[0]).split('\t')[5], cigar);
});
