const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const { readAnnotation } = require('../../dist/lib/annotation/read-annotation.js');

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tallyseq-annotation-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
let fileCount = 0;

/** A new path with no telling extension, in a folder that goes when the test ends. */
function scratchPath(name = `file${fileCount++}`) {
  return path.join(folder, name);
}

function writeScratch(content, name) {
  const file = scratchPath(name);
  fs.writeFileSync(file, content);
  return file;
}

/** One GTF or GFF3 line. */
function gff(attributes, { contig = 'c1', type = 'exon', start = 1, end = 10, strand = '+' } = {}) {
  return `${[contig, 'src', type, start, end, '.', strand, '.', attributes].join('\t')}\n`;
}

/** The features as "gene contig start end strand extras...". */
function describeFeatures({ features, geneIds, contigNames, extraAttributes }) {
  return Array.from(features.gene, (gene, row) =>
    [
      geneIds[gene],
      contigNames[features.contig[row]],
      features.start[row],
      features.end[row],
      '+-.'[features.strand[row]],
      ...extraAttributes.map(({ values, valueOfFeature }) => String(values[valueOfFeature[row]])),
    ].join(' '),
  );
}

const parse = (content, options) => readAnnotation(writeScratch(content), options);
const featuresOf = async (content, options) => describeFeatures(await parse(content, options));
const genesOf = async (content, options) => (await parse(content, options)).geneIds;

/** Asserts that a promise rejects with this code and a matching message. */
async function assertRefused(t, promise, code, pattern) {
  const error = await promise.then(
    () => ({ code: 'accepted', message: '' }),
    (reason) => reason,
  );
  t.equal(error.code, code, `${code}: ${pattern}`);
  t.match(error.message, pattern);
}

module.exports = {
  assertRefused,
  describeFeatures,
  featuresOf,
  genesOf,
  gff,
  parse,
  scratchPath,
  writeScratch,
};
