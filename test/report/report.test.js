const fs = require('node:fs');
const { inflateSync } = require('node:zlib');
const fc = require('fast-check');
const t = require('tap');
const { simulateCounts } = require('../../dist/bench/generate/counts.js');
const tallyseq = require('../../dist/lib/index.js');
const { countsReader, packCounts } = require('../../dist/lib/report/shared/count-code.js');
const { assertRefused } = require('../support/refusal.js');
const { scratchPath, writeScratch } = require('../support/scratch.js');
const {
  analyse,
  experiment,
  fullInput,
  HOSTILE,
  hostileInput,
  SPARSE,
  summaryOf,
} = require('./inputs.js');

const CONTRAST = 'condition_treated_vs_control';

function dataOf(html) {
  const [, packed] = /id="report-data">([^<]*)/.exec(html);
  return JSON.parse(inflateSync(Buffer.from(packed, 'base64'))).data;
}

/** What a reader sees: the page without its scripts and style. */
function bodyOf(html) {
  return html.slice(html.indexOf('<body>'), html.indexOf('<script type="text/plain"'));
}

t.test('heavy libraries are loaded only when they are used', async (t) => {
  await tallyseq.createReport({ counts: experiment({ genes: 20 }) });
  t.same(
    Object.keys(require.cache).filter((file) =>
      /echarts|report-view|package-(pdf|png|hdf5|umap)/.test(file),
    ),
    [],
  );
});

t.test('packed counts read back exactly', async (t) => {
  const count = fc.oneof(fc.constant(0), fc.nat(30), fc.nat(2 ** 31 - 1), fc.constant(2 ** 40));
  const depth = fc.double({ min: 1e-3, max: 1e3, noNaN: true });
  const table = fc.array(depth, { minLength: 1, maxLength: 40, size: 'max' }).chain((depths) => {
    const row = fc.array(count, { minLength: depths.length, maxLength: depths.length });
    return fc.tuple(fc.constant(depths), fc.array(row, { minLength: 1 }));
  });
  const property = fc.property(table, ([depths, rows]) => {
    const { bytes, sizes } = packCounts(rows.length, depths, (gene, sample) => rows[gene][sample]);
    const countsOf = countsReader(sizes, depths, (start, end) => bytes.subarray(start, end));
    const read = sizes.map((_, gene) => countsOf(gene));
    return read.join(';') === rows.join(';');
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 200 }));
});

