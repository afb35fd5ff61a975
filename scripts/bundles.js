// Each command line is one file, which loads in a fraction of the time of its hundreds of modules.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../native/scripts/layout.js');

/** Files of lib/cli. The commands for which a twentieth of a second matters have their own. */
const ENTRY_POINTS = ['count-main', 'de-main', 'main'];

/** What lib/io/packages.ts loads on first use, by its name there. */
const LAZY_PACKAGES = {
  encoding: `export { chardet } from 'jschardet';
    export { getBOMEncoding, legacyHookDecode, normalizeEncoding } from '@exodus/bytes/encoding.js';`,
  csv: "export { parse } from 'csv-parse/sync';",
  'read-xlsx': `export { fromBufferPromise } from 'yauzl';
    export { Parser } from 'saxen';`,
  checksum: "export { buf as crc32 } from 'crc-32';",
  'write-xlsx': "export { writeXlsxStream } from 'hucre/xlsx';",
};

/**
 * The licences and notices of every package that a bundle takes code from, as a comment.
 * @param {import('esbuild').Metafile} metafile
 * @returns {string}
 */
function licenceComment({ inputs }) {
  const folders = Object.keys(inputs).flatMap(
    (input) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? [],
  );
  const texts = [...new Set(folders)].sort().flatMap((folder) => {
    const files = [folder, `${folder}/licenses`]
      .filter((each) => fs.existsSync(path.join(ROOT, each)))
      .flatMap((each) => fs.readdirSync(path.join(ROOT, each)).map((file) => `${each}/${file}`))
      .filter((file) => /^(LICEN[CS]E|NOTICE)/.test(path.basename(file)));
    if (files.length === 0) throw new Error(`${folder} has no licence to include in a bundle.`);
    return files.map(
      (file) =>
        `${file.replace(/.*node_modules\//, '')}:\n\n${fs.readFileSync(path.join(ROOT, file), 'utf8')}`,
    );
  });
  // A browser would drop carriage returns, and the report's script would no longer match its hash.
  const text = texts.join('\n\n').replaceAll('\r', '').replaceAll('*/', '* /');
  return `/*! This file includes code under these licences.\n\n${text}*/\n`;
}

/**
 * Writes a bundle into dist/lib, and beside it any style sheet.
 * @param {string} name
 * @param {import('esbuild').BuildOptions} options
 * @returns {void}
 */
function bundle(name, options) {
  const { outputFiles, metafile } = require('esbuild').buildSync({
    ...options,
    absWorkingDir: ROOT,
    outdir: 'dist',
    bundle: true,
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  for (const { path: output, text } of outputFiles) {
    if (output.endsWith('.css')) replaceBundle(`${name}.css`, text);
    else replaceBundle(`${name}.cjs`, licenceComment(metafile) + text);
  }
}

/**
 * @param {string} name of a file in dist/lib
 * @param {string} contents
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
  bundle('report-view', {
    entryPoints: ['lib/report/view/main.ts', 'lib/report/view/page.css'],
    format: 'iife',
    globalName: 'reportView',
    target: 'es2022',
    define: { 'process.env.NODE_ENV': '"production"' },
    footer: { js: "if (typeof module === 'object') module.exports = reportView;" },
    minify: true,
  });
}

/**
 * With the report's view and the packages, which they load when they need them.
 * @returns {void}
 */
function bundleCommandLines() {
  bundleReportView();
  /** @type {import('esbuild').BuildOptions} */
  const forNode = { platform: 'node', target: 'node20', minify: true };
  for (const [name, contents] of Object.entries(LAZY_PACKAGES)) {
    bundle(`package-${name}`, { ...forNode, stdin: { contents, resolveDir: ROOT } });
  }
  const { dependencies } = require(path.join(ROOT, 'package.json'));
  for (const name of ENTRY_POINTS) {
    bundle(`cli-${name}`, {
      ...forNode,
      entryPoints: [path.join(ROOT, `lib/cli/${name}.ts`)],
      external: Object.keys(dependencies).filter((dependency) => dependency !== 'commander'),
      // commander loads it, at a cost of 5 ms, for commands that are programs of their own.
      alias: { 'node:child_process': './scripts/no-child-processes.js' },
      banner: { js: "'use strict';" },
    });
  }
}

module.exports = { bundleCommandLines };
