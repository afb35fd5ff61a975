const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { Worker } = require('node:worker_threads');
const t = require('tap');
const tallyseq = require('../../dist/lib/index.js');
const { samToBam } = require('../support/bam.js');
const { until } = require('../support/cli.js');
const { randomSam } = require('../support/random-alignments.js');
const { randomFeatures, toGtf } = require('../support/random-annotation.js');
const { seededRandom } = require('../support/random.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, scratchPath, writeScratch } = require('../support/scratch.js');
const { ANNOTATION, countRecords, pair, samText } = require('../support/small-inputs.js');

const { countReads, countReadsTogether, readAnnotation, writeCounts } = tallyseq;
const LIBRARY = require.resolve('../../dist/lib/index.js');

const random = seededRandom(7);
const contigs = ['chr1', 'chr2'];
const annotation = writeScratch(toGtf(randomFeatures(random, contigs)));
const files = [true, false].map((paired) =>
  writeScratch(
    samToBam(randomSam(random, { contigs, paired, templates: 8000, order: 'none' }), { level: 0 }),
  ),
);
const numbersOf = ({ matrix, summary, junctions }) => ({
  counts: matrix.toArray(),
  summary,
  junctions: [...(junctions ?? [])],
});

function stalledPipe() {
  const pipe = scratchPath();
  execFileSync('mkfifo', [pipe]);
  return pipe;
}

t.test('the result has the matrix, the summary and the warnings', async (t) => {
  const file = writeScratch(
    samText([...pair('a', 110, 150), ...pair('b', 450, 470), ...pair('c', 600, 700)]),
  );
  const result = await countReads({
    files: [file, file],
    sampleNames: ['x', 'y'],
    annotation: ANNOTATION,
  });
  const { matrix, summary, warnings } = result;
  t.strictSame(matrix.geneIds, ['A', 'B', 'C']);
  t.strictSame(matrix.sampleNames, ['x', 'y']);
  t.strictSame([...matrix.lengths], [202, 151, 101]);
  t.strictSame(matrix.values.shape, [3, 2]);
  t.strictSame([...matrix.column('y')], [1, 1, 0]);
  t.match(summary[1], {
    sample: 'y',
    file,
    layout: 'paired',
    unit: 'fragments',
    total: 3,
    assigned: 2,
  });
  t.equal(summary[1].statuses.Unassigned_NoFeatures, 1);
  t.match(warnings[0], { code: 'PAIRED_END_DETECTED', level: 'notice', file });
});

t.test('it loads by import, with the same exports', async (t) => {
  const imported = await import(LIBRARY);
  for (const [name, value] of Object.entries(tallyseq)) t.equal(imported[name], value, name);
});

t.test(
  'the thread count, reuse of the annotation and other running calls change nothing',
  async (t) => {
    const options = {
      files,
      multiMapping: true,
      multiOverlap: true,
      fraction: true,
      junctions: true,
    };
    const expected = numbersOf(await countReads({ ...options, annotation, threads: 1 }));
    t.ok(expected.summary[0].assigned > 1000);
    const parsed = await readAnnotation(annotation);
    const runs = [2, 3, 5, 8, 16, 64].map((threads) =>
      countReads({ ...options, annotation: parsed, threads }),
    );
    for (const result of await Promise.all(runs)) t.strictSame(numbersOf(result), expected);
  },
);

t.test('countings filled together equal their separate runs', async (t) => {
  const shared = { files, annotation, multiMapping: true };
  const countings = [
    {},
    { perFeature: true, multiOverlap: true },
    { geneAttribute: 'gene_biotype', strand: 2, multiMapping: false },
    { paired: true, junctions: true, requireBothEnds: true },
    { mode: 'intersection-strict', strand: 1 },
    { annotation: ANNOTATION, strand: 'auto', donotsort: true },
  ];
  const together = await countReadsTogether({ ...shared, countings });
  for (const [at, counting] of countings.entries()) {
    t.strictSame(numbersOf(together[at]), numbersOf(await countReads({ ...shared, ...counting })));
  }
  const misplaced = countReadsTogether({ ...shared, countings: [{ threads: 2 }] });
  await assertRefused(t, misplaced, 'INVALID_OPTION', /no option 'threads'/);
});

t.test('options that are changed during a call take no effect', async (t) => {
  const options = { files: [...files], annotation };
  const expected = numbersOf(await countReads(options));
  const counted = countReads(options);
  options.files.reverse().pop();
  Object.assign(options, { perFeature: true, strand: 2 });
  t.strictSame(numbersOf(await counted), expected);
});

t.test('it runs in worker threads, on an annotation posted to them', async (t) => {
  const source = `
    const { parentPort, workerData } = require('node:worker_threads');
    require(workerData.library).countReads(workerData.options)
      .then(({ matrix }) => parentPort.postMessage(matrix.toArray()));`;
  const options = { files, annotation: await readAnnotation(annotation) };
  const workers = [1, 2].map(
    () => new Worker(source, { eval: true, workerData: { library: LIBRARY, options } }),
  );
  const answers = await Promise.all(workers.map((worker) => once(worker, 'message')));
  const { matrix } = await countReads(options);
  for (const [counts] of answers) t.strictSame(counts, matrix.toArray());
});

t.test('progress ends at the totals, and an error in the callback stops the count', async (t) => {
  const seen = [];
  await countReads({ files, annotation, onProgress: (progress) => seen.push(progress) });
  const totalBytes = files.reduce((sum, file) => sum + fs.statSync(file).size, 0);
  t.match(seen.at(-1), { bytesRead: totalBytes, totalBytes, filesDone: 2, totalFiles: 2 });
  const onProgress = () => {
    throw new Error('from the callback');
  };
  await t.rejects(
    countReads({ files: [stalledPipe()], annotation, onProgress }),
    /from the callback/,
  );
});

t.test('the event loop stays free, and an abort leaves nothing behind', async (t) => {
  const readReportDir = scratchFolder();
  const controller = new AbortController();
  const options = { annotation, readReport: 'BAM', readReportDir, signal: controller.signal };
  const counting = countReads({ ...options, files: [files[0], stalledPipe()] });
  await until(() => fs.readdirSync(readReportDir).length === 2);
  controller.abort('enough');
  await t.rejects(counting, { name: 'AbortError', code: 'ABORTED', cause: 'enough' });
  t.strictSame(fs.readdirSync(readReportDir), []);
  await t.rejects(countReads({ ...options, files }), { code: 'ABORTED' });
});

t.test('a terminated worker thread leaves nothing behind', async (t) => {
  const readReportDir = scratchFolder();
  const options = {
    files: [files[0], stalledPipe()],
    annotation,
    readReport: 'SAM',
    readReportDir,
  };
  const source = `
    const { workerData } = require('node:worker_threads');
    require(workerData.library).countReads(workerData.options);`;
  const worker = new Worker(source, { eval: true, workerData: { library: LIBRARY, options } });
  const sizes = () =>
    fs.readdirSync(readReportDir).map((name) => fs.statSync(path.join(readReportDir, name)).size);
  await until(() => sizes().some((size) => size > 0));
  await worker.terminate();
  t.strictSame(fs.readdirSync(readReportDir), []);
});

t.test('bad options are refused by name', async (t) => {
  const parsed = await readAnnotation(annotation);
  const refusals = [
    [{ multimapping: true }, /no option 'multimapping'/],
    [
      { minMappingQuality: '10' },
      /-Q \(minMappingQuality\) must be a whole number from 0 to 255, not '10'/,
    ],
    [{ fracOverlap: NaN }, /--fracOverlap must be a number from 0 to 1/],
    [{ strand: [0, 1] }, /2 values for 1 files/],
    [{ files: 'a.bam' }, /files must list/],
    [{ files: ['-', '-'] }, /only once/],
    [{ sampleNames: [] }, /sampleNames/],
    [{ annotation: undefined }, /-a \(annotation\) is missing/],
    [{ annotation: parsed, geneAttribute: 'x' }, /already parsed/],
    [{ annotation: { ...parsed, geneIds: [] } }, /out of range/],
    [{ splitOnly: true, nonSplitOnly: true }, /exclude each other/],
    [{ mode: 'union', minOverlap: 5 }, /--minOverlap has no meaning/],
    [{ checkFragmentLength: true, minFragmentLength: 700 }, /every pair/],
  ];
  for (const [options, pattern] of refusals) {
    await assertRefused(t, countRecords([], options), 'INVALID_OPTION', pattern);
  }
  await assertRefused(
    t,
    readAnnotation(annotation, { featureType: 'CDS' }),
    'INVALID_OPTION',
    /no option 'featureType'/,
  );
  await assertRefused(t, countReads(), 'INVALID_OPTION', /must be an object/);
});

t.test('writeCounts keeps names within their cell, and never replaces an input', async (t) => {
  const result = await countRecords(['a 0 chr1 110 30 20M'], { sampleNames: ['a\tb\nc'] });
  const table = scratchPath();
  await writeCounts(result, table, { command: ['two\nlines'] });
  const lines = fs.readFileSync(table, 'utf8').split('\n');
  t.match(lines[0], /^# Program:tallyseq v\S+; Command:"two\\nlines" $/);
  t.equal(lines[1], 'Geneid\tChr\tStart\tEnd\tStrand\tLength\ta b c');
  await assertRefused(
    t,
    writeCounts(result, ANNOTATION),
    'INVALID_OPTION',
    /would overwrite the input/,
  );
});
