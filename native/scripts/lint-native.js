// Checks all C++ with clang-format and clang-tidy: node lint-native.js [FILE...]
const { execFile } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');
const { configureWithoutNode } = require('./cmake.js');
const { BuildError, run, runScript } = require('./commands.js');
const { ensureDependencies } = require('./dependencies.js');
const { ROOT, listFiles } = require('./layout.js');
const { requireClangPrograms } = require('./prerequisites.js');

/**
 * @param {string} tree
 * @param {string} source
 * @returns {Promise<boolean>} Whether the file is clean.
 */
function tidy(tree, source) {
  const args = ['-p', tree, '--quiet', '--warnings-as-errors=*', source];
  return new Promise((resolve) => {
    execFile('clang-tidy', args, { cwd: ROOT, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (error) console.error(stdout || stderr);
      resolve(!error);
    });
  });
}

void runScript(async () => {
  requireClangPrograms('clang++', 'clang-format', 'clang-tidy');
  ensureDependencies();
  const files =
    process.argv.length > 2
      ? process.argv.slice(2).map((file) => path.resolve(file))
      : ['native', 'test', 'bench'].flatMap((folder) => listFiles(folder, /\.[ch]pp$/));
  await runScript(() => run('clang-format', ['--dry-run', '--Werror', ...files]));

  const nodeHeaders = ['node-api-headers/include', 'node-addon-api'];
  const tree = configureWithoutNode('tidy', [
    'CMAKE_CXX_COMPILER=clang++',
    'TALLYSEQ_LTO=OFF',
    `CMAKE_JS_INC=${nodeHeaders.map((folder) => path.join(ROOT, 'node_modules', folder)).join(';')}`,
  ]);
  // Makes CMake notice added files; clang-tidy would otherwise guess their flags.
  run('cmake', ['--log-level=ERROR', tree]);

  const sources = files.filter((file) => file.endsWith('.cpp'));
  const queue = sources.values();
  let failed = 0;
  const workers = Array.from({ length: os.availableParallelism() }, async () => {
    for (const source of queue) if (!(await tidy(tree, source))) failed++;
  });
  await Promise.all(workers);
  console.log(`clang-tidy: ${sources.length - failed} passed, ${failed} failed`);
  if (failed > 0) throw new BuildError('clang-tidy has findings.');
});
