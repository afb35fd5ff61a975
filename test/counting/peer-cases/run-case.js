const fs = require('node:fs');
const path = require('node:path');
const { toGtf } = require('../../support/random-annotation.js');
const { scratchFolder } = require('../../support/scratch.js');
const { safText, samText } = require('../../support/small-inputs.js');

/** Writes a case into a folder of its own, as genes.gtf and reads.sam. */
function writeSmallCase({ genes, reads, contigs, header }) {
  const folder = scratchFolder();
  const features = safText(genes)
    .trim()
    .split('\n')
    .map((row) => row.split('\t'))
    .map(([id, contig, start, end, strand]) => ({ id, contig, start, end, strand, type: 'exon' }));
  fs.writeFileSync(path.join(folder, 'genes.gtf'), toGtf(features));
  fs.writeFileSync(path.join(folder, 'reads.sam'), samText(reads, { contigs, header }));
  return folder;
}

/** The lines of the outputs in a folder, without the rows that are all zero. */
function readOutputs(folder) {
  const linesOf = (name) => {
    const file = path.join(folder, name);
    const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
    return text.replaceAll(`${folder}/`, '').split('\n').filter(Boolean);
  };
  const isCounted = (firstCount) => (line) =>
    line
      .split('\t')
      .slice(firstCount)
      .some((cell) => cell !== '0');
  return [
    ...linesOf('out').slice(2).filter(isCounted(6)),
    ...linesOf('out.summary').filter(isCounted(1)),
    ...linesOf('reads.sam.featureCounts').sort(),
    ...linesOf('out.jcounts').slice(1),
  ];
}

module.exports = { readOutputs, writeSmallCase };
