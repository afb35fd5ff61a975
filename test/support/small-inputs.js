// Inputs written in a few words, for tests whose expected values can be read off them.
const { countReads } = require('../../dist/lib/index.js');
const { writeScratch } = require('./scratch.js');

const GENES = ['A chr1 100 200 +', 'A chr1 300 400 +', 'B chr1 350 500 -', 'C chr2 100 200 .'];

/** Rows are "gene contig start end strand". */
function safText(rows = GENES) {
  return rows.map((row) => `${row.replaceAll(' ', '\t')}\n`).join('');
}

/** Records are "name flags contig position quality cigar [mateContig matePosition span] tags...". */
function samText(records, { contigs = ['chr1', 'chr2'], header = '' } = {}) {
  const lines = records.map((record) => {
    const words = record.split(' ');
    const tags = words.filter((word, at) => at > 5 && word.includes(':'));
    const fields = words.slice(0, words.length - tags.length);
    const mate = fields.length > 6 ? [] : ['*', 0, 0];
    return `${[...fields, ...mate, '*', '*', ...tags].join('\t')}\n`;
  });
  return contigs.map((name) => `@SQ\tSN:${name}\tLN:100000\n`).join('') + header + lines.join('');
}

/** A proper pair: read 1 forward, read 2 reverse. */
function pair(name, first, second, { cigars = ['20M', '20M'], marks = [0, 0], tags = [] } = {}) {
  return [
    [name, 99 | marks[0], 'chr1', first, 30, cigars[0], '=', second, 60, tags[0]],
    [name, 147 | marks[1], 'chr1', second, 30, cigars[1], '=', first, -60, tags[1]],
  ].map((words) => words.join(' ').trim());
}

function repeat(times, make) {
  return Array.from({ length: times }, (_, at) => make(at)).flat();
}

const ANNOTATION = writeScratch(safText());

/** Counts one file, given as its content, against the default genes. */
function countContent(content, options) {
  return countReads({ files: [writeScratch(content)], annotation: ANNOTATION, ...options });
}

function countRecords(records, options) {
  return countContent(samText(records), options);
}

function countsOf({ matrix }, sample = 0) {
  return Object.fromEntries(matrix.geneIds.map((id, row) => [id, matrix.get(row, sample)]));
}

function warningCodes({ warnings }) {
  return warnings.map(({ code }) => code);
}

module.exports = {
  ANNOTATION,
  countContent,
  countRecords,
  countsOf,
  pair,
  repeat,
  safText,
  samText,
  warningCodes,
};
