const { once } = require('node:events');
const fs = require('node:fs');
const { isDeepStrictEqual } = require('node:util');
const { Worker } = require('node:worker_threads');
const t = require('tap');

const { rowLengths } = require('../../dist/lib/annotation/lengths.js');
const { readAnnotation } = require('../../dist/lib/annotation/read-annotation.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchPath } = require('../support/scratch.js');
const { gff } = require('./fixtures.js');

t.setTimeout(600_000);

function writeLines(count, lineAt) {
  const file = scratchPath();
  for (let from = 0; from < count; from += 10_000) {
    const length = Math.min(10_000, count - from);
    fs.appendFileSync(file, Array.from({ length }, (_, n) => lineAt(from + n)).join(''));
  }
  return file;
}

// About 80 MB, so that worker threads get a share.
const LINES = 300_000;
const PADDING = 'x'.repeat(200);
const place = (n) => ({ contig: `c${n >> 14}`, start: n + 1, end: n + 50 });
const gtfLine = (n) =>
  gff(`gene_id "G${(n >> 3) % 30_000}"; name "N${n % 7}"; note "${PADDING}";`, {
    ...place(n),
    type: n % 4 ? 'exon' : 'CDS',
  });
const gtf = writeLines(LINES, (n) => (n % 100_000 === 99_996 ? 'stray\n' : gtfLine(n)));

t.test('threads change nothing', async (t) => {
  const options = { extraAttributes: ['name'] };
  const serial = await readAnnotation(gtf, options);
  t.equal(serial.features.start.length, (LINES * 3) / 4);
  t.equal(serial.geneIds.length, 30_000);
  t.match(serial.warnings, [{ message: /3 lines.*line 99997/ }]);
  const atOnce = await Promise.all(
    [2, 8].map((threads) => readAnnotation(gtf, { ...options, threads })),
  );
  for (const parallel of atOnce) t.ok(isDeepStrictEqual(parallel, serial));
});

t.test('Parent links reach across the ranges of threads', async (t) => {
  const half = LINES / 2;
  const file = writeLines(LINES, (n) =>
    n < half
      ? gff(`Parent=g${n >> 1};note=${PADDING}`, place(n))
      : gff(`ID=g${n - half};note=${PADDING}`, { type: 'gene' }),
  );
  const parallel = await readAnnotation(file, { threads: 3 });
  t.ok(parallel.features.gene.every((gene, row) => parallel.geneIds[gene] === `g${row >> 1}`));
  t.match(parallel.warnings[1].message, /left out 75,000 genes .*'g75000'/);
  t.ok(isDeepStrictEqual(parallel, await readAnnotation(file)));
});

t.test('the first fault is reported, with the same line on any number of threads', async (t) => {
  const file = writeLines(LINES, (n) =>
    n >= 250_000 && n % 9999 === 0 ? gff('gene_id "X";', { start: 99 }) : gtfLine(n),
  );
  for (const threads of [1, 4]) {
    await assertRefused(t, readAnnotation(file, { threads }), 'INPUT_INVALID', /line 259975: /);
  }
});

t.test('the event loop runs during a read, and can abort it', async (t) => {
  for (const threads of [1, 2]) {
    const controller = new AbortController();
    setImmediate(() => controller.abort());
    await assertRefused(
      t,
      readAnnotation(gtf, { threads, signal: controller.signal }),
      'ABORTED',
      /aborted/,
    );
  }
});

t.test('it works inside a worker thread', async (t) => {
  const worker = new Worker(
    `const { parentPort, workerData: [module, file] } = require('node:worker_threads');
     require(module).readAnnotation(file, { threads: 2 }).then((result) => parentPort.postMessage(result));`,
    {
      eval: true,
      workerData: [require.resolve('../../dist/lib/annotation/read-annotation.js'), gtf],
    },
  );
  const [annotation] = await once(worker, 'message');
  t.ok(isDeepStrictEqual(annotation, await readAnnotation(gtf)));
});

t.test('5 million features on 2 million contigs, with positions past 2^32', async (t) => {
  const count = 5_000_000;
  const file = writeLines(
    count,
    (n) => `g${n >> 2}\tc${n % 2_000_000}\t${n * 1000 + 1}\t${n * 1000 + 9}\t-\n`,
  );
  const annotation = await readAnnotation(file, { threads: 2 });
  const { start, contig } = annotation.features;
  t.strictSame(
    [start.length, annotation.contigNames.length, annotation.geneIds.length],
    [count, 2_000_000, count / 4],
  );
  t.ok(start.every((position, n) => position === n * 1000 + 1 && contig[n] === n % 2_000_000));
  t.ok(rowLengths(annotation, 'gene').every((length) => length === 36));
});
