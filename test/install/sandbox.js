// What the install tests share: empty projects, restricted PATHs, and an experiment with known counts.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { createBam } = require('../../dist/bench/bam/files.js');
const { FIELD } = require('../../dist/bench/bam/format.js');

const ROOT = path.resolve(__dirname, '../..');
const PREBUILD = `node_modules/tallyseq/prebuilds/${process.platform}-${process.arch}`;

/** Drops what `npm run` and tap pass down, which would point a child back at this checkout. */
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => {
    const isInherited = /^(npm_(package|lifecycle)_|npm_config_(local_prefix|loglevel)|_?TAP)/;
    return !isInherited.test(name);
  }),
);
USER_ENV.PATH = process.env.PATH.split(path.delimiter)
  .filter((folder) => !folder.startsWith(ROOT))
  .join(path.delimiter);

function attempt(folder, command, env = {}) {
  const options = { cwd: folder, env: { ...USER_ENV, ...env }, encoding: 'utf8' };
  // tap puts its loader into the NODE_OPTIONS of every direct child, whatever `env` says.
  const args = ['-u', 'NODE_OPTIONS', ...command];
  const { error, status, stdout, stderr } = spawnSync('/usr/bin/env', args, options);
  if (error) throw error;
  return { status, stdout, output: stdout + stderr };
}

function run(folder, command, env) {
  const { status, stdout, output } = attempt(folder, command, env);
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${output}`);
  return stdout;
}

/** Outside the checkout, whose node_modules would otherwise stand in for a missing dependency. */
function temporaryFolder(t, start = 'tallyseq install-') {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), start)));
  t.teardown(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A project that holds only reads.bam and genes.saf: 2 reads on geneA, 1 on geneB, 1 on neither. */
async function emptyProject(t) {
  const folder = temporaryFolder(t);
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }\n');
  fs.writeFileSync(
    path.join(folder, 'genes.saf'),
    'GeneID\tChr\tStart\tEnd\tStrand\ngeneA\tchr1\t100\t300\t+\ngeneB\tchr1\t1000\t1200\t-\n',
  );
  const header = { text: '@SQ\tSN:chr1\tLN:9000\n', contigs: [{ name: 'chr1', length: 9000 }] };
  const bam = await createBam(path.join(folder, 'reads.bam'), header);
  for (const [index, position] of [120, 200, 1100, 5000].entries()) {
    const record = Buffer.alloc(FIELD.name + 7);
    record.writeInt32LE(record.length - 4);
    record.writeInt32LE(position, FIELD.position);
    record[FIELD.mappingQuality] = 60;
    record[FIELD.cigarCount] = 1;
    record.writeBigInt64LE(-1n, FIELD.mateContig);
    record[FIELD.nameLength] = record.write(`r${index}\0`, FIELD.name);
    record.writeUInt32LE(50 << 4, FIELD.name + 3);
    bam.write(record);
  }
  await bam.close();
  return folder;
}

const COUNT_ARGUMENTS = 'count --quiet -F SAF -a genes.saf -o counts.txt reads.bam'.split(' ');
const COUNT_COMMAND = ['node_modules/.bin/tallyseq', ...COUNT_ARGUMENTS];

function assertCounts(t, project, env) {
  const table = path.join(project, 'counts.txt');
  fs.rmSync(table, { force: true });
  run(project, COUNT_COMMAND, env);
  t.same(
    fs.readFileSync(table, 'utf8').split('\n').slice(2),
    ['geneA\tchr1\t100\t300\t+\t201\t2', 'geneB\tchr1\t1000\t1200\t-\t201\t1', ''],
    'the installed command counts',
  );
}

/** An environment whose PATH holds Node, npm, a shell and nothing else. */
function withoutBuildTools(t) {
  const folder = temporaryFolder(t);
  for (const program of ['node', 'npm', 'sh']) {
    const found = run(folder, ['sh', '-c', `command -v ${program}`]).trim();
    fs.symlinkSync(program === 'node' ? process.execPath : found, path.join(folder, program));
  }
  return { PATH: folder, CXX: undefined, HTSLIB_ROOT: undefined, LD_LIBRARY_PATH: undefined };
}

/** Installs packages from conda-forge, and returns their prefix. */
function condaPrefix(t, packages) {
  // Some packages cannot be installed under a path with a space.
  const prefix = path.join(temporaryFolder(t, 'tallyseq-conda-'), 'prefix');
  run(ROOT, [
    'micromamba',
    'create',
    '-qy',
    '-p',
    prefix,
    '--override-channels',
    '-c',
    'conda-forge',
    ...packages,
  ]);
  return prefix;
}

/** Packs the checkout as it is built now, and returns the tarball with the paths in it. */
function pack(t) {
  const folder = temporaryFolder(t);
  const listing = run(ROOT, ['npm', 'pack', '--json', '--pack-destination', folder]);
  const [{ filename, files }] = Object.values(JSON.parse(listing));
  return { tarball: path.join(folder, filename), paths: files.map((file) => file.path) };
}

module.exports = {
  COUNT_COMMAND,
  PREBUILD,
  ROOT,
  assertCounts,
  attempt,
  condaPrefix,
  emptyProject,
  pack,
  run,
  temporaryFolder,
  withoutBuildTools,
};
