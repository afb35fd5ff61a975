const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const t = require('tap');
const {
  ROOT,
  assertCounts,
  attempt,
  condaPrefix,
  emptyProject,
  pack,
  run,
  temporaryFolder,
  withoutBuildTools,
} = require('./sandbox.js');

/** Commits the working tree to a new repository, so that the test sees uncommitted changes too. */
function snapshotRepository(t) {
  const repository = temporaryFolder(t);
  const listing = run(ROOT, [
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  ]);
  for (const file of listing.split('\0')) {
    const source = path.join(ROOT, file);
    if (file !== '' && fs.existsSync(source)) fs.cpSync(source, path.join(repository, file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  run(repository, ['git', 'init', '--quiet']);
  run(repository, ['git', 'add', '.']);
  run(repository, ['git', ...identity, 'commit', '--quiet', '--no-gpg-sign', '--message=Snapshot']);
  return repository;
}

t.test('npm 12 takes the tarball as it is, and a git URL with one flag', async (t) => {
  const prefix = condaPrefix(t, ['nodejs=24']);
  const env = { PATH: `${prefix}/bin${path.delimiter}${process.env.PATH}` };
  run(prefix, ['npm', 'install', '--global', '--prefix', prefix, 'npm@12'], env);
  t.match(run(prefix, ['npm', '--version'], env), /^12\./);

  const fromTarball = await emptyProject(t);
  run(fromTarball, ['npm', 'install', pack(t).tarball], env);
  assertCounts(t, fromTarball, env);

  const fromGit = await emptyProject(t);
  const install = ['npm', 'install', `git+${pathToFileURL(snapshotRepository(t))}`];
  t.match(attempt(fromGit, install, env).output, 'EALLOWGIT');
  run(fromGit, [...install, '--allow-git=root'], env);
  assertCounts(t, fromGit, env);
});

t.test('an install from git builds from source and counts', async (t) => {
  const project = await emptyProject(t);
  const url = `git+${pathToFileURL(snapshotRepository(t))}`;
  run(project, ['npm', 'install', '--prefer-offline', url]);
  assertCounts(t, project, withoutBuildTools(t));
});
