// reproduce.R runs in R, and finds that DESeq2, edgeR and limma agree.
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const t = require('tap');
const tallyseq = require('../../dist/lib/index.js');
const { analyse, experiment } = require('../report/inputs.js');
const { needsData, publicFile } = require('../support/public-data.js');
const { scratchPath } = require('../support/scratch.js');
const { ADJUSTED_DEVIANCES, TOLERANCES } = require('./de/agreement.js');

t.setTimeout(0);
t.jobs = 2;

const SHEET = {
  dose: [...'aaaabbbbcccc'],
  donor: [...'pqrspqrspqrs'],
  time: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
};
const withParts = (parts = () => ({})) =>
  experiment({
    samples: 12,
    change: (given) => ({ samples: { ...given.samples, ...SHEET }, ...parts(given) }),
  });
const plain = withParts();
const imported = withParts(({ counts }) => ({
  counts: counts.map((count) => 0.9 * count),
  averageLengths: counts.map((_, at) => 1000 + 100 * (at % 7)),
}));
const weights = plain.sampleNames.map((_, at) => 1 - (at % 3) / 5);

const BATCH = { design: '~ batch + condition' };
const DOSES = { design: '~ batch + dose', contrasts: ['dose,c,a', 'dose,c,b'] };
const CURVE = { design: '~ ns(time, df = 3)', contrasts: [], reduced: '~ 1' };
const FOR_ALL = {
  'two groups': {},
  'three groups': DOSES,
  'an interaction': { design: '~ batch * condition', contrasts: ['batchB:conditiontreated'] },
  'a reduced design': { ...DOSES, contrasts: [], reduced: '~ batch' },
  'a curve': CURVE,
  'a threshold': { ...BATCH, lfcThreshold: 0.5, adjustment: 'holm', alpha: 0.2 },
  'surrogates and filters': { surrogates: 1, minCpm: 50, minSamples: 3, minTotal: 30 },
  'control genes': { ...BATCH, controlGenes: plain.geneIds.slice(0, 100) },
  'quantile offsets': { ...BATCH, scaling: 'quantile' },
  'given weights': { ...BATCH, weights },
  'imported transcripts': { ...BATCH, counts: imported },
};
const CASES = [
  ...['deseq2', 'edger', 'voom'].flatMap((method) =>
    Object.entries(FOR_ALL).map(([name, options]) => [name, { ...options, method }]),
  ),
  [
    'shrinkage',
    {
      ...BATCH,
      shrink: 'apeglm',
      keepOutliers: true,
      keepAllGenes: true,
      scaling: 'poscounts',
      fitType: 'mean',
    },
  ],
  ['the exact test', { ...DOSES, design: '~ 0 + dose', method: 'edger', test: 'exact' }],
  ['likelihood ratios', { ...DOSES, method: 'edger', test: 'lrt', joint: true, scaling: 'rle' }],
  ['legacy', { ...BATCH, method: 'edger', legacy: true, robust: false }],
  ['a block', { block: 'donor', method: 'voom' }],
  ['sample weights', { ...BATCH, sampleWeights: true, robust: true, method: 'voom' }],
  ['both', { block: 'donor', sampleWeights: true, method: 'voom' }],
  ['limma-trend', { ...DOSES, limmaTrend: true, method: 'voom' }],
  ['approximate contrasts', { ...DOSES, approximateContrasts: true, trend: true, method: 'voom' }],
];

async function rscript(...words) {
  return (await promisify(execFile)('Rscript', words)).stdout;
}

