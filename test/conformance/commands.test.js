// The commands, end to end, on the public data.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { readCounts, readGeneResults } = require('../../dist/lib/index.js');
const { askR } = require('../peers/ask-r.js');
const { tallyseq } = require('../support/cli.js');
const { needsData, publicFile } = require('../support/public-data.js');
const { scratchFolder, writeScratch } = require('../support/scratch.js');
const { assertAgreement } = require('./de/agreement.js');

function run(t, ...words) {
  const folder = scratchFolder();
  const { status, stdout, stderr } = tallyseq(['run', ...words, '-o', folder, '--json']);
  t.equal(status, 0, status === 0 ? 'it runs' : stderr);
  t.match(fs.readFileSync(path.join(folder, 'report.html'), 'utf8'), /^<!doctype html>/i);
  return { folder, ...JSON.parse(stdout) };
}

t.test('run equals the peers on airway, pasilla and mammary', needsData, async (t) => {
  const rows = fs
    .readFileSync(publicFile('airway/sample_table.csv'), 'utf8')
    .trim()
    .replaceAll('"', '')
    .split('\n');
  const lines = rows
    .slice(1)
    .map((row) => row.split(','))
    .map(([sample, , cell, dex]) =>
      [sample, publicFile(`airway/${sample}_subset.bam`), cell, dex].join('\t'),
    );
  const gtf = publicFile('airway/Homo_sapiens.GRCh37.75_subset.gtf');
  const airwaySheet = writeScratch(['sample\tfile\tcell\tdex', ...lines, ''].join('\n'));
  const airway = run(
    t,
    '--samples',
    airwaySheet,
    '-a',
    gtf,
    '--design',
    '~ cell + dex',
    '--contrast',
    'dex,trt,untrt',
  );

  const pasillaCounts = publicFile('pasilla/pasilla_gene_counts.tsv');
  const published = publicFile('pasilla/pasilla_sample_annotation.csv');
  const pasillaTest = [
    '--counts',
    pasillaCounts,
    '--design',
    '~ condition',
    '--contrast',
    'condition,treated,untreated',
  ];
  const pasillaSheet = writeScratch(fs.readFileSync(published, 'utf8').replaceAll('fb"', '"'));
  const pasilla = run(t, '--samples', published, ...pasillaTest);

  const [mammaryCounts, mammarySheet] = ['counts', 'samples'].map((name) =>
    publicFile(`mammary/${name}.tsv`),
  );
  const mammaryTest = [
    '--design',
    '~ Status + CellType',
    '--contrast',
    'CellType,luminal,basal',
    '--method',
    'voom',
  ];
  const mammary = run(t, '--counts', mammaryCounts, '--samples', mammarySheet, ...mammaryTest);
  t.strictSame(
    mammary.warnings.filter(({ code }) => /SWAP/.test(code)),
    [],
  );

  const files = { airwaySheet, gtf, pasillaCounts, pasillaSheet, mammaryCounts, mammarySheet };
  const { answer } = await askR(path.join(__dirname, 'commands.R'), files);
  const { matrix } = await readCounts(path.join(airway.folder, 'counts.tsv'));
  t.strictSame([...matrix.toArray()], answer.airwayCounts);
  for (const [name, { folder, results }] of Object.entries({ airway, pasilla, mammary })) {
    assertAgreement(
      t,
      name,
      await readGeneResults(path.join(folder, results[0].file)),
      answer[name],
    );
    t.equal(
      results[0].significant,
      answer[name].padj.filter((p) => p < (name === 'mammary' ? 0.05 : 0.1)).length,
    );
  }
});
