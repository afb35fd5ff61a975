const fs = require('node:fs');
const path = require('node:path');
const { gunzipSync } = require('node:zlib');
const t = require('tap');

const library = require('../../dist/lib/index.js');
const { tallyseq } = require('../support/cli.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, writeScratch } = require('../support/scratch.js');
const { ANNOTATION, countRecords, samText } = require('../support/small-inputs.js');

const READS = ['r1 0 chr1 110 30 20M'];

t.test('a command refuses the extension before it reads anything', async (t) => {
  const cwd = scratchFolder();
  const bad = writeScratch('\0');
  const design = `--counts ${bad} --samples ${bad} --design ~group --contrast group,b,a`;
  for (const [line, extension] of [
    [`merge ${bad} -o out.loom`, 'loom'],
    [`merge ${bad} -o out.tsv --write-lengths out.RData`, 'rdata'],
    [`normalize --counts ${bad} --method cpm -o out.mtx.gz`, 'mtx'],
    [`de ${design} -o out.pdf`, 'pdf'],
    [`enrich --results ${bad} --sets ${bad} -o out.gct`, 'gct'],
    [`count -a ${bad} -o out.xlsx ${bad}`, 'xlsx'],
    [`count -a ${bad} -o out.csv ${bad}`, 'csv'],
  ]) {
    const { status, stderr } = tallyseq(line.split(' '), { cwd });
    t.match({ status, stderr }, { status: 2, stderr: `as .${extension}. ` }, line);
  }
  t.strictSame(fs.readdirSync(cwd), []);
});

t.test("featureCounts' usual names are kept, and .gz is compressed", async (t) => {
  const cwd = scratchFolder();
  const sam = writeScratch(samText(READS));
  for (const name of ['counts.txt', 'x.counts', 'x.bam.featureCounts', 'plain', 'x.tsv.gz']) {
    tallyseq(['count', '-a', ANNOTATION, '-o', name, sam], { cwd });
    const bytes = fs.readFileSync(path.join(cwd, name));
    t.match(String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes), /\nGeneid\tChr\t/, name);
  }
});

t.test("the library's writers refuse it too", async (t) => {
  const folder = scratchFolder();
  const result = await countRecords(READS);
  const { matrix } = result;
  for (const [write, subject, name] of [
    [library.writeMatrix, matrix, 'out.loom'],
    [library.writeCounts, result, 'out.json'],
    [library.writeReport, { counts: matrix }, 'out.pdf'],
  ]) {
    await assertRefused(t, write(subject, path.join(folder, name)), 'INVALID_OPTION', / as \./);
  }
  t.strictSame(fs.readdirSync(folder), []);
});
