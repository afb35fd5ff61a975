const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { gunzipSync } = require('node:zlib');
const t = require('tap');
const { readBam } = require('../../dist/bench/bam/files.js');
const { Cache } = require('../../dist/bench/harness/cache.js');
const { DerivedInputs } = require('../../dist/bench/harness/derived-inputs.js');
const { inflateFloorCommand, measure } = require('../../dist/bench/harness/measure.js');
const { generateWorkload } = require('../../dist/bench/harness/workload.js');

const MAIN = require.resolve('../../dist/bench/main.js');
const SCALE = 0.004;
const root = t.testdir();
const made = [];
const cache = new Cache(root, (name) => made.push(name));
const workload = generateWorkload(cache, SCALE, 1);

async function countRecords(...files) {
  let count = 0;
  for (const file of files) for await (const { records } of readBam(file)) count += records.length;
  return count;
}

function bench(args, env = process.env) {
  const shared = ['--cache', root, '--scale', String(SCALE), '--repeats', '1'];
  // Without tap's loader, which would slow every process that the benchmark starts.
  const command = ['-u', 'NODE_OPTIONS', process.execPath, MAIN, ...shared, ...args];
  return spawnSync('/usr/bin/env', command, { encoding: 'utf8', env });
}

t.test('a workload is made once, and its layouts are recognised', async (t) => {
  const { bams } = await workload;
  t.same(await generateWorkload(cache, SCALE, 1), await workload);
  t.same(made, ['workload']);
  t.same(
    bams.map(({ layout }) => layout),
    bams.map(({ name }) => name),
  );
});

t.test('derived inputs are the share of the workload that they claim', async (t) => {
  const { annotation, bams } = await workload;
  const derived = new DerivedInputs(cache);
  const all = await countRecords(bams[0].path);
  const tenth = await countRecords(await derived.tenthOfReads(bams[0].path));
  const small = await derived.smallBams(bams[0].path);
  t.equal(small.length, 96);
  for (const count of [tenth, await countRecords(...small)])
    t.ok(Math.abs(count / all - 0.1) < 0.01);

  const genesIn = (file) => fs.readFileSync(file, 'utf8').match(/\tgene\t/g).length;
  const gzipped = await derived.gzippedAnnotation(annotation);
  t.equal(genesIn(await derived.tenthOfAnnotation(gzipped)), genesIn(annotation) / 10);
});

t.test('the floor inflates every byte and verifies checksums', async (t) => {
  const bytes = fs.readFileSync((await workload).bams[0].path);
  const folder = t.testdir({ 'intact.bam': bytes });
  const [floor, intact] = inflateFloorCommand(path.join(folder, 'intact.bam'));
  t.equal(Number(spawnSync(floor, [intact]).stdout), gunzipSync(bytes).length);

  const firstChecksum = bytes.readUInt16LE(16) + 1 - 8;
  bytes[firstChecksum] ^= 1;
  fs.writeFileSync(path.join(folder, 'damaged.bam'), bytes);
  t.throws(() => measure(inflateFloorCommand('damaged.bam'), folder), /not an intact BGZF file/);
});

t.test("peak memory is the child's own", async (t) => {
  const folder = t.testdir();
  const peakOf = (...command) => measure(command, folder).cost.peakBytes;
  t.ok(peakOf(process.execPath, '-e', 'Buffer.alloc(200e6, 1)') > 200e6);
  t.ok(peakOf('true') < 20e6);
});

t.test('without featureCounts it says what to install', async (t) => {
  const { status, stderr } = bench([], { PATH: '' });
  t.equal(status, 1);
  t.match(stderr, 'apt-get install subread');
});

const skip = spawnSync('featureCounts', ['-v']).error && 'featureCounts is not installed';
t.test('molecules are timed against reads', { skip }, async (t) => {
  const { status, stdout, stderr } = bench(['--cases', 'molecules-T2']);
  t.equal(status, 0, 'it succeeds', { stderr });
  t.match(stdout, /molecules-T2: speed against counting reads/);
});

t.test('a run reports, saves and draws its cases', { skip }, async (t) => {
  const [json, svg] = ['results.json', 'chart.svg'].map((name) => path.join(root, name));
  const cases = ['--cases', 'paired-sorted,index,three-countings'];
  const { status, stdout, stderr } = bench([...cases, '--json', json, '--svg', svg]);
  t.equal(status, 0, 'it succeeds', { stderr });
  t.same(
    JSON.parse(fs.readFileSync(json, 'utf8')).results.map(({ name }) => name),
    ['paired-sorted-T1', 'paired-sorted-T2', 'index', 'three-countings'],
  );
  t.match(stdout, /Projection.*16 cores/);
  t.match(fs.readFileSync(svg, 'utf8'), '>three-countings<');
  t.equal(bench(['--from', json]).stdout, stdout, 'saved results print alike');
});
