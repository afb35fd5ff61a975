const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { countReads } = require('../../dist/lib/index.js');
const { samToBam } = require('../support/bam.js');
const { inShell } = require('../support/cli.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, scratchPath, writeScratch } = require('../support/scratch.js');
const {
  ANNOTATION,
  countContent,
  countsOf,
  pair,
  repeat,
  safText,
  samText,
} = require('../support/small-inputs.js');

function writeLines(count, lineAt, ending = '') {
  const file = scratchPath();
  const descriptor = fs.openSync(file, 'w');
  for (let first = 0; first < count; first += 50_000) {
    let text = '';
    for (let at = first; at < Math.min(count, first + 50_000); at++) text += lineAt(at);
    fs.writeSync(descriptor, text);
  }
  fs.writeSync(descriptor, ending);
  fs.closeSync(descriptor);
  return file;
}

t.test('2 million contigs', async (t) => {
  const records = samText(['a 0 c1999999 5 30 5M', 'b 0 c7 5 30 5M'], { contigs: [] });
  const reads = writeLines(2e6, (at) => `@SQ\tSN:c${at}\tLN:99\n`, records);
  const annotation = writeLines(2e6, (at) => `g${at % 1000}\tc${at}\t1\t50\t+\n`);
  const { matrix, summary } = await countReads({ files: [reads], annotation });
  t.strictSame([matrix.get('g999', 0), matrix.get('g7', 0), summary[0].assigned], [1, 1, 2]);
});

t.test('5 million features', async (t) => {
  const annotation = writeLines(
    5e6,
    (at) => `g${at >> 6}\tchr1\t${at * 10 + 1}\t${at * 10 + 5}\t+\n`,
  );
  const { matrix, summary } = await countContent(samText(['a 0 chr1 49999991 30 3M']), {
    annotation,
    perFeature: true,
  });
  t.strictSame([matrix.geneIds.length, matrix.get(5e6 - 1, 0), summary[0].assigned], [5e6, 1, 1]);
});

t.test('positions past 2^31 and 2^32', async (t) => {
  const annotation = writeScratch(
    safText([
      'low chr1 100 200 +',
      'mid chr1 2147483600 2147483700 +',
      'high chr1 4294967396 4294967496 +',
    ]),
  );
  const records = [
    ...pair('a', 2147483640, 2147483660),
    ...pair('b', 4294967406, 4294967416, { cigars: ['5M9N5M', '5M'] }),
  ];
  const result = await countContent(samText(records), { annotation, junctions: true });
  t.strictSame(countsOf(result), { low: 0, mid: 1, high: 1 });
  t.match([...result.junctions], [{ left: 4294967410, right: 4294967420, genes: ['high'] }]);
  const reporting = countContent(samText(records), {
    annotation,
    readReport: 'BAM',
    readReportDir: scratchFolder(),
  });
  await assertRefused(t, reporting, 'LIMIT_EXCEEDED', /BAM cannot hold/);
});

t.test('1,000 files with reports, under a low limit on open files', async (t) => {
  const cwd = scratchFolder();
  const files = repeat(1000, (at) => `${at}.bam`);
  const contents = [1, 2, 3].map((reads) =>
    samToBam(samText(repeat(reads, () => 'r 0 chr1 110 30 20M'))),
  );
  files.forEach((file, at) => fs.writeFileSync(path.join(cwd, file), contents[at % 3]));
  const run = inShell(
    'ulimit -n 128; tallyseq count --quiet -T 32 -R CORE -o out -a "$@"',
    [ANNOTATION, ...files],
    { cwd },
  );
  t.match(run, { status: 0, stderr: /^$/ });
  const counts = fs.readFileSync(path.join(cwd, 'out'), 'utf8').split('\n')[2].split('\t').slice(6);
  t.strictSame(
    counts,
    repeat(1000, (at) => String(1 + (at % 3))),
  );
  t.equal(fs.readdirSync(cwd).length, 2002);
});

t.test('mates that are all far apart spill to disk, and are all found', async (t) => {
  const PAIRS = 200_000;
  const lineAt = (at) =>
    samText([pair(`read${at % PAIRS}`, 360, 450)[Math.floor(at / PAIRS)]], {
      contigs: at === 0 ? ['chr1'] : [],
    });
  const files = [writeLines(2 * PAIRS, lineAt)];
  const tmpDir = scratchFolder();
  const result = await countReads({ files, annotation: ANNOTATION, maxMemory: 2 ** 20, tmpDir });
  // Alone, the first mate would be ambiguous between A and B.
  t.match(result.summary[0], { total: PAIRS, assigned: PAIRS });
  t.strictSame(fs.readdirSync(tmpDir), []);
  const full = inShell(
    'ulimit -f 100; tallyseq count --max-memory 1M -a "$1" -o out "$2"',
    [ANNOTATION, ...files],
    { cwd: tmpDir },
  );
  t.match(full, { status: 1, stderr: /cannot write a temporary file.*--tmpDir/ });
  t.strictSame(fs.readdirSync(tmpDir), []);
});

t.test('limits on address space and open files change no count', async (t) => {
  const PAIRS = 30_000;
  const mates = [0, 1].flatMap((end) => repeat(PAIRS, (at) => pair(`read${at}`, 360, 450)[end]));
  const file = writeScratch(samToBam(samText(mates)));
  for (const limits of ['-v 1500000', '-v 4000000', '-n 64', '-n 64 -v 1500000']) {
    // glibc allows eight arenas for each core, so this is how a large machine behaves.
    const { status, stdout, stderr } = inShell(
      `ulimit ${limits}; export MALLOC_ARENA_MAX=512;` +
        'tallyseq count --quiet -T 64 --max-memory 1M -s auto -R CORE -o - -a "$@"',
      [ANNOTATION, ...repeat(10, () => file)],
      { cwd: scratchFolder() },
    );
    t.match(
      { status, stdout },
      { status: 0, stdout: `${`\t${PAIRS}`.repeat(10)}\n` },
      stderr || limits,
    );
  }
});
