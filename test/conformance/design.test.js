const fs = require('node:fs');
const t = require('tap');
const {
  attachSamples,
  CountMatrix,
  createDesign,
  readSampleSheet,
} = require('../../dist/lib/index.js');
const { compareDesigns, compareNames, randomQuestions } = require('../design/random-designs.js');
const { askR } = require('../peers/ask-r.js');
const { needsData, publicFile } = require('../support/public-data.js');

t.setTimeout(0);

t.test('random formulas give the model matrices of R', async (t) => {
  const input = randomQuestions(2, 1000, 2000);
  const { answer } = await askR(require.resolve('../design/formulas.R'), input);
  const tally = compareDesigns(t, input, answer);
  t.ok(
    Object.values(tally).every((count) => count > 50),
    JSON.stringify(tally),
  );
  compareNames(t, input, answer);
});

t.test('the public sample sheets', needsData, async (t) => {
  const attach = async (sampleNames, ...sheet) => {
    const matrix = new CountMatrix({ geneIds: [], sampleNames, counts: [] });
    return attachSamples(matrix, await readSampleSheet(publicFile(...sheet)));
  };
  const headerOf = (...file) =>
    fs
      .readFileSync(publicFile(...file), 'utf8')
      .split('\n', 1)[0]
      .split('\t')
      .slice(1);

  const mammary = await attach(headerOf('mammary', 'counts.tsv'), 'mammary', 'samples.tsv');
  t.same([mammary.sampleColumn, mammary.warnings], ['SampleName', []]);
  t.equal(createDesign('~ CellType * Status', mammary.matrix).coefficients.length, 6);

  const bams = fs
    .readdirSync(publicFile('airway'))
    .filter((name) => name.endsWith('.bam'))
    .reverse();
  const airway = await attach(
    bams.map((name) => publicFile('airway', name)),
    'airway',
    'sample_table.csv',
  );
  t.same(
    airway.matrix.samples.Run.map((run) => `${run}_subset.bam`),
    bams,
  );
  t.same(createDesign('~ cell + dex', airway.matrix).warnings, []);

  const pasilla = await attach(
    headerOf('pasilla', 'pasilla_gene_counts.tsv'),
    'pasilla',
    'pasilla_sample_annotation.csv',
  );
  t.same(
    pasilla.sheetNames,
    pasilla.matrix.sampleNames.map((name) => `${name}fb`),
  );
});
