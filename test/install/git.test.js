const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const t = require('tap');
const {
  ROOT,
  assertCounts,
  emptyProject,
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

t.test('an install from git builds from source and counts', async (t) => {
  const project = await emptyProject(t);
  const url = `git+${pathToFileURL(snapshotRepository(t))}`;
  run(project, ['npm', 'install', '--prefer-offline', url]);
  assertCounts(t, project, withoutBuildTools(t));
});
