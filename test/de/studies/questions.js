// Our side of each question in studies.R. A case is a data set with a `question`.
const { Random } = require('../../../dist/bench/generate/random.js');
const tallyseq = require('../../../dist/lib/index.js');
const { ADJUSTED_DEVIANCES, assertAgreement } = require('../../conformance/de/agreement.js');
const { matrixOf } = require('../../conformance/de/datasets.js');
const { assertClose } = require('../../support/closeness.js');

const VOOM = { foldChange: 1e-6, logP: 1e-6 };

/** Our table, of the genes that R's has. */
function rowsOf({ geneIds, log2FoldChange, pvalue, padj }, theirs) {
  const rowOf = new Map(geneIds.map((id, row) => [id, row]));
  const pick = (values) => theirs.geneIds.map((id) => values[rowOf.get(id)] ?? NaN);
  return { log2FoldChange: pick(log2FoldChange), pvalue: pick(pvalue), padj: pick(padj) };
}

function correlation(a, b) {
  const products = (x, y) => x.reduce((sum, value, at) => sum + value * y[at], 0);
  return Math.abs(products(a, b)) / Math.sqrt(products(a, a) * products(b, b));
}

/** What the questions about one case share. */
function contextOf(t, data) {
  const matrix = matrixOf(data);
  const { formula, block, geneIds, sampleNames } = data;
  const design = tallyseq.createDesign(formula, matrix, { block, independent: data.independent });
  const contrast = tallyseq.createContrast(design, data.contrast);
  const name = `${data.name}, ${data.question}`;
  const agree = (ours, theirs, tolerances, what = '') =>
    assertAgreement(t, `${name} ${what}`, rowsOf(ours, theirs), theirs, tolerances);
  const close = (ours, theirs, tolerance, what) => {
    const [a, b] = [ours, theirs].map((values) =>
      [values].flatMap((each) => (each.length ? Array.from(each) : each)),
    );
    const worst = a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);
    t.comment(`${name}: ${what} within ${worst.toExponential(1)}`);
    assertClose(t, a, b, tolerance, `${name}: ${what}`);
  };
  const analyse = (options) =>
    tallyseq.differentialExpression(matrix, { design, contrasts: [contrast], ...options });
  const compare = async (options, ...rest) => {
    const analysis = await analyse(options);
    agree(analysis.results[0], ...rest);
    return analysis;
  };
  const compareSets = async (options, theirs) => {
    const sets = Object.entries(data.sets).map(([name, genes]) => ({ name, genes }));
    const settings = { method: 'fry', minSize: 1, ...options };
    const tests = await tallyseq.testGeneSetsOnCounts(matrix, design, contrast, sets, settings);
    const ours = theirs.name.map((own) => tests.sets.find(({ name }) => name === own).pvalue);
    close(ours, theirs.pvalue, { relative: 1e-5 }, "fry's p-values");
  };
  const weights =
    data.weights?.length > sampleNames.length
      ? new tallyseq.GeneMatrix({ geneIds, sampleNames, values: data.weights })
      : data.weights;
  return {
    t,
    data,
    name,
    matrix,
    design,
    contrast,
    weights,
    agree,
    close,
    analyse,
    compare,
    compareSets,
  };
}

