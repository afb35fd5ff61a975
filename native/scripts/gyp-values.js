// Prints one of the values that binding.gyp cannot work out itself: node gyp-values.js NAME
const fs = require('node:fs');
const path = require('node:path');
const { probe, runScript } = require('./commands.js');
const { findLibraries, libraryDirectories } = require('./find-libraries.js');
const { GYP_TREE, ROOT, listFiles } = require('./layout.js');

const TOP_LEVEL_SOURCE = /^[^/]+\.cpp$/;

/** @returns {string[]} */
function addonLinkFlags() {
  if (process.platform !== 'linux') return [];
  // The compiler echoes the bare name if it has no such archive.
  const archive = probe(process.env.CXX ?? 'c++', ['-print-file-name=libstdc++.a']) ?? '';
  return [
    `-Wl,--version-script=${path.join(__dirname, 'addon-exports.map')}`,
    '-Wl,-rpath,$$ORIGIN',
    ...(path.isAbsolute(archive) ? ['-static-libstdc++', '-Wl,--gc-sections'] : []),
  ];
}

/** @type {Record<string, () => string[]>} */
const VALUES = {
  'core-sources': () => listFiles('native/core', /^(?!consumers\/).*\.cpp$/),
  'consumer-sources': () => listFiles('native/core/consumers', /\.cpp$/),
  'addon-sources': () => listFiles('native/addon', TOP_LEVEL_SOURCE),
  'test-sources': () => listFiles('test/native', TOP_LEVEL_SOURCE),
  'is-checkout': () => [String(fs.existsSync(path.join(ROOT, 'test/native')))],
  'include-flags': () =>
    findLibraries()
      .map(({ includeDir }) => includeDir)
      .concat(path.dirname(require.resolve('node-addon-api')))
      // gyp's dependency files break on spaces, which the path to the project may hold.
      .map((folder) => `-I${folder.includes(' ') ? path.relative(GYP_TREE, folder) : folder}`),
  libraries: () => findLibraries().map(({ file }) => file),
  'rpath-flags': () => libraryDirectories(findLibraries()).map((folder) => `-Wl,-rpath,${folder}`),
  'addon-link-flags': addonLinkFlags,
};

/**
 * Both gyp and the shell that make starts split their input at spaces.
 * @param {string} word
 * @returns {string}
 */
function quote(word) {
  return /^[\w+,./=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

void runScript(() => console.log(VALUES[process.argv[2]]().map(quote).join(' ')));
