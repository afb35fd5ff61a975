const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { tallyseq } = require('../support/cli.js');
const { labelledReads } = require('../support/molecules.js');
const { scratchFolder } = require('../support/scratch.js');
const { ANNOTATION, repeat, samText } = require('../support/small-inputs.js');

const cwd = scratchFolder();
const read = (name) => fs.readFileSync(path.join(cwd, name), 'utf8');
const write = (name, text) => fs.writeFileSync(path.join(cwd, name), text);
const writeLane = (name, umis) =>
  write(name, samText(labelledReads(umis.map((umi) => ['A', undefined, umi]))));

function run(...words) {
  const { status, stdout, stderr } = tallyseq(['run', '--json', ...words], { cwd });
  t.equal(status, 0, words.join(' '), { stderr });
  return JSON.parse(stdout);
}
const countLanes = (...words) =>
  run('--samples', 'lanes.csv', '-a', ANNOTATION, '--umi-tag', 'UB', '-o', 'out', ...words);

// More files than one pass takes, with the lanes of each sample far apart.
const LANES = repeat(10, (at) => [[['a', 'b'][at % 2], `lane${at}.sam`]]);
write('lanes.csv', `sample,file\n${LANES.map((row) => `${row}\n`).join('')}`);
for (const [sample, file] of LANES) writeLane(file, sample === 'a' ? ['AAAA', 'CCCC'] : ['GGGG']);
writeLane('lane8.sam', ['AAAT', 'TTTT', '-']);

t.test('run counts a molecule once, however many lanes have it', async (t) => {
  t.match(countLanes().counting, [
    { assigned: 10, molecules: 3, readsPerMolecule: 10 / 3, statuses: { Unassigned_NoUMI: 1 } },
    { assigned: 5, molecules: 1, readsPerMolecule: 5 },
  ]);
  t.match(read('out/counts.tsv'), /\nA\t.*\t3\t1\n/);
  t.match(read('out/counts.tsv.summary'), /NoUMI\t1\t0\nReads_Per_Molecule\t3.3333\t5.0000\n$/);
  t.match(read('out/report.html'), /directional method \(Smith et al. 2017\)/);
  t.match(read('out/report.html'), /The counts are of molecules, with 3.3 to 5.0 reads each/);
});

t.test('a changed lane has its whole sample counted again, and no other', async (t) => {
  writeLane('lane3.sam', ['ACAC']);
  t.match(countLanes(), { counted: ['b'], counting: [{ molecules: 3 }, { molecules: 2 }] });
});

t.test('a run on those counts reads their summary', async (t) => {
  const { counting, warnings } = run('--counts', 'out/counts.tsv', '-o', 'again');
  t.match(counting, [{ molecules: 3, total: 11 }, { molecules: 2 }]);
  t.strictSame(
    warnings.filter(({ code }) => code.startsWith('SUMMARY')),
    [],
  );
  t.equal(read('again/counts.tsv.summary'), read('out/counts.tsv.summary'));
});

t.test('adding up the molecules of lanes afterwards draws a warning', async (t) => {
  const files = LANES.map(([, file]) => file);
  t.equal(
    tallyseq(['count', '-a', ANNOTATION, '--umi-tag', 'UB', '-o', 'lanes.txt', ...files], { cwd })
      .status,
    0,
  );
  const { warnings } = run(
    '--counts',
    'lanes.txt',
    '--samples',
    'lanes.csv',
    '--collapse-by',
    'sample',
    '-o',
    'summed',
  );
  t.ok(warnings.some(({ code }) => code === 'MOLECULES_SUMMED'));
});

t.test('lanes that differ in strandedness are refused', async (t) => {
  const flipped = (flag) =>
    samText(repeat(300, (at) => `r${at} ${flag} chr1 120 30 20M UB:Z:ACGT`));
  write('lane0.sam', flipped(0));
  write('lane2.sam', flipped(16));
  const words = ['run', '--samples', 'lanes.csv', '-a', ANNOTATION, '--umi-tag', 'UB', '-o', 'out'];
  t.match(tallyseq(words, { cwd }), {
    status: 2,
    stderr: /lanes of 'a', but differ in strandedness/,
  });
});
