// Finds htslib, libdeflate and zlib: under HTSLIB_ROOT, through pkg-config, in the usual system
// prefixes, or else in Debian packages fetched for the purpose.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { BuildError, probe } = require('./commands.js');
const { canFetchDebianPackages, fetchDebianPackages } = require('./debian-packages.js');
const { DEBIAN_PREFIX } = require('./layout.js');
const { installAdvice } = require('./prerequisites.js');

/** @typedef {{ name: string, header: string, stem: string }} Wanted `name` is pkg-config's. */
/** @typedef {{ name: string, includeDir: string, file: string }} Library */

/** @type {Wanted[]} */
const WANTED = [
  { name: 'htslib', header: 'htslib/sam.h', stem: 'libhts' },
  { name: 'libdeflate', header: 'libdeflate.h', stem: 'libdeflate' },
  { name: 'zlib', header: 'zlib.h', stem: 'libz' },
];
const SYSTEM_PREFIXES = ['/usr/local', '/usr', '/opt/homebrew', '/opt/homebrew/opt/zlib'];
// Static archives are no use: distributions do not build them position-independent.
const SHARED_SUFFIX = process.platform === 'darwin' ? '.dylib' : '.so';

/**
 * @param {Wanted} wanted
 * @param {string[]} includeDirs
 * @param {string[]} libraryDirs
 * @returns {Library | undefined}
 */
function findIn({ name, header, stem }, includeDirs, libraryDirs) {
  const includeDir = includeDirs.find((directory) => fs.existsSync(path.join(directory, header)));
  const file = libraryDirs
    .map((directory) => path.join(directory, stem + SHARED_SUFFIX))
    .find((candidate) => fs.existsSync(candidate));
  return includeDir && file ? { name, includeDir, file } : undefined;
}

/**
 * @param {Wanted} wanted
 * @param {string} prefix An installation prefix, or a source folder in which `make` has run.
 * @returns {Library | undefined}
 */
function findUnder(wanted, prefix) {
  const multiarch = `lib/${os.machine()}-linux-gnu`;
  /** @type {(folders: string[]) => string[]} */
  const below = (folders) => folders.map((folder) => path.resolve(prefix, folder));
  return findIn(wanted, below(['include', '.']), below([multiarch, 'lib64', 'lib', '.']));
}

/**
 * @param {Wanted} wanted
 * @returns {Library | undefined}
 */
function findInstalled(wanted) {
  const root = process.env.HTSLIB_ROOT;
  const named = root ? findUnder(wanted, root) : undefined;
  if (named) return named;
  if (root && wanted.name === 'htslib') {
    throw new BuildError(
      `HTSLIB_ROOT is ${root}, which does not hold include/${wanted.header} and ` +
        `lib/${wanted.stem}${SHARED_SUFFIX}. Point it at the prefix of a shared htslib, or unset it.`,
    );
  }
  const includeDir = probe('pkg-config', ['--variable=includedir', wanted.name]);
  const libraryDir = probe('pkg-config', ['--variable=libdir', wanted.name]);
  const registered = includeDir && libraryDir && findIn(wanted, [includeDir], [libraryDir]);
  return registered || SYSTEM_PREFIXES.map((prefix) => findUnder(wanted, prefix)).find(Boolean);
}

/**
 * @param {string} problem
 * @returns {BuildError}
 */
function missingLibraries(problem) {
  return new BuildError(
    `${problem}\n${installAdvice(['libraries'])}\n` +
      'For conda, a cluster module or your own build, set HTSLIB_ROOT to its prefix.',
  );
}

/** @returns {Library[]} */
function findLibraries() {
  const installed = WANTED.map(findInstalled);
  return WANTED.map((wanted, index) => {
    // A fetched htslib comes with the libdeflate and zlib that it was built for.
    const found = installed[0] && installed[index];
    if (found) return found;
    if (!fs.existsSync(DEBIAN_PREFIX) && !canFetchDebianPackages()) {
      throw missingLibraries(`${wanted.name} was not found.`);
    }
    try {
      fetchDebianPackages();
    } catch (error) {
      const reason = /** @type {Error} */ (error).message;
      throw missingLibraries(`${wanted.name} was not found, and could not be fetched: ${reason}`);
    }
    const fetched = findUnder(wanted, DEBIAN_PREFIX);
    if (!fetched) throw missingLibraries(`${wanted.name} is missing from ${DEBIAN_PREFIX}.`);
    return fetched;
  });
}

/**
 * @param {Library[]} libraries
 * @returns {string[]}
 */
function libraryDirectories(libraries) {
  return [...new Set(libraries.map(({ file }) => path.dirname(file)))];
}

module.exports = { findLibraries, libraryDirectories };
