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
  umap: "export { UMAP } from 'umap-js';",
  checksum: "export { buf as crc32 } from 'crc-32';",
  'write-xlsx': `export { writeXlsx, writeXlsxStream } from 'hucre/xlsx';
    export { ZipFile } from 'yazl';`,
  hdf5: "export { Dataset, File, Group, ready } from 'h5wasm';",
  fonts: `export { default as regular } from '@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf';
    export { default as bold } from '@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf';`,
  pdf: `export { default as PDFDocument } from 'pdfkit';
    export { create as openFont } from 'fontkit';
    export { default as addSvg } from 'svg-to-pdfkit';`,
  png: `export { initWasm, Resvg } from '@resvg/resvg-wasm';
    export { default as wasm } from '@resvg/resvg-wasm/index_bg.wasm';`,
};

/** @type {Record<string, import('esbuild').BuildOptions>} */
const SPECIAL_BUILDS = {
  // PDFKit's build for Node.js reads files beside itself. That for browsers holds all that it needs.
  pdf: { platform: 'browser', format: 'cjs', define: { 'import.meta.url': '"file:///"' } },
  // Just looking for Response starts Node's fetch, which crashes under a limit on virtual memory.
  'write-xlsx': { define: { Response: 'undefined' } },
};

/**
 * For a package that names its licence, but has no file of it.
 * @param {string} folder
 * @returns {string}
 */
function statedLicence(folder) {
  const { name, version, license, author, repository } = require(
    path.join(ROOT, folder, 'package.json'),
  );
  if (!license) throw new Error(`${folder} has no licence to include in a bundle.`);
  const by = author ? `, by ${author.name ?? author}` : '';
  return `${name} ${version}${by}, is under https://spdx.org/licenses/${license}.html\nIts source is at ${repository.url ?? repository}`;
}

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
    if (files.length === 0) return statedLicence(folder);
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
    bundle(`package-${name}`, {
      ...forNode,
      ...SPECIAL_BUILDS[name],
      stdin: { contents, resolveDir: ROOT },
      loader: { '.ttf': 'binary', '.wasm': 'binary' },
      charset: 'utf8',
    });
  }
  replaceBundle(
    'reproduce.R',
    fs.readFileSync(path.join(ROOT, 'lib/reproduce/reproduce.R'), 'utf8'),
  );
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
