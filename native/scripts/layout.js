// Where the build reads and writes.
const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '../..');
const PREBUILD_DIR = path.join(ROOT, 'prebuilds', `${process.platform}-${process.arch}`);
const ADDON_FILE = 'tallyseq.node';
/** A prefix (include, lib, share) that holds the unpacked Debian packages. */
const DEBIAN_PREFIX = path.join(ROOT, '.cache', 'debian');
/** node-gyp insists on build/ and wipes it on a rebuild, so CMake's trees live elsewhere. */
const GYP_TREE = path.join(ROOT, 'build');
const CMAKE_TREES = path.join(ROOT, 'build-cmake');

/**
 * Lists the files in a folder of the project, which may be absent, as paths from the project's root.
 * @param {string} folder
 * @param {RegExp} pattern Tested against the path below `folder`.
 * @returns {string[]}
 */
function listFiles(folder, pattern) {
  const directory = path.join(ROOT, folder);
  if (!fs.existsSync(directory)) return [];
  return fs
    .readdirSync(directory, { recursive: true, encoding: 'utf8' })
    .filter((file) => pattern.test(file))
    .map((file) => path.join(folder, file))
    .sort();
}

module.exports = {
  ADDON_FILE,
  CMAKE_TREES,
  DEBIAN_PREFIX,
  GYP_TREE,
  PREBUILD_DIR,
  ROOT,
  listFiles,
};
