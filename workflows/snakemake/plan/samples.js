// The samples of a sheet, with their files.
const fs = require('node:fs');
const path = require('node:path');
const { STRAND } = require('./config.js');
const { absolutePath, existingFile, isFile, Refusal } = require('./files.js');

/** They are compared without case, spaces or punctuation. */
const HEADINGS = {
  fastq1: /^((fastq|fq|reads?)r?1|r1|fastq)$/,
  fastq2: /^((fastq|fq|reads?)r?2|r2)$/,
  bam: /^(bam|file)$/,
  strand: /^strandedness$/,
};
const PLAIN_NAME = /^[A-Za-z0-9][A-Za-z0-9._-]*$/;
const EMPTY = /^(NA)?$/;

function findColumns({ file, text }) {
  const bare = (heading) => heading.toLowerCase().replace(/[^a-z0-9]/g, '');
  const columns = Object.entries(HEADINGS).map(([role, pattern]) => {
    const [first, second] = Object.keys(text).filter((heading) => pattern.test(bare(heading)));
    if (second === undefined) return [role, first];
    throw new Refusal(`${file}: the columns '${first}' and '${second}' mean the same. Rename one.`);
  });
  return Object.fromEntries(columns);
}

function chooseRoute(sheet, columns, stated) {
  const route = stated ?? (columns.bam && !columns.fastq1 ? 'bam' : 'hisat2');
  if (route === 'bam' ? columns.bam : columns.fastq1) return route;
  const wanted = route === 'bam' ? 'bam' : `fastq_1${stated ? '' : ' or bam'}`;
  throw new Refusal(
    `${sheet.file} needs a column named ${wanted}${stated ? ` for the ${route} route` : ''}. ` +
      `It has: ${Object.keys(sheet.text).join(', ')}.`,
  );
}

/** The names become file names, on file systems that may ignore case. */
function checkNames(names, places) {
  const seen = new Map();
  names.forEach((name, row) => {
    if (!PLAIN_NAME.test(name)) {
      throw new Refusal(
        `${places[row]}: the aligners cannot take '${name}' in a file name. Name the sample with ` +
          'A-Z, a-z, 0-9, dots, dashes and underscores, starting with a letter or a digit.',
      );
    }
    const earlier = seen.get(name.toLowerCase());
    if (earlier) {
      throw new Refusal(
        `${places[row]}: '${name}' and '${earlier}' differ only in case. Rename one.`,
      );
    }
    seen.set(name.toLowerCase(), name);
  });
}

/** Gzip may hold anything, which is for the tools to judge. */
function checkIsFastq(file, place) {
  const start = Buffer.alloc(2);
  const descriptor = fs.openSync(file);
  fs.readSync(descriptor, start);
  fs.closeSync(descriptor);
  const isGzip = start.toString('hex') === '1f8b' && !/\.bam$/i.test(file);
  if (isGzip || start.toString().startsWith('@')) return;
  throw new Refusal(
    `${place}: ${file} is not FASTQ, plain or gzipped. Check the path, or convert it.`,
  );
}

/** Reads the cells that name files, and notices a file that is named twice. */
class FileCells {
  #places = new Map();

  constructor(sheet) {
    this.sheet = sheet;
  }

  filesAt(row, column) {
    const cell = column === undefined ? '' : this.sheet.text[column][row];
    if (EMPTY.test(cell)) return [];
    const folder = path.dirname(this.sheet.file);
    const place = `${this.sheet.places[row]}, column '${column}'`;
    const paths = isFile(absolutePath(cell, folder)) ? [cell] : cell.split(/\s*;\s*/);
    return paths.filter(Boolean).map((written) => {
      const file = existingFile(written, place, folder);
      const earlier = this.#places.get(fs.realpathSync(file));
      if (earlier) throw new Refusal(`${place}: ${file} is also in ${earlier}. List it once.`);
      this.#places.set(fs.realpathSync(file), place);
      return file;
    });
  }
}

function fastqOf(cells, row, columns) {
  const place = cells.sheet.places[row];
  const [fastq1, fastq2] = [columns.fastq1, columns.fastq2].map((each) => cells.filesAt(row, each));
  if (fastq1.length === 0)
    throw new Refusal(`${place}: '${columns.fastq1}' is empty. Name a file.`);
  if (fastq2.length > 0 && fastq2.length !== fastq1.length) {
    throw new Refusal(
      `${place}: the mates have ${fastq1.length} and ${fastq2.length} files. List the same lanes ` +
        'for both, in the same order.',
    );
  }
  for (const file of [...fastq1, ...fastq2]) checkIsFastq(file, place);
  return { fastq1, fastq2, bam: null };
}

function bamOf(cells, row, columns) {
  const files = cells.filesAt(row, columns.bam);
  if (files.length === 1) return { fastq1: [], fastq2: [], bam: files[0] };
  throw new Refusal(`${cells.sheet.places[row]}: '${columns.bam}' must name one file.`);
}

function strandOf(sheet, row, column) {
  const cell = column === undefined ? '' : sheet.text[column][row];
  if (EMPTY.test(cell)) return undefined;
  const strand = STRAND.read(cell);
  if (strand) return strand;
  throw new Refusal(`${sheet.places[row]}: '${column}' must be ${STRAND.expected}, not '${cell}'.`);
}

/** Other pipelines give each lane a row, so say what to do here. */
function refuseRowPerLane({ text, places }) {
  const names = text.sample ?? [];
  const row = names.findIndex((name, at) => name !== '' && names.indexOf(name) < at);
  if (row < 0) return;
  throw new Refusal(
    `${places[row]}: the sample '${names[row]}' has a row already. Give each sample one row, with ` +
      'semicolons between the FASTQ files of its lanes.',
  );
}

/** Second mates under another heading would leave the samples single-end. */
function refuseStrayFastq({ file, text }, columns) {
  const stray = Object.keys(text).find(
    (heading) =>
      heading !== columns.fastq1 &&
      text[heading].some((cell) => /2(_\d+)?\.f(ast)?q(\.gz)?$/i.test(cell)),
  );
  if (stray === undefined || columns.fastq2) return;
  throw new Refusal(
    `${file}: the column '${stray}' seems to hold second mates. Name it fastq_2, or remove it.`,
  );
}

function readSamples(sheet, config, listSamples) {
  const columns = findColumns(sheet);
  const route = chooseRoute(sheet, columns, config.route);
  if (route !== 'bam') refuseStrayFastq(sheet, columns);
  refuseRowPerLane(sheet);
  const listed = listSamples(sheet);
  checkNames(listed.sampleNames, sheet.places);
  const cells = new FileCells(sheet);
  const samples = listed.sampleNames.map((name, row) => ({
    name,
    ...(route === 'bam' ? bamOf : fastqOf)(cells, row, columns),
    strand: strandOf(sheet, row, columns.strand) ?? config.strandedness,
  }));
  return { route, samples, listed };
}

module.exports = { readSamples };
