// Builds and runs the native tests: node test-native.js [address] [thread]
// Without arguments it tests the release build; each argument names a sanitizer to test under.
const path = require('node:path');
const { buildTree, configureWithoutNode } = require('../native/scripts/cmake.js');
const { run, runScript } = require('../native/scripts/commands.js');
const { ensureDependencies } = require('./dependencies.js');
const { buildRelease } = require('../native/scripts/release-build.js');

const TARGET = 'tallyseq_tests';
const SANITIZER_ENV = { UBSAN_OPTIONS: 'print_stacktrace=1', TSAN_OPTIONS: 'halt_on_error=1' };

/**
 * Runs them with the code that this processor gets, and with that for processors without AVX2.
 * @param {string} folder
 * @returns {void}
 */
function runTests(folder) {
  for (const env of [{}, { TALLYSEQ_PLAIN_CPU: '1' }]) {
    run(path.join(folder, TARGET), [], { env: { ...SANITIZER_ENV, ...env } });
  }
}

void runScript(() => {
  const sanitizers = process.argv.slice(2);
  if (sanitizers.length === 0) {
    ensureDependencies();
    runTests(buildRelease([TARGET]));
  }
  for (const sanitizer of sanitizers) {
    const tree = configureWithoutNode(sanitizer, [`TALLYSEQ_SANITIZER=${sanitizer}`]);
    runTests(buildTree(tree, [TARGET]));
  }
});
