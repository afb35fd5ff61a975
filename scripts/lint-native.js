// Checks all C++ with clang-format and clang-tidy: node lint-native.js [FILE...]
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { configureWithoutNode } = require('../native/scripts/cmake.js');
const { BuildError, run, runScript } = require('../native/scripts/commands.js');
const { ensureDependencies } = require('./dependencies.js');
const { ROOT, listFiles } = require('../native/scripts/layout.js');
const { requireClangPrograms } = require('../native/scripts/prerequisites.js');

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

/**
 * Joins the sources of each folder into one file, since most of clang-tidy's time goes on the
 * standard headers. The static analyser follows includes only from files named UnifiedSource.
 * @param {string} tree
 * @param {string[]} sources
 * @returns {{ database: string, units: string[] }} The folder with their commands, and the files.
 */
function joinByFolder(tree, sources) {
  /** @type {{ directory: string, command: string, file: string }[]} */
  const commands = JSON.parse(fs.readFileSync(path.join(tree, 'compile_commands.json'), 'utf8'));
  const database = path.join(tree, 'joined');
  fs.mkdirSync(database, { recursive: true });
  /** @param {string} source Each of the benchmark's is a program of its own. */
  const groupOf = (source) => (source.includes('/bench/native/') ? source : path.dirname(source));
  const joined = [...new Set(sources.map(groupOf))].map((group, at) => {
    const members = sources.filter((source) => groupOf(source) === group);
    const model = commands.find(({ file }) => file === members[0]);
    if (!model) throw new BuildError(`${members[0]} is in no target of CMakeLists.txt.`);
    const file = path.join(database, `UnifiedSource${at}.cpp`);
    const lines = members.map(
      (member) => `#include "${member}"  // NOLINT(bugprone-suspicious-include)\n`,
    );
    fs.writeFileSync(file, lines.join(''));
    return { ...model, file, command: model.command.replace(model.file, file) };
  });
  fs.writeFileSync(path.join(database, 'compile_commands.json'), JSON.stringify(joined));
  return { database, units: joined.map(({ file }) => file) };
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

  const { database, units } = joinByFolder(
    tree,
    files.filter((file) => file.endsWith('.cpp')).map((file) => path.resolve(ROOT, file)),
  );
  const queue = units.values();
  let failed = 0;
  const workers = Array.from({ length: os.availableParallelism() }, async () => {
    for (const source of queue) if (!(await tidy(database, source))) failed++;
  });
  await Promise.all(workers);
  console.log(`clang-tidy: ${units.length - failed} groups of files passed, ${failed} failed`);
  if (failed > 0) throw new BuildError('clang-tidy has findings.');
});
