const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { readBam } = require('../../dist/bench/bam/files.js');
const { formatSamLine } = require('../../dist/bench/bam/sam-text.js');
const { writeExperiment } = require('../../dist/bench/generate/experiment.js');
const { placeFragments } = require('../../dist/bench/generate/fragments.js');
const { drawExpression, generateGenome } = require('../../dist/bench/generate/genome.js');
const { LAYOUTS } = require('../../dist/bench/generate/reads.js');

const genome = generateGenome(500, 1);
const sample = { fragments: 5000, expression: drawExpression(genome, 2), seed: 3 };
const folder = t.testdir();
const bamPath = (name) => path.join(folder, `${name}.bam`);

async function samLines(name) {
  const lines = [];
  for await (const { header, records } of readBam(bamPath(name))) {
    lines.push(...records.map((record) => formatSamLine(record, header)));
  }
  return lines;
}

async function samRows(name) {
  return (await samLines(name)).map((line) => line.split('\t'));
}

t.before(() =>
  writeExperiment(folder, genome, [
    ...LAYOUTS.map((layout) => ({ ...sample, name: layout, layout })),
    { ...sample, name: 'again', layout: 'paired-sorted' },
    { ...sample, name: 'reseeded', layout: 'paired-sorted', seed: 4 },
  ]),
);

t.test('the seed decides the output', async (t) => {
  const [first, again, reseeded] = ['paired-sorted', 'again', 'reseeded'].map((name) =>
    fs.readFileSync(bamPath(name)),
  );
  t.ok(first.equals(again));
  t.notOk(first.equals(reseeded));
  t.strictSame(generateGenome(500, 1).contigs, genome.contigs);
});

t.test('the paired layouts hold the same records, one of them by position', async (t) => {
  const sorted = await samLines('paired-sorted');
  t.equal(sorted.toSorted().join('\n'), (await samLines('paired-by-name')).sort().join('\n'));
  const keys = sorted
    .map((line) => line.split('\t'))
    .map((row) => row[2].slice(3) * 1e9 + Number(row[3]));
  t.ok(keys.every((key, index) => index === 0 || keys[index - 1] <= key));
});

t.test('mates are neighbours by name, and point at each other', async (t) => {
  const rows = (await samRows('paired-by-name')).filter((row) => row[6] === '=');
  const broken = rows.filter((row, index) => {
    const mate = rows[index ^ 1];
    const areFirstAndSecond = ((row[1] ^ mate[1]) & 0xc0) === 0xc0;
    return !(row[0] === mate[0] && row[7] === mate[3] && +row[8] === -mate[8] && areFirstAndSecond);
  });
  t.ok(rows.length > 2 * sample.fragments);
  t.same(broken, []);
});

t.test('reads are spliced, clipped and multi-mapped, with CIGARs that fit them', async (t) => {
  const rows = await samRows('single-sorted');
  const share = (predicate) => rows.filter(predicate).length / rows.length;
  const queryLength = (cigar) =>
    cigar.match(/\d+(?=[MIS])/g).reduce((sum, n) => sum + Number(n), 0);
  t.equal(
    share((row) => queryLength(row[5]) === row[9].length),
    1,
  );
  t.equal(
    share((row) => row[1] & 1),
    0,
  );
  t.ok(share((row) => row[5].includes('N')) > 0.1);
  t.ok(share((row) => row[5].includes('S')) > 0.01);
  t.ok(share((row) => row[11] !== 'NH:i:1') > 0.03);
});

t.test('records take as much room as real ones', async (t) => {
  const bytes =
    fs.statSync(bamPath('paired-by-name')).size / (await samLines('paired-by-name')).length;
  t.ok(bytes > 60 && bytes < 85, `${bytes} bytes per record`);
});

t.test('fragments follow the expression that is given', async (t) => {
  const expression = genome.genes.map((_, gene) => ({ 7: 3, 300: 1 })[gene] ?? 0);
  const { gene, hit, count } = placeFragments(genome, { ...sample, expression });
  const origins = gene.subarray(0, count).filter((_, row) => hit[row] === 1);
  t.same(new Set(origins), new Set([7, 300]));
  t.ok(Math.abs(origins.filter((origin) => origin === 7).length / origins.length - 0.75) < 0.03);
});

const skip = spawnSync('samtools', ['--version']).error && 'samtools is not installed';
t.test('samtools reads the same records', { skip }, async (t) => {
  const options = { encoding: 'utf8', maxBuffer: Infinity };
  const { stdout, stderr } = spawnSync('samtools', ['view', bamPath('paired-sorted')], options);
  t.equal(stderr, '');
  t.equal(stdout, `${(await samLines('paired-sorted')).join('\n')}\n`);
});
