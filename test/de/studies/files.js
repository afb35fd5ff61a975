// The simulated studies as files.
const { simulateStudy } = require('./simulated.js');

const lines = (rows) => rows.map((row) => `${row.join('\t')}\n`).join('');

/** A row for each sample, from columns by name. */
function sampleTableText(sampleNames, columns) {
  const cells = (at) => Object.values(columns).map((column) => column[at]);
  const rows = sampleNames.map((name, at) => [name, ...cells(at)]);
  return lines([['sample', ...Object.keys(columns)], ...rows]);
}

/** The text of a table of counts and of a sample sheet. */
function studyTexts(name, settings = { genes: 600 }) {
  const data = simulateStudy(name, settings);
  const { geneIds, sampleNames, counts, samples } = data;
  const row = (id, gene) => [id, ...sampleNames.map((_, at) => counts[at * geneIds.length + gene])];
  return {
    data,
    counts: lines([['gene_id', ...sampleNames], ...geneIds.map(row)]),
    samples: sampleTableText(sampleNames, samples),
    spikeIns: lines(geneIds.filter((id) => id.startsWith('ERCC')).map((id) => [id])),
  };
}

module.exports = { sampleTableText, studyTexts };