const QUESTIONS = {
  async block({ matrix, design, contrast, agree, close, compare, compareSets }, theirs) {
    const { fit } = await compare({}, theirs.tests);
    close(fit.blockCorrelation, theirs.correlation, { absolute: 0.001 }, 'correlation');
    const fixed = await tallyseq.fitVoom(matrix, design, { blockCorrelation: 0.3 });
    agree(await tallyseq.testVoom(fixed, contrast), theirs.fixed, VOOM, 'at 0.3');
    const approximately = (tested) =>
      tallyseq.testVoom(fixed, tested, { approximateContrasts: true });
    agree(await approximately(contrast), theirs.approximate, VOOM, 'by contrasts.fit');
    const all = design.coefficients.slice(1).map((each) => tallyseq.createContrast(design, each));
    close((await approximately(all)).pvalue, theirs.together, { relative: 1e-6 }, 'F-test');
    await compareSets({ blockCorrelation: 0.3 }, theirs.sets);
  },
  async 'block, limma-trend'({ close, compare }, theirs) {
    const { fit } = await compare({ limmaTrend: true }, theirs.tests);
    close(fit.blockCorrelation, theirs.correlation, { absolute: 0.001 }, 'correlation');
  },
  async 'sample weights'({ close, compare, compareSets }, theirs) {
    const { fit } = await compare({ sampleWeights: true }, theirs.tests, VOOM);
    close(fit.sampleWeights, theirs.sampleWeights, { relative: 1e-6 }, 'weights');
    await compareSets({ sampleWeights: true }, theirs.sets);
  },
  async voomLmFit({ data, close, compare }, theirs) {
    const { fit } = await compare(
      { sampleWeights: true },
      theirs.tests,
      data.block ? undefined : VOOM,
    );
    close(
      fit.sampleWeights,
      theirs.sampleWeights,
      { relative: data.block ? 1e-4 : 1e-6 },
      'weights',
    );
    if (data.block)
      close(fit.blockCorrelation, theirs.correlation, { absolute: 0.001 }, 'correlation');
  },
  'weighted voom': ({ weights, compare }, theirs) =>
    compare({ method: 'voom', weights }, theirs.tests, VOOM),
  async 'weighted edger'({ weights, compare }, theirs) {
    const options = { method: 'edger', weights };
    await compare(options, theirs.ql, ADJUSTED_DEVIANCES, 'ql');
    await compare({ ...options, legacy: true }, theirs.legacy, undefined, 'legacy');
    await compare({ ...options, test: 'lrt' }, theirs.lrt, undefined, 'lrt');
  },
  async 'weighted deseq2'({ data, weights, close, compare }, theirs) {
    const { results } = await compare({ weights }, theirs.wald, undefined, 'wald');
    close(results[0].baseMean, theirs.baseMean, { relative: 1e-9 }, 'baseMean');
    await compare({ weights, reduced: data.reduced }, theirs.lrt, undefined, 'lrt');
  },
  async surrogates({ t, data, name, analyse }, theirs) {
    const { surrogates } = await analyse({ method: 'voom', surrogates: data.count });
    t.equal(surrogates.length, theirs.surrogates.length, `${name}: their number`);
    for (const [at, { values }] of surrogates.entries()) {
      const found = correlation(values, theirs.surrogates[at]);
      t.comment(`${name}: SV${at + 1} has a correlation of 1 - ${(1 - found).toExponential(1)}`);
      t.ok(found > 0.99, `${name}: SV${at + 1}`);
    }
    const counted = await analyse({ method: 'voom', surrogates: 'auto' });
    t.equal(counted.surrogates?.length ?? 0, theirs.count, `${name}: the number for auto`);
  },
  async 'control genes'({ data: { controlGenes }, close, compare }, theirs) {
    const { sizeFactors } = await compare({ controlGenes }, theirs.deseq2, undefined, 'deseq2');
    close(sizeFactors, theirs.sizeFactors, { relative: 1e-10 }, 'size factors');
    await compare({ sizeFactors: theirs.sizeFactors }, theirs.deseq2, undefined, 'given');
    await compare({ controlGenes, method: 'voom' }, theirs.voom, VOOM, 'voom');
    await compare({ controlGenes, method: 'edger' }, theirs.edger, ADJUSTED_DEVIANCES, 'edger');
  },
  async filters({ t, name, compare }, theirs) {
    const filters = { minCpm: 20, minSamples: 3, minTotal: 40 };
    for (const [method, tolerances] of [['deseq2'], ['voom', VOOM]]) {
      const { fit } = await compare({ ...filters, method }, theirs[method], tolerances, method);
      t.same(fit.geneIds, theirs[method].geneIds, `${name}: the genes of ${method}`);
    }
  },
  async 'model matrix'({ data, compare }, theirs) {
    await compare({}, theirs.wald, undefined, 'wald');
    await compare({ reduced: data.reduced }, theirs.lrt, undefined, 'lrt');
    const given = { design: theirs.columns, contrasts: [data.contrast] };
    await compare(given, theirs.wald, undefined, 'as columns');
  },
};

/** From 0.005 to 3, so that some are below DESeq2's threshold. */
function randomWeights(length) {
  const random = new Random(length);
  return Array.from({ length }, () =>
    random.chance(0.02) ? 0.005 : Math.round(100 * (0.2 + 2.8 * random.next())) / 100,
  );
}

/** The case of a question about a data set, with what that question needs. */
function ask(question, data, more = {}) {
  const { geneIds, sampleNames } = data;
  const sets = [3, 7, 11].map((step) => [
    `every ${step}`,
    geneIds.slice(0, 600).filter((_, at) => at % step === 0),
  ]);
  const weights = more.perSample
    ? sampleNames.map((_, at) => [1, 0.4, 2.5][at % 3])
    : randomWeights(data.counts.length);
  return {
    ...data,
    question,
    ...(question.startsWith('weighted') && { weights }),
    ...(['block', 'sample weights'].includes(question) && { sets: Object.fromEntries(sets) }),
    ...(question === 'control genes' && { controlGenes: geneIds.filter((id) => /^ERCC/.test(id)) }),
    ...more,
  };
}

async function checkAnswers(t, cases, answers) {
  t.ok(cases.length > 0 && answers.length === cases.length, 'R has answered every case');
  for (const [at, data] of cases.entries())
    await QUESTIONS[data.question](contextOf(t, data), answers[at]);
}

module.exports = { ask, checkAnswers };
