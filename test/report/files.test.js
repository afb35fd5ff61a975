// The report's figures and workbook, and single plots.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const tallyseq = require('../../dist/lib/index.js');
const { readTable } = require('../../dist/lib/io/table/read-table.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchFolder, scratchPath, writeScratch } = require('../support/scratch.js');
const { analyse, experiment, fullInput, hostileInput, SPARSE } = require('./inputs.js');

const CONTRASTS = ['condition,treated,control', 'batch,B,A'];
const counts = experiment({ genes: 200 });
const made = fullInput(counts, { contrasts: CONTRASTS }).then(async (input) => {
  const folder = scratchFolder();
  return {
    input,
    folder,
    report: await tallyseq.writeReport(input, path.join(folder, 'report.html')),
  };
});

const sheetOf = (file, sheet) => readTable(file, { expected: 'a table', sheet });

t.test('figures say what they are of', async (t) => {
  const paths = await tallyseq.writeFigures((await made).report, scratchPath());
  const volcano = paths.find((each) => each.endsWith('volcano-batch_B_vs_A.svg'));
  t.match(
    fs.readFileSync(volcano, 'utf8'),
    /<text [^>]*>batch: B against A\. BH-adjusted p &#60; 0\.1; DESeq2&#39;s method with ~ batch \+ condition\./,
  );
  const pdfs = paths.filter((each) => each.endsWith('.pdf'));
  t.equal(2 * pdfs.length, paths.length);
  t.ok(pdfs.every((each) => /^%PDF-[^]*Arimo[^]*%%EOF\n$/.test(fs.readFileSync(each, 'latin1'))));
});

t.test('hostile and sparse inputs give figures and a workbook', { timeout: 120_000 }, async (t) => {
  for (const create of [
    hostileInput,
    SPARSE['one sample'],
    SPARSE['an empty sample'],
    SPARSE['an F-test, with p = 0'],
  ]) {
    const input = await create();
    const report = await tallyseq.createReport(input);
    t.ok((await tallyseq.writeFigures(report, scratchPath())).length > 0);
    t.same(Object.keys(Object.prototype), []);
    const file = scratchPath('sparse.xlsx');
    await tallyseq.writeWorkbook(report, file);
    t.equal((await sheetOf(file, 'Samples')).rows.length, input.counts.sampleNames.length);
  }
});

t.test('one plot from a folder', async (t) => {
  const { folder } = await made;
  const svgOf = async (plot, options) => {
    const file = scratchPath('plot.svg');
    const { warnings } = await tallyseq.writePlot(folder, plot, file, options);
    return [...warnings.map(({ message }) => message), fs.readFileSync(file, 'utf8')].join('\n');
  };
  t.match(
    await svgOf('ma', { contrast: 'batch,B,A', settings: { labels: 0 }, width: 900 }),
    /^<svg [^>]*width="900"[^]*batch: B against A/,
  );
  t.match(await svgOf('pca', { settings: { remove: 'batch' } }), 'the effect of batch removed');
  const list = writeScratch('symbol\r\nSym9\r\ngene3\r\nNope\r\n');
  t.match(await svgOf('heatmap', { genes: [list] }), /leaves out 'Nope'[^]*>Sym9<[^]*>Sym3</);
  t.match(
    await svgOf('genes', { genes: ['Sym9', 'gene3'], settings: { scale: 'log' } }),
    />Sym9 \(gene9\)<[^]*log2[^]*>Sym3 \(gene3\)</,
  );

  const png = scratchPath('plot.png');
  await tallyseq.writePlot(folder, 'volcano-batch_B_vs_A', png);
  const bytes = fs.readFileSync(png);
  t.same([bytes.toString('latin1', 1, 4), bytes.readUInt32BE(16)], ['PNG', 3 * 640]);

  const cut = scratchFolder();
  fs.writeFileSync(path.join(cut, 'report.html'), (await made).report.html.slice(0, -100));
  for (const [source, plot, options, code, message] of [
    [
      folder,
      'volcano',
      {},
      'INVALID_OPTION',
      /--contrast: condition_treated_vs_control and batch_B_vs_A/,
    ],
    [folder, 'volcano', { contrast: 'batch,A,B' }, 'INVALID_OPTION', /no volcano plot of/],
    [folder, 'pca', { settings: { color: 'batch' } }, 'INVALID_OPTION', /Did you mean 'colour'/],
    [folder, 'pca', { settings: { x: 'PC8' } }, 'INVALID_OPTION', /x cannot be 'PC8'/],
    [folder, 'heatmap', {}, 'INVALID_OPTION', /needs --genes/],
    [folder, 'genes', { genes: counts.geneIds }, 'INVALID_OPTION', /at most 64 genes/],
    [folder, 'genes', { genes: ['absent.txt'] }, 'INVALID_OPTION', /no file, and no gene/],
    [scratchFolder(), 'pca', {}, 'INPUT_INVALID', /There is no .*report\.html/],
    [cut, 'pca', {}, 'INPUT_INVALID', /cut short/],
  ]) {
    await assertRefused(t, tallyseq.writePlot(source, plot, png, options), code, message);
  }
  t.ok(fs.readFileSync(png).equals(bytes), 'the earlier file stays');
});

t.test('the workbook', async (t) => {
  const { input, report } = await made;
  const file = scratchPath('results.xlsx');
  await tallyseq.writeWorkbook(report, file);
  const [, result] = input.analysis.results;
  const { tested, significant, up, down } = result.summary;
  t.same((await sheetOf(file, 'Summary')).rows[1].slice(0, 6), [
    'batch: B against A',
    'batch_B_vs_A',
    tested,
    significant,
    up,
    down,
  ]);

  const { header, rows } = await sheetOf(file, 'batch_B_vs_A');
  const first = Object.fromEntries(header.map((name, at) => [name, rows[0][at]]));
  const gene = result.get(first.gene_id);
  t.equal(gene.pvalue, Math.min(...result.pvalue.filter(Number.isFinite)));
  t.match(first, {
    gene_name: gene.gene_name,
    padj: String(gene.padj),
    significant: gene.stat > 0 ? 'up' : 'down',
  });
  const normalized = counts
    .row(gene.gene_id)
    .map((count, at) => count / input.analysis.fit.sizeFactors[at]);
  for (const [level, parity] of [
    ['A', 0],
    ['B', 1],
  ]) {
    const mean =
      normalized.filter((_, at) => at % 2 === parity).reduce((sum, value) => sum + value) / 4;
    t.ok(Math.abs(first[`mean ${level}`] / mean - 1) < 1e-12, `the mean of ${level}`);
  }
  const { matrix } = await tallyseq.readCounts(file, { worksheet: 'Counts' });
  t.same([matrix.genes, matrix.column('s8')], [counts.genes, counts.column('s8')]);
  const methods = (await readTable(file, { expected: 'text', sheet: 'Methods' })).rows.flat();
  t.equal(methods.join(' '), [report.methods, ...report.references].join(' '));
});

t.test('long and clashing names of comparisons get sheets of their own', async (t) => {
  const long = 'a_very_long_name_of_a_comparison_';
  const contrasts = [`${long}1`, `${long}2`, 'counts'].map((name) => `${name}=conditiontreated`);
  const file = scratchPath('long.xlsx');
  await tallyseq.writeWorkbook({ counts, analysis: await analyse(counts, { contrasts }) }, file);
  const names = (await sheetOf(file, 'Summary')).rows.slice(0, 3).map((row) => row[1]);
  t.same(names, ['1 y_long_name_of_a_comparison_1', '2 y_long_name_of_a_comparison_2', '3 counts']);
  t.equal((await sheetOf(file, names[1])).rows.length, 200);
});
