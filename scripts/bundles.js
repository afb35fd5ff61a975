// Each command line is one file, which loads in a fraction of the time of its hundreds of modules.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../native/scripts/layout.js');

/** Files of lib/cli. The commands for which a twentieth of a second matters have their own. */
const ENTRY_POINTS = ['count-main', 'de-main', 'main'];

/** Of all that the report's script takes from node_modules. */
const VIEW_LICENCES = [
  'echarts/NOTICE',
  'echarts/LICENSE',
  'echarts/licenses/LICENSE-d3',
  'zrender/LICENSE',
  'tslib/LICENSE.txt',
];

/** @returns {string} */
function commanderNotice() {
  const licence = fs.readFileSync(path.join(ROOT, 'node_modules/commander/LICENSE'), 'utf8');
  return `/*! This file includes commander, under this licence:\n\n${licence}*/`;
}

/**
 * @param {string} name of a file in dist/lib
 * @param {Uint8Array} contents
 * @returns {void}
 */
function replaceBundle(name, contents) {
  const draft = path.join(ROOT, `dist/${name}.${process.pid}`);
  fs.writeFileSync(draft, contents);
  fs.renameSync(draft, path.join(ROOT, 'dist/lib', name));
}

/**
 * The script and style of every report. Node.js loads the same script to draw plots as SVG.
 * @returns {void}
 */
function bundleReportView() {
  const licences = VIEW_LICENCES.map(
    (file) => `${file}:\n\n${fs.readFileSync(path.join(ROOT, 'node_modules', file), 'utf8')}`,
  );
  const notice = `/*! This script includes code under these licences.\n\n${licences.join('\n\n')}*/`;
  const { outputFiles } = require('esbuild').buildSync({
    entryPoints: ['lib/report/view/main.ts', 'lib/report/view/page.css'],
    absWorkingDir: ROOT,
    outdir: 'dist',
    bundle: true,
    format: 'iife',
    globalName: 'reportView',
    target: 'es2022',
    define: { 'process.env.NODE_ENV': '"production"' },
    // A browser would drop carriage returns, and the script would no longer match its hash.
    banner: { js: notice.replaceAll('\r', '') },
    footer: { js: "if (typeof module === 'object') module.exports = reportView;" },
    legalComments: 'none',
    minify: true,
    write: false,
  });
  for (const { path: output, contents } of outputFiles) {
    replaceBundle(output.endsWith('.css') ? 'report-view.css' : 'report-view.cjs', contents);
  }
}

/**
 * With the report's view, which they read when they write a report.
 * @returns {void}
 */
function bundleCommandLines() {
  bundleReportView();
  const { dependencies } = require(path.join(ROOT, 'package.json'));
  for (const name of ENTRY_POINTS) {
    const [bundle] = require('esbuild').buildSync({
      entryPoints: [path.join(ROOT, `lib/cli/${name}.ts`)],
      absWorkingDir: ROOT,
      bundle: true,
      platform: 'node',
      target: 'node20',
      external: Object.keys(dependencies).filter((dependency) => dependency !== 'commander'),
      // commander loads it, at a cost of 5 ms, for commands that are programs of their own.
      alias: { 'node:child_process': './scripts/no-child-processes.js' },
      banner: { js: `'use strict';\n${commanderNotice()}` },
      minifyWhitespace: true,
      write: false,
    }).outputFiles;
    replaceBundle(`cli-${name}.cjs`, bundle.contents);
  }
}

module.exports = { bundleCommandLines };
