// What the Snakemake workflow refuses, and what it takes however it was saved.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const t = require('tap');
const { scratchFolder } = require('../support/scratch.js');
const { attempt, snakemakeCommand, WORKFLOWS } = require('./engines.js');

const cwd = scratchFolder();
const write = (name, content) => fs.writeFileSync(path.join(cwd, name), content);
const reads = (count) => '@r\nACGTACGTAC\n+\nIIIIIIIIII\n'.repeat(count);
for (const name of ['a.fq', 'b.fq', 'c.fq', 'd.fq', 'e.fq', '{x}.fq']) write(name, reads(3));
for (const name of ['genes.gtf', 'genes.gff3', 'genome.fa']) write(name, '');

fs.mkdirSync(path.join(cwd, 'results/index/hisat2'), { recursive: true });
write('results/index/hisat2/genome.1.ht2', '');

const CONFIG = { samples: 'samples.csv', annotation: 'genes.gtf', genome: 'genome.fa' };
const SHEET = 'sample,group,fastq_1,fastq_2\na,x,a.fq,e.fq\nb,x,b.fq,\nc,y,c.fq,\nd,y,d.fq,\n';

function plan(settings, sheet = SHEET) {
  write('samples.csv', sheet);
  const words = [path.join(WORKFLOWS, 'snakemake/plan/main.js'), path.dirname(WORKFLOWS)];
  const input = JSON.stringify({ ...CONFIG, ...settings });
  return spawnSync(process.execPath, words, { cwd, input, encoding: 'utf8', env: {} });
}

/** In a dry run, Snakemake prints even errors on standard output. */
function assertRefused(t, { status, stdout, stderr }, message) {
  t.match({ status, output: stdout + stderr }, { status: 1, output: message }, message.source);
}

t.test("a spreadsheet's sheet gives the same plan as a clean one", async (t) => {
  const saved = SHEET.replace('fastq_1', 'FASTQ 1')
    .replace('fastq_2', 'fastq_R2')
    .replaceAll(',', ' ;')
    .replaceAll('\n', '\r\n');
  const expected = JSON.parse(plan({}).stdout);
  t.has(expected.samples[0], { name: 'a', fastq1: ['a.fq'], fastq2: ['e.fq'], strand: 'auto' });
  t.same(JSON.parse(plan({}, Buffer.from(`\ufeff${saved};;;\r\n`, 'utf16le')).stdout), expected);
});

t.test('repeated donors are refused, unless the config calls them independent', async (t) => {
  const sheet = 'sample,group,donor,fastq_1\na,x,D1,a.fq\nb,x,D1,b.fq\nc,y,D2,c.fq\nd,y,D2,d.fq\n';
  const test = { design: '~ group', contrasts: 'group,y,x' };
  assertRefused(t, plan(test, sheet), /not independent/);
  t.match(plan({ ...test, independent: 'donor' }, sheet).stdout, '--independent=donor');
});

