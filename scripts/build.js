// Brings a checkout up to date: dependencies, TypeScript, the prebuild and the benchmark's programs.
const fs = require('node:fs');
const path = require('node:path');
const { bundleCommandLines } = require('./bundles.js');
const { run, runScript } = require('../native/scripts/commands.js');
const { ensureDependencies } = require('./dependencies.js');
const { ROOT, listFiles } = require('../native/scripts/layout.js');
const { assemblePrebuild, replaceFile } = require('../native/scripts/prebuild.js');
const { buildRelease } = require('../native/scripts/release-build.js');

const BENCH_PROGRAMS = ['inflate_floor', 'measure'];
const EMITTED = /\.(js|d\.ts)$/;

/** @returns {void} */
function buildNative() {
  const builtDir = buildRelease(['tallyseq', ...BENCH_PROGRAMS]);
  assemblePrebuild(builtDir);
  for (const program of BENCH_PROGRAMS) {
    replaceFile(path.join(builtDir, program), path.join(ROOT, 'dist/bench/native', program));
  }
}

/** @returns {void} */
function buildTypeScript() {
  // tsc leaves the output of a deleted source behind, and npm would pack it.
  for (const file of listFiles('dist', EMITTED)) {
    const source = path.join(ROOT, path.relative('dist', file).replace(EMITTED, '.ts'));
    if (!fs.existsSync(source)) fs.rmSync(path.join(ROOT, file));
  }
  run(process.execPath, [path.join(ROOT, 'node_modules/typescript/bin/tsc'), '--build']);
  bundleCommandLines();
}

void runScript(async () => {
  ensureDependencies();
  // An error in one half does not leave the other stale. A release packs prebuilds from other
  // machines, which a build here would replace.
  if (!process.env.TALLYSEQ_KEEP_PREBUILDS) await runScript(buildNative);
  await runScript(buildTypeScript);
});
