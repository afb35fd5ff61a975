// CRAM as samtools writes it, with slices of several contigs, and without its reference.
const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const t = require('tap');
const { countReads } = require('../../dist/lib/index.js');
const { startTallyseq } = require('../support/cli.js');
const { CONTIG_LENGTH, randomSam } = require('../support/random-alignments.js');
const { randomFeatures, toGtf } = require('../support/random-annotation.js');
const { seededRandom } = require('../support/random.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, scratchPath, writeScratch } = require('../support/scratch.js');
const { repeat } = require('../support/small-inputs.js');

// Neither samtools nor a faulty build may turn to htslib's default server.
process.env.REF_PATH = scratchFolder();

const random = seededRandom(2);
const contigs = Array.from({ length: 30 }, (_, at) => `scaffold${at}`);
const annotation = writeScratch(toGtf(randomFeatures(random, contigs)));
const bases = () => Array.from({ length: CONTIG_LENGTH }, () => random.pick([...'ACGT'])).join('');
const sequences = contigs.map((name) => `>${name}\n${bases()}\n`);

function samtools(...words) {
  return execFileSync('samtools', words, { encoding: 'utf8', maxBuffer: 1 << 28, stdio: 'pipe' });
}

function indexedFasta(records) {
  const file = writeScratch(records.join(''));
  samtools('faidx', file);
  return file;
}

/** CRAM stores the odd template lengths of random pairs, but leaves these to be worked out. */
function usualPairs() {
  return repeat(300, (at) => {
    const [contig, first, span] = [contigs[at % 30], 1 + at, 450 + at];
    const second = first + span - 40;
    return [
      [`usual${at}`, 99, contig, first, 60, '20M', '=', second, span],
      [`usual${at}`, 147, contig, second, 60, '5M20N15M', '=', first, -span],
    ].map((fields) => `${fields.join('\t')}\t${'ACGT'.repeat(5)}\t*\n`);
  }).join('');
}

/** The CRAM's header names a FASTA that is still there, in a folder of its own, without an index. */
function writeCram(order, format) {
  const genome = path.join(scratchFolder(), 'genome.fa');
  fs.writeFileSync(genome, sequences.join(''));
  const style = { contigs, paired: true, templates: 1500, tidy: true };
  const [cram, sam] = [scratchPath(), scratchPath()];
  const source = writeScratch(randomSam(random, style) + usualPairs());
  const sorting = order === 'name' ? ['sort', '-n'] : ['sort'];
  samtools(...sorting, '-O', `cram,${format}`, '--reference', genome, '-o', cram, source);
  samtools('view', '--no-PG', '-h', '-T', genome, '-o', sam, cram);
  fs.rmSync(`${genome}.fai`);
  return { cram, sam, genome };
}

async function count(file, more) {
  const { matrix, summary, junctions, readReports, warnings } = await countReads({
    files: [file],
    annotation,
    checkFragmentLength: true,
    junctions: true,
    readReport: 'SAM',
    readReportDir: scratchFolder(),
    ...more,
  });
  const records = samtools('view', readReports[0]).trim().split('\n').sort();
  return {
    numbers: [matrix.toArray(), summary[0].statuses, [...junctions]],
    records,
    upToBases: records.map((record) => record.split('\t', 9).join(' ')),
    warning: warnings.find(({ code }) => code === 'CRAM_REFERENCE_MISSING')?.message,
  };
}

for (const [order, format] of [
  ['position', 'version=3.0'],
  ['position', 'version=2.1,multi_seq_per_slice=1,seqs_per_slice=300'],
  ['position', 'embed_ref=1'],
  ['name', 'version=3.1,seqs_per_slice=301'],
  ['name', 'multi_seq_per_slice=1,seqs_per_slice=100,slices_per_container=4'],
]) {
  t.test(`order ${order}, ${format}`, async (t) => {
    const { cram, sam, genome } = writeCram(order, format);
    const expected = await count(sam);
    t.match(expected.numbers[1], { Assigned: /^[1-9]/, Unassigned_FragmentLength: /^[1-9]/ });
    for (const more of [{ threads: 1 }, { threads: 3, readReport: 'BAM' }]) {
      const actual = await count(cram, more);
      t.strictSame([actual.numbers, actual.upToBases], [expected.numbers, expected.upToBases]);
      t.match(actual.warning, `"${genome}"`, 'the missing reference is named');
    }
    t.strictSame(await count(cram, { cramReference: indexedFasta(sequences) }), expected);
    await assertRefused(t, count(cram, { cramReference: genome }), 'INPUT_INVALID', /faidx/);
    t.strictSame(fs.readdirSync(path.dirname(genome)), ['genome.fa']);
  });
}

t.test('another genome is refused', async (t) => {
  const { cram } = writeCram('position', 'multi_seq_per_slice=0');
  for (const [records, cause] of [
    [sequences.slice(1), /lacks a contig or has other bases/],
    [sequences.map((record) => record.replaceAll('A', 'C')), /lacks a contig or has other bases/],
    [sequences.map((record) => `${record}A\n`), /'scaffold0' has another length/],
  ]) {
    const counted = count(cram, { cramReference: indexedFasta(records) });
    await assertRefused(t, counted, 'INPUT_INVALID', cause);
  }
});

t.test('nothing is ever requested from a server', async (t) => {
  let connections = 0;
  const server = http.createServer((_, response) => response.writeHead(404).end());
  server.on('connection', () => connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close());
  const address = `http://127.0.0.1:${server.address().port}`;

  const { cram } = writeCram('name', 'multi_seq_per_slice=1');
  const header = samtools('view', '-H', cram).replace(/UR:\S+/g, `UR:${address}/genome.fa`);
  const remote = writeScratch(execFileSync('samtools', ['reheader', writeScratch(header), cram]));

  // A local folder whose path reads like the server's address.
  const cwd = scratchFolder();
  fs.mkdirSync(path.join(cwd, address), { recursive: true });
  const genome = indexedFasta(sequences);
  const copies = { 'r.cram': remote, 'g.fa': genome, 'g.fa.fai': `${genome}.fai` };
  for (const [name, file] of Object.entries(copies)) {
    fs.copyFileSync(file, path.join(cwd, address, name));
  }

  const env = { ...process.env, REF_PATH: `${address}/%s`, REF_CACHE: `${address}/cache/%s` };
  const statusOf = async (...more) => {
    const words = ['count', '-P', '-R', 'BAM', '-a', annotation, '-o', 'out', ...more];
    return (await once(startTallyseq(words, { cwd, env, stdio: 'ignore' }), 'exit'))[0];
  };
  t.equal(await statusOf(remote), 0);
  t.equal(await statusOf(`${address}/r.cram`), 0);
  t.equal(await statusOf(remote, '--cram-reference', `${address}/g.fa`), 0);
  t.equal(await statusOf(remote, '--cram-reference', indexedFasta(sequences.slice(1))), 1);
  t.equal(await statusOf(`${address}/absent.bam`), 1);
  t.equal(connections, 0);
});
