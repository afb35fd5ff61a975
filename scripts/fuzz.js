// Fuzzes the BGZF and BAM parsers: node fuzz.js [SECONDS] [-libFuzzer_option=value ...]
// Without a duration the run is short and seeded, from the seeds alone. With one it is random, and
// grows a corpus that later runs start from.
const fs = require('node:fs');
const path = require('node:path');
const { buildTree, configureWithoutNode } = require('../native/scripts/cmake.js');
const { BuildError, run, runScript } = require('../native/scripts/commands.js');
const { ensureDependencies } = require('./dependencies.js');
const { ROOT } = require('../native/scripts/layout.js');
const { requireClangPrograms } = require('../native/scripts/prerequisites.js');
const { buildRelease } = require('../native/scripts/release-build.js');

const WORK_DIR = path.join(ROOT, '.cache/fuzz');
const SHORT_RUN = ['-seed=1', '-max_total_time=20'];

void runScript(() => {
  const options = process.argv.slice(2).filter((argument) => argument.startsWith('-'));
  const seconds = process.argv.slice(2).find((argument) => !argument.startsWith('-'));
  if (seconds !== undefined && !/^[1-9]\d*$/.test(seconds)) {
    throw new BuildError(`The duration is a whole number of seconds, not "${seconds}".`);
  }
  requireClangPrograms('clang++');
  ensureDependencies();

  const seeds = path.join(WORK_DIR, 'seeds');
  const corpus = seconds ? path.join(WORK_DIR, 'corpus') : seeds;
  const findings = path.join(WORK_DIR, 'findings');
  fs.rmSync(seeds, { recursive: true, force: true });
  for (const folder of [seeds, corpus, findings]) fs.mkdirSync(folder, { recursive: true });
  run(path.join(buildRelease(['tallyseq_tests']), 'tallyseq_tests'), ['--write-corpus', seeds]);

  const settings = ['CMAKE_CXX_COMPILER=clang++', 'TALLYSEQ_SANITIZER=fuzzer'];
  const builtDir = buildTree(configureWithoutNode('fuzzer', settings), ['tallyseq_fuzzer']);
  run(path.join(builtDir, 'tallyseq_fuzzer'), [
    ...(seconds ? [`-max_total_time=${seconds}`] : [...SHORT_RUN, '-verbosity=0']),
    '-timeout=30',
    '-print_final_stats=1',
    `-artifact_prefix=${findings}/`,
    ...options,
    ...new Set([corpus, seeds]),
  ]);
});