t.test('a full report', async (t) => {
  const input = await fullInput(experiment(), { rate: (at) => (at === 2 ? 0.4 : 0.8) });
  const path = scratchPath('report.html');
  const report = await tallyseq.writeReport(input, path);
  t.equal(fs.readFileSync(path, 'utf8'), report.html);
  t.ok((await tallyseq.createReport({ ...input, threads: 1 })).html === report.html, 'repeatable');

  const [{ summary, log2FoldChange, padj }] = input.analysis.results;
  t.match(report.findings[0], `: ${summary.up} up and ${summary.down} down.`);
  t.match(report.findings.join(' '), /PC1, .* follows condition\./);
  t.match(report.warnings, [{ code: 'LOW_ASSIGNMENT_RATE', sample: 's3' }]);
  t.match(bodyOf(report.html), /has only 40\.0% of its fragments[^]*quantro/);
  t.match(report.html, /Content-Security-Policy" content="default-src 'none'; script-src 'sha256-/);
  t.match(report.html, 'The Apache Software Foundation');

  const [shown] = dataOf(report.html).contrasts;
  const rounded = (values, round) =>
    Array.from(values, (value) => (Number.isNaN(value) ? null : +round(value)));
  t.same(
    shown.log2FoldChange,
    rounded(log2FoldChange, (value) => value.toPrecision(6)),
  );
  t.same(
    shown.padj,
    rounded(padj, (value) => value.toPrecision(6)),
  );
  t.equal(
    shown.histogram.reduce((sum, count) => sum + count),
    summary.tested,
  );

  const plots = await tallyseq.reportPlots(report);
  const ofContrast = [
    'volcano',
    'ma',
    'p-values',
    'significant-genes',
    'sets',
    'set-map',
    'barcode-1',
    'barcode-2',
    'barcode-3',
  ];
  t.strictSame(
    plots.map(({ name }) => name),
    [
      ...'assignment library-sizes strandedness biotypes boxes rle densities mean-sd'.split(' '),
      ...'pca mds distances variable-genes parallel md dispersion'.split(' '),
      ...ofContrast.map((kind) => `${kind}-${CONTRAST}`),
    ],
  );
  const svgOf = (name) => plots.find((plot) => plot.name === name).svg;
  t.match(svgOf(`volcano-${CONTRAST}`), `>Up (${summary.up})</text>`);
  const { components } = await tallyseq.principalComponents(await tallyseq.vst(input.counts));
  t.match(
    svgOf('pca'),
    `>PC1 (${(100 * components[0].varianceExplained).toFixed(1)}% of variance)<`,
  );
});

t.test('a group has one colour, and tested genes one number', async (t) => {
  const input = await fullInput(experiment({ medianCount: 8 }));
  const report = await tallyseq.createReport(input);
  const plots = new Map((await tallyseq.reportPlots(report)).map(({ name, svg }) => [name, svg]));
  const { tested, genes } = input.analysis.results[0].summary;
  t.ok(tested < genes - 100);
  const counted = [...plots.get(`volcano-${CONTRAST}`).matchAll(/ \((\d+)\)</g)].map(([, count]) =>
    Number(count),
  );
  t.equal(
    counted.reduce((sum, count) => sum + count),
    tested,
  );
  const fills = (svg) =>
    ['#0072b2', '#e69f00', '#009e73', '#cc79a7'].filter((colour) => svg.includes(colour));
  const path = scratchPath('batch.svg');
  await tallyseq.writePlot(report, 'pca', path, { settings: { colour: 'batch' } });
  t.same(
    [...fills(plots.get('pca')), ...fills(fs.readFileSync(path, 'utf8'))],
    fills(plots.get('distances')),
  );
});

t.test('PCA offers only components that exist', async (t) => {
  const report = await tallyseq.createReport(await fullInput(experiment({ samples: 6 })));
  t.same(
    dataOf(report.html)
      .similarity.pca.map(({ dimensions }) => dimensions.length)
      .at(0),
    5,
  );
  const counts = experiment({
    samples: 4,
    change: ({ counts }) => ({ counts: counts.copyWithin(600, 0, 600) }),
  });
  t.equal(
    dataOf((await tallyseq.createReport({ counts })).html).similarity.pca[0].dimensions.length,
    2,
  );
});

t.test('a cohort', async (t) => {
  const counts = experiment({
    genes: 300,
    samples: 420,
    change: ({ samples, counts }) => ({
      samples: { condition: samples.condition.with(7, 'treated').fill('rare', 417) },
      counts: counts.map((count, at) =>
        Math.floor(at / 300) === 101 && at % 3 === 0 ? 9 * count + 50 : count,
      ),
    }),
  });
  const report = await tallyseq.createReport({ counts });
  t.same(
    report.flags.map(({ code, sample }) => [code, sample]),
    [
      ['LABEL_SWAP', 's8'],
      ['OUTLIER_SAMPLE', 's102'],
    ],
  );
  const { compared, pca, umap } = dataOf(report.html).similarity;
  t.equal(compared.length, 200);
  t.ok(
    [7, 101, 417, 418, 419].every((sample) => compared.includes(sample)),
    'flagged samples and small groups',
  );
  t.match(report.methods, /200 of the 420 samples.*UMAP/);
  const values = await tallyseq.vst(counts);
  const [all, leading] = await Promise.all(
    [undefined, 8].map((components) => tallyseq.principalComponents(values, { components })),
  );
  leading.components.forEach(({ scores, varianceExplained }, at) => {
    const whole = all.components[at];
    t.ok(
      scores.every((score, sample) => Math.abs(score - whole.scores[sample]) < 1e-6),
      `PC${at + 1} alone`,
    );
    t.ok(Math.abs(pca[0].dimensions[at].varianceExplained - varianceExplained) < 1e-9);
  });
  const sides = [umap[0].coordinates.slice(10, 100), umap[0].coordinates.slice(210)];
  t.ok(
    Math.max(...sides[0]) < Math.min(...sides[1]) || Math.max(...sides[1]) < Math.min(...sides[0]),
    'UMAP parts the groups',
  );
  t.ok((await tallyseq.createReport({ counts })).html === report.html, 'and is repeatable');
});

t.test('the methods say what was done, and list what they cite', async (t) => {
  const counts = experiment({ genes: 200 });
  for (const [options, said, unsaid] of [
    [
      {},
      /median of ratios.*DESeq2.*Wald test\..*independent filtering.*below 0.1 /,
      /edgeR|shrunk with/,
    ],
    [
      { reduced: '~ 1', shrink: 'apeglm', keepAllGenes: true },
      /likelihood-ratio test, against the reduced design ~ 1.*Zhu/,
      /Wald|filtering/,
    ],
    [
      { method: 'edger', lfcThreshold: 1 },
      /filterByExpr.* of 200.*M-values.*robust.*quasi-likelihood.*change above 1 \(McCarthy and/,
      /Wald|voom/,
    ],
    [
      { method: 'edger', test: 'exact', robust: false, adjustment: 'holm' },
      /exact test.*Holm 1979/,
      /robust|quasi|false discovery/,
    ],
    [
      { method: 'voom', scaling: 'qsmooth', alpha: 0.01 },
      /smooth quantile.*voom's precision.*moderated t-test.*below 0.01/,
      /M-values|robust/,
    ],
  ]) {
    const { methods, references } = await tallyseq.createReport({
      counts,
      analysis: await analyse(counts, options),
    });
    t.match(methods, said);
    t.notMatch(methods, unsaid);
    const cited = new Set(methods.match(/[A-Z]\w+( et al\.| and \w+)? \d{4}/g));
    t.equal(references.length, cited.size, [...cited].join('; '));
  }
});

t.test('the methods say how the counts came about', async (t) => {
  const counts = experiment({ genes: 60 });
  const summary = summaryOf(counts);
  for (const [input, said] of [
    [{ summary, counting: { mode: 'union' } }, /union mode.*quality of at least 10 /],
    [{ summary, counting: { multiOverlap: true, fraction: true } }, /genes were shared among/],
    [
      { summary, counting: { multiOverlap: true, largestOverlap: true } },
      /tied, they were counted/,
    ],
    [{ reading: { countsFromAbundance: 'lengthScaledTPM' } }, /as lengthScaledTPM \(Soneson/],
    [{ reading: { keepTranscripts: true } }, /Transcripts were not summed/],
  ]) {
    t.match((await tallyseq.createReport({ counts, ...input })).methods, said);
  }
});

t.test('names stay text', async (t) => {
  const report = await tallyseq.createReport(await hostileInput());
  t.equal(report.html.match(/<script/g).length, 3);
  t.equal(report.html.match(/<\/script/g).length, 3);
  t.notMatch(report.html, /<img|<!--/);
  t.equal(dataOf(report.html).genes.ids[2], HOSTILE[2]);
  const plots = await tallyseq.reportPlots(report);
  const tags = new Set(plots.flatMap(({ svg }) => svg.match(/(?<=<)[^\s>/]+/g)));
  const known =
    'svg title rect g path text circle polyline polygon defs clipPath linearGradient stop';
  t.same(
    [...tags].filter((tag) => !known.split(' ').includes(tag)),
    [],
  );
  t.match(plots.find(({ name }) => name === 'pca').svg, '>{a|b}{c} &quot;q&quot;');
});

t.test('sparse inputs', async (t) => {
  const expected = {
    'no design or metadata': /8 samples with/,
    'one sample': /^1 sample with/,
    'twenty genes': /too few samples or genes to look for swapped labels/,
    'an empty sample': /Sample 's1' has no counts at all/,
    'no significant gene': /None of \d+ tested genes is significant/,
    'an F-test, with p = 0': /significant at an adjusted p-value below 0.05\. Most significant:/,
  };
  for (const [name, create] of Object.entries(SPARSE)) {
    const report = await tallyseq.createReport(await create());
    const said = [...report.findings, ...report.warnings.map(({ message }) => message)].join(' ');
    t.match(said, expected[name] ?? /samples with/, name);
    const plots = await tallyseq.reportPlots(report);
    const broken = [{ name: 'page', svg: bodyOf(report.html) }, ...plots].filter(({ svg }) =>
      /NaN|undefined|Infinity/.test(svg),
    );
    t.same(
      broken.map((plot) => plot.name),
      [],
      `${name}: ${plots.length} plots`,
    );
  }
});

t.test('parts that do not belong together are refused, and an earlier file stays', async (t) => {
  const counts = experiment({ genes: 100 });
  const other = experiment({ genes: 101 });
  const analysis = await analyse(other);
  const path = writeScratch('earlier');
  for (const [input, message] of [
    [{}, /Expected a CountMatrix/],
    [{ counts, tittle: 'x' }, /no option 'tittle'/],
    [{ counts, analysis }, /genes of the result .* there are 101, not 100/],
    [{ counts, transformed: other }, /genes of the transformed values/],
    [
      { counts, design: tallyseq.createDesign('~ 1', experiment({ samples: 4 })) },
      /samples of the design/,
    ],
    [{ counts: other, analysis, geneSets: [undefined, undefined] }, /geneSets has 2 entries/],
  ]) {
    await assertRefused(t, tallyseq.writeReport(input, path), 'INVALID_OPTION', message);
  }
  await assertRefused(
    t,
    tallyseq.writeReport({ counts, signal: AbortSignal.abort() }, path),
    'ABORTED',
    /aborted/,
  );
  t.equal(fs.readFileSync(path, 'utf8'), 'earlier');
});

t.test('counts that were not the tested ones are refused', async (t) => {
  const parts = simulateCounts({ genes: 100, effects: [[0, 0, 1, 1]], seed: 1 });
  const matrixOf = (counts) =>
    new tallyseq.CountMatrix({ ...parts, counts, samples: { group: [...'aabb'] } });
  const options = { design: '~ group', contrasts: ['groupb'], method: 'voom' };
  const analysis = await tallyseq.differentialExpression(matrixOf(parts.counts), options);
  t.match(
    (await tallyseq.createReport({ counts: matrixOf(parts.counts), analysis })).html,
    'group',
  );
  const other = matrixOf(parts.counts.with(150, parts.counts[150] + 1));
  const report = tallyseq.createReport({ counts: other, analysis });
  await assertRefused(t, report, 'INVALID_OPTION', /not those that were tested: gene /);
});