/** The tolerances are those of the methods' own tests. A call can differ only within them of the cut-off. */
function assertAgreement(t, printed, { results, settings }) {
  const { foldChange, logP } = settings.test === 'ql' ? ADJUSTED_DEVIANCES : TOLERANCES;
  const found = [
    ...printed.matchAll(
      /(\S+)\n +Tested genes: +(\d+) by tallyseq, (\d+) by R\n +Significant genes: +(\d+) by tallyseq, (\d+) by R, (\d+) by both\n +Largest difference: +(\S+) in log2 fold change, (\S+) in/g,
    ),
  ];
  t.same(
    found.map((match) => [match[1], ...match.slice(2, 5).map(Number)]),
    results.map(({ name, summary: { tested, significant } }) => [
      name,
      tested,
      tested,
      significant,
    ]),
  );
  found.forEach(([, name, , , ours, theirs, both, change, pvalue], at) => {
    const { contrast, padj, alpha } = results[at];
    const borderline = padj.filter((p) => Math.abs(Math.log10(p / alpha)) <= Number(pvalue)).length;
    t.ok(
      ours - both + (theirs - both) <= borderline,
      `${name}: ${both} calls of ${ours} and ${theirs}`,
    );
    t.ok(
      contrast ? Number(change) < foldChange : change === 'NA',
      `${name}: log2 fold changes within ${change}`,
    );
    t.ok(Number(pvalue) < logP, `${name}: log10 p within ${pvalue}`);
  });
}

for (const [name, { counts = plain, ...options }] of CASES) {
  t.test(`${options.method ?? 'deseq2'}: ${name}`, { timeout: 0 }, async (t) => {
    const analysis = await analyse(counts, options);
    const folder = scratchPath();
    await tallyseq.writeReproduction(analysis, folder);
    assertAgreement(t, await rscript(path.join(folder, 'reproduce.R')), analysis);
  });
}

t.test("users' text is only data, and a changed result is noticed", { timeout: 0 }, async (t) => {
  const marker = scratchPath();
  const code = `file.create("${marker}")`;
  const levels = [`"); ${code}; ("`, "=é 'x'\t#"];
  const counts = experiment({
    change: ({ geneIds, sampleNames, samples }) => ({
      geneIds: geneIds.with(0, `\`); ${code}`).with(1, 'NA').with(2, '-x'),
      sampleNames: sampleNames.with(0, code),
      samples: { [code]: samples.condition.map((each) => levels[+(each === 'treated')]) },
    }),
  });
  const analysis = await analyse(counts, {
    design: `~ \`${code}\``,
    contrasts: [[code, levels[1], levels[0]]],
  });
  const folder = `${scratchPath()} with spaces`;
  const [script, ...rest] = await tallyseq.writeReproduction(analysis, folder);
  t.ok(
    fs
      .readFileSync(script)
      .equals(fs.readFileSync(require.resolve('../../lib/reproduce/reproduce.R'))),
  );
  assertAgreement(t, await rscript(script), analysis);
  t.notOk(fs.existsSync(marker));
  const sourced = await rscript(
    '-e',
    'source(commandArgs(TRUE)[1]); cat(class(fit), class(design(fit)))',
    script,
  );
  t.match(sourced, /DESeqDataSet formula$/);

  const lines = fs.readFileSync(rest.at(-1), 'utf8').split('\n');
  const row = 1 + analysis.results[0].padj.findIndex((p) => p < 0.1);
  lines[row] = lines[row].split('\t').with(2, '100').with(6, '1').join('\t');
  fs.writeFileSync(rest.at(-1), lines.join('\n'));
  const { significant } = analysis.results[0].summary;
  t.match(
    await rscript(script),
    RegExp(`${significant - 1} by tallyseq, ${significant} by R[^]* (9\\d|1e\\+02) in log2`),
  );
});

t.test('from the folder of a run on pasilla', needsData, async (t) => {
  const output = scratchPath();
  const { analysis } = await tallyseq.runExperiment({
    counts: [publicFile('pasilla/pasilla_gene_counts.tsv')],
    samples: publicFile('pasilla/pasilla_sample_annotation.csv'),
    design: '~ condition',
    contrasts: ['condition,treated,untreated'],
    output,
  });
  assertAgreement(t, await rscript(path.join(output, 'reproduce.R')), analysis);
});
