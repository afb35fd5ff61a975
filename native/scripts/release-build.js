// Builds optimised targets with whichever build system this machine can run.
const { buildWithCmakeJs, hasCmakeJs } = require('./cmake.js');
const { BuildError, isOnPath } = require('./commands.js');
const { buildWithGyp } = require('./gyp.js');
const { installAdvice } = require('./prerequisites.js');

/** @returns {'cmake' | 'gyp'} */
function chooseBuildSystem() {
  const requested = process.env.TALLYSEQ_BUILD_SYSTEM;
  if (requested === 'cmake' || requested === 'gyp') return requested;
  if (requested) throw new BuildError(`TALLYSEQ_BUILD_SYSTEM is ${requested}: use cmake or gyp.`);
  return hasCmakeJs() ? 'cmake' : 'gyp';
}

/**
 * @param {'cmake' | 'gyp'} system
 * @returns {void}
 */
function checkTools(system) {
  if (process.platform === 'win32') {
    throw new BuildError('Counting does not build on Windows itself. Install it under WSL.');
  }
  const { CXX, PYTHON, npm_config_python: npmPython } = process.env;
  const hasPython = PYTHON || npmPython || ['python3', 'python'].some(isOnPath);
  /** @type {Parameters<typeof installAdvice>[0]} */
  const missing = [];
  if (!CXX && !['c++', 'g++', 'clang++'].some(isOnPath)) missing.push('compiler');
  if (!isOnPath('make') && !(system === 'cmake' && isOnPath('ninja'))) missing.push('make');
  if (system === 'gyp' && !hasPython) missing.push('python');
  if (missing.length > 0) throw new BuildError(installAdvice(missing));
}

/**
 * @param {string[]} targets Named alike in CMakeLists.txt and binding.gyp.
 * @returns {string} The folder that holds the targets.
 */
function buildRelease(targets) {
  const system = chooseBuildSystem();
  checkTools(system);
  return system === 'cmake' ? buildWithCmakeJs(targets) : buildWithGyp(targets);
}

module.exports = { buildRelease };
