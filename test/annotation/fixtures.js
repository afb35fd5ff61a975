const { readAnnotation } = require('../../dist/lib/annotation/read-annotation.js');
const { writeScratch } = require('../support/scratch.js');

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

module.exports = { describeFeatures, featuresOf, genesOf, gff, parse };