t.test('a faulty config', async (t) => {
  for (const [settings, message] of [
    [{ samples: null }, /names no sample sheet/],
    [{ aligner: 'star' }, /no key 'aligner'. Its keys: samples, route/],
    [{ route: 'bwa' }, /route: give hisat2, star, subread, salmon or bam, not "bwa"/],
    [{ trimmer: 'cutadapt' }, /trimmer: give fastp or adapterremoval, not "cutadapt"/],
    [{ route: 'subread', index: 'genome' }, /is not an index of subread/],
    [{ extra: { count: '-Q 10' } }, /extra: give a list of words/],
    [{ route: 'salmon' }, /salmon route needs transcripts or index/],
    [{ route: 'bam' }, /needs a column named bam for the bam route/],
    [{ genome: 'absent.fa' }, /genome: .*absent.fa does not exist/],
    [{ annotation: 'genes.gff3' }, /takes splice sites from a GTF/],
    [{ route: 'star', index: '.' }, /is not an index of star/],
    [{ contrasts: 'group,y,x' }, /has contrasts but no design/],
    [{ method: 'edger' }, /has a method but no contrasts/],
    [{ design: '~ group', contrasts: ['group,y,x', 'group,y,x'] }, /name of an earlier one/],
    [
      { design: '~ sample', contrasts: ['sample,a,b'] },
      /as many coefficients as there are samples/,
    ],
    [{ design: '~ group', reference: { group: false } }, /yes and no in quotes/],
    [{ extra: { count: ['-s', 0] } }, /sets -s for count. Give strandedness/],
    [{ extra: { run: ['--samples-worksheet', 'b'] } }, /sets --samples-worksheet for run/],
    [{ index: 'results/index/hisat2/genome' }, /is this project's own/],
    [{ design: '~ grup' }, /grup/],
    [{ design: '~ group', contrasts: ['group,z,x'] }, /'z'/],
  ]) {
    assertRefused(t, plan(settings), message);
  }
});

t.test('a faulty sheet', async (t) => {
  for (const [from, to, message] of [
    ['fastq_1', 'path', /needs a column named fastq_1 or bam. It has: sample, group, path/],
    ['b,x', 'b 1,x', /line 3: the aligners cannot take 'b 1'/],
    ['b,x', 'A,x', /line 3: 'A' and 'a' differ only in case/],
    ['b,x', 'a,x', /line 3: .* has a row already.* semicolons/],
    ['b.fq', '', /line 3: 'fastq_1' is empty/],
    ['b.fq', 'z.fq', /line 3, column 'fastq_1': .*z.fq does not exist/],
    ['b.fq', './e.fq', /line 3.*e.fq is also in .*line 2, column 'fastq_2'/],
    ['b.fq', 'genome.fa', /genome.fa is not FASTQ/],
    ['b.fq', '{x}.fq', /takes braces in a path for a wildcard/],
    ['a.fq,', 'a.fq;b.fq,', /line 2: the mates have 2 and 1 files/],
    [/fastq_2(.*)e.fq/s, 'mate$1a_R2.fq', /'mate' seems to hold second mates/],
    ['group', 'strandedness', /line 2: 'strandedness' must be auto, .*, not 'x'/],
  ]) {
    assertRefused(t, plan({}, SHEET.replace(from, to)), message);
  }
});

t.test('Snakemake shows the message', async (t) => {
  assertRefused(t, attempt(cwd, snakemakeCommand(cwd, {})), /names no sample sheet/);
});

t.test('paths that Snakemake cannot put into a job script', async (t) => {
  const flags = ['--profile', path.join(WORKFLOWS, 'snakemake/profiles/slurm')];
  write('samples.csv', SHEET);
  write("it's.fa", '');
  const withApostrophe = snakemakeCommand(cwd, { ...CONFIG, genome: "it's.fa" }, ...flags);
  assertRefused(t, attempt(cwd, withApostrophe), /cannot submit a job that reads it's.fa/);

  const folder = path.join(cwd, 'my project');
  fs.mkdirSync(folder);
  const above = Object.entries(CONFIG).map(([key, file]) => [key, `../${file}`]);
  const withSpace = snakemakeCommand(folder, Object.fromEntries(above), ...flags);
  assertRefused(t, attempt(folder, withSpace), /cannot submit jobs from .*my project/);
});

t.test("the profile for Snakemake 8 turns sbatch's variables into resources", async (t) => {
  const profile = fs.readFileSync(
    path.join(WORKFLOWS, 'snakemake/profiles/slurm/config.v8+.yaml'),
    'utf8',
  );
  const resources = [...profile.matchAll(/^ +(slurm_\w+): (.*)$/gm)].map(
    ([, name, value]) => `${name}=${value}`,
  );
  write('samples.csv', SHEET);
  const dryRun = snakemakeCommand(cwd, CONFIG, '--dry-run', '--default-resources', ...resources);
  const { stdout } = attempt(cwd, [
    'env',
    'SBATCH_PARTITION=long',
    'SBATCH_ACCOUNT=my-lab',
    ...dryRun,
  ]);
  const jobs = stdout.match(/^ +resources: .*/gm);
  t.ok(jobs.length > 20);
  t.same(
    jobs.filter((line) => !/slurm_partition=long, slurm_account=my-lab/.test(line)),
    [],
  );
});

t.test('truncated reads and unequal mates stop their samples', async (t) => {
  write('e.fq', reads(2));
  write('cut.fq.gz', zlib.gzipSync(reads(3).slice(0, -20)));
  write('samples.csv', 'sample,fastq_1,fastq_2\nunequal,a.fq,e.fq\ncut,cut.fq.gz,\n');
  const targets = ['unequal', 'cut'].map((name) => `results/fastp/${name}.fastp.json`);
  t.equal(attempt(cwd, snakemakeCommand(cwd, CONFIG, '--keep-going', ...targets)).status, 1);
  const log = (name) => fs.readFileSync(path.join(cwd, `logs/fastqc/${name}.log`), 'utf8');
  t.match(log('unequal'), 'sample unequal has 3 reads in fastq_1 and 2 in fastq_2');
  t.match(log('cut'), 'could not read fastq_1 of sample cut');
  t.same(
    targets.filter((target) => fs.existsSync(path.join(cwd, target))),
    [],
  );
});
