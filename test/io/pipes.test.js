const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { setTimeout } = require('node:timers/promises');
const zlib = require('node:zlib');
const t = require('tap');

const { readAnnotation } = require('../../dist/lib/annotation/read-annotation.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');
const { gff } = require('../annotation/fixtures.js');

const GENES = 20_000;
const GTF = Array.from({ length: GENES }, (_, n) => gff(`gene_id "G${n}";`)).join('');

function namedPipe() {
  const pipe = scratchPath();
  execFileSync('mkfifo', [pipe]);
  return pipe;
}

t.test('process substitution and standard input', async (t) => {
  const script = writeScratch(`
    require(${JSON.stringify(require.resolve('../../dist/lib/annotation/read-annotation.js'))})
      .readAnnotation(process.argv[2])
      .then(({ geneIds }) => String(geneIds.length), (error) => error.code)
      .then(console.log);`);
  const run = (command, content) =>
    spawnSync('bash', ['-c', command, process.execPath, script, writeScratch(content)], {
      encoding: 'utf8',
    }).stdout.trim();
  t.equal(run('"$0" "$1" <(cat "$2")', GTF), `${GENES}`);
  t.equal(run('cat "$2" | "$0" "$1" /dev/stdin', zlib.gzipSync(GTF)), `${GENES}`);
  t.equal(run('"$0" "$1" <(cat "$2")', ''), 'INPUT_INVALID');
});

t.test('a named pipe whose writer comes late and pauses', async (t) => {
  const pipe = namedPipe();
  const reading = readAnnotation(pipe);
  await setTimeout(20);
  const writer = await fs.promises.open(pipe, 'w');
  const gzip = zlib.gzipSync(GTF);
  await writer.writeFile(gzip.subarray(0, 1));
  await setTimeout(20);
  await writer.writeFile(gzip.subarray(1));
  await writer.close();
  t.equal((await reading).geneIds.length, GENES);
});

t.test('an abort ends the wait for a pipe', async (t) => {
  const abortSoon = (pipe) => readAnnotation(pipe, { signal: AbortSignal.timeout(20) });
  await assertRefused(t, abortSoon(namedPipe()), 'ABORTED', /aborted/);

  const stalled = namedPipe();
  const writer = fs.openSync(stalled, 'r+');
  fs.writeSync(writer, gff('gene_id "A";'));
  await assertRefused(t, abortSoon(stalled), 'ABORTED', /aborted/);
  fs.closeSync(writer);
});
