// Drives CMakeLists.txt: through cmake-js for the release build, and directly for the trees that
// need no Node (sanitizers, fuzzer, clang-tidy).
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { BuildError, capture, probe, run } = require('./commands.js');
const { findLibraries } = require('./find-libraries.js');
const { CMAKE_TREES, ROOT } = require('./layout.js');
const { installAdvice } = require('./prerequisites.js');

const CMAKE_JS = path.join(ROOT, 'node_modules/cmake-js/bin/cmake-js');
const JOBS = String(os.availableParallelism());

/** @returns {boolean} */
function hasCmake() {
  const version = /(\d+)\.(\d+)/.exec(probe('cmake', ['--version']) ?? '');
  return version !== null && Number(version[1]) * 100 + Number(version[2]) >= 316;
}

/** @returns {boolean} False in an installed package, which has no development dependencies. */
function hasCmakeJs() {
  return fs.existsSync(CMAKE_JS) && hasCmake();
}

/**
 * Configures a tree afresh if it is new, has moved, or was configured with other settings.
 * @param {string} name
 * @param {string[]} ownSettings Each NAME=VALUE.
 * @param {(tree: string, settings: string[]) => void} configure
 * @returns {string} The tree.
 */
function ensureConfigured(name, ownSettings, configure) {
  if (!hasCmake()) throw new BuildError(installAdvice(['cmake']));
  const tree = path.join(CMAKE_TREES, name);
  const settings = findLibraries()
    .flatMap((library) => [
      `${library.name.toUpperCase()}_INCLUDE_DIR=${library.includeDir}`,
      `${library.name.toUpperCase()}_LIBRARY=${library.file}`,
    ])
    .concat(ownSettings);
  const stampFile = path.join(tree, 'configured-with.json');
  const stamp = JSON.stringify({ tree, settings, compiler: process.env.CXX });
  if (!fs.existsSync(stampFile) || fs.readFileSync(stampFile, 'utf8') !== stamp) {
    fs.rmSync(tree, { recursive: true, force: true });
    configure(tree, settings);
    fs.writeFileSync(stampFile, stamp);
  }
  return tree;
}

/**
 * @param {string} name
 * @param {string[]} ownSettings Each NAME=VALUE.
 * @returns {string} The tree.
 */
function configureWithoutNode(name, ownSettings) {
  return ensureConfigured(name, ownSettings, (tree, settings) => {
    capture('cmake', ['-S', ROOT, '-B', tree, ...settings.map((setting) => `-D${setting}`)]);
  });
}

/**
 * @param {string} tree
 * @param {string[]} targets
 * @returns {string} The folder that holds the targets.
 */
function buildTree(tree, targets) {
  run('cmake', ['--build', tree, '--parallel', JOBS, '--target', ...targets]);
  return path.join(tree, 'out');
}

/**
 * @param {string[]} targets
 * @returns {string} The folder that holds the targets.
 */
function buildWithCmakeJs(targets) {
  const releaseTree = ensureConfigured('release', [], (tree, settings) => {
    const definitions = settings.map((setting) => `--CD${setting}`);
    capture(process.execPath, [CMAKE_JS, 'configure', '--out', tree, ...definitions]);
  });
  return buildTree(releaseTree, targets);
}

module.exports = { buildTree, buildWithCmakeJs, configureWithoutNode, hasCmakeJs };
