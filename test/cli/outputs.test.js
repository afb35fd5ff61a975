const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { samToBam } = require('../support/bam.js');
const { inShell, startTallyseq, tallyseq, until } = require('../support/cli.js');
const { scratchFolder, writeScratch } = require('../support/scratch.js');
const { ANNOTATION, repeat, safText, samText } = require('../support/small-inputs.js');

const sam = samText(repeat(20_000, (at) => `read${at} 0 chr1 110 30 20M`));
const reads = writeScratch(sam);
const EARLIER = { out: 'table', 'out.summary': 'summary', 'STDIN.featureCounts': 'report' };

function folderWithEarlierOutputs() {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(EARLIER))
    fs.writeFileSync(path.join(folder, name), text);
  return folder;
}

function contentsOf(folder) {
  const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
  return Object.fromEntries(fs.readdirSync(folder).map((name) => [name, read(name)]));
}

/** Sends a signal while the report is half written and the input has not ended. */
async function interrupt(cwd, signal) {
  const child = startTallyseq(['count', '-a', ANNOTATION, '-o', 'out', '-R', 'CORE'], { cwd });
  child.stdin.on('error', () => {}).write(sam);
  await until(() =>
    Object.entries(contentsOf(cwd)).some(([name, text]) => name[0] === '.' && text),
  );
  child.kill(signal);
  return (await once(child, 'exit'))[1];
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGXCPU', 'SIGUSR2']) {
  t.test(`${signal} leaves the earlier outputs and nothing else`, async (t) => {
    const cwd = folderWithEarlierOutputs();
    t.equal(await interrupt(cwd, signal), signal);
    t.strictSame(contentsOf(cwd), EARLIER);
  });
}

t.test("after SIGKILL no partial file has an output's name", async (t) => {
  const cwd = folderWithEarlierOutputs();
  await interrupt(cwd, 'SIGKILL');
  t.strictSame(
    Object.fromEntries(Object.entries(contentsOf(cwd)).filter(([name]) => name[0] !== '.')),
    EARLIER,
  );
});

t.test('running out of space or meeting damage leaves the earlier outputs', async (t) => {
  const manyGenes = writeScratch(
    safText(repeat(5000, (at) => `g${at} chr1 ${at + 1} ${at + 1} +`)),
  );
  const damaged = writeScratch(samToBam(sam).fill(0, 30_000, 30_010));
  const failures = [
    [
      'ulimit -f 20; tallyseq count -a "$1" -o out < "$2"',
      [manyGenes, reads],
      /Cannot write out: .*limit on file size/,
    ],
    [
      'ulimit -f 20; tallyseq count -a "$1" -o out -R CORE < "$2"',
      [ANNOTATION, reads],
      /cannot write STDIN.featureCounts/,
    ],
    ['tallyseq count -a "$1" -o out -R CORE < "$2"', [ANNOTATION, damaged], /block at byte \d+/],
    [
      'tallyseq count -a "$1" -o out --also "-o /dev/full" < "$2"',
      [ANNOTATION, reads],
      /the disk is full/,
    ],
  ];
  for (const [script, words, pattern] of failures) {
    const cwd = folderWithEarlierOutputs();
    const { status, stderr } = inShell(script, words, { cwd });
    t.equal(status, 1);
    t.match(stderr, pattern);
    t.notMatch(stderr, /\n +at /);
    t.strictSame(contentsOf(cwd), EARLIER);
  }
});

t.test(
  'a link stays a link, permissions are kept, and a link to an input is refused',
  async (t) => {
    const cwd = folderWithEarlierOutputs();
    const inFolder = (name) => path.join(cwd, name);
    const countInto = (output) =>
      tallyseq(['count', '-a', ANNOTATION, '-o', output, reads], { cwd });
    fs.chmodSync(inFolder('out'), 0o640);
    fs.symlinkSync('out', inFolder('link'));
    t.equal(countInto('link').status, 0);
    t.ok(fs.lstatSync(inFolder('link')).isSymbolicLink());
    t.match(contentsOf(cwd).out, /\nA\t.*\t20000\n/);
    t.equal(fs.statSync(inFolder('out')).mode & 0o777, 0o640);

    fs.symlinkSync(reads, inFolder('other.summary'));
    t.match(countInto('other'), { status: 2, stderr: /other.summary would overwrite the input/ });
    t.match(countInto('absent/out'), { status: 1, stderr: /folder does not exist/ });
    t.match(countInto('.'), { status: 1, stderr: /it is a folder/ });
  },
);
