// Known truth judges the analyses of donors, poor samples and hidden batches. It needs no peer.
const t = require('tap');
const { differentialExpression } = require('../../dist/lib/index.js');
const { simulateStudy } = require('../de/studies/simulated.js');
const { matrixOf } = require('./de/datasets.js');

t.setTimeout(0);

const ALPHA = 0.05;
const STUDIES = 40;
/** If one null study in twenty has a call, more than this many of 40 do once in 300 times. */
const MOST_WITH_CALLS = 6;
/** Three standard errors above ALPHA. */
const MOST_FDR = 0.06;
/** Genes here differ in their correlation, which limma's method takes to be one. See docs/which-design.md. */
const MOST_FDR_BETWEEN_BLOCKS = 0.1;

const block = 'donor';
const voom = { method: 'voom' };
/** A study, the analysis that suits it, and any that it must find more than. */
const CASES = [
  ['donors at three times', { block }],
  ['donors with gaps', { block }],
  ['donors and a poor sample', { block, sampleWeights: true }],
  ['donors and a hidden batch', { block, surrogates: 1 }, { block }],
  ['a poor sample', { sampleWeights: true }, voom],
  ['two groups', { sampleWeights: true }],
  ['a hidden batch', { ...voom, surrogates: 'auto' }, voom],
  ['a hidden batch', { method: 'edger', surrogates: 1 }],
  ['two groups', { ...voom, surrogates: 'auto' }],
  ['nested patients', voom],
  ['a time course', { ...voom, contrasts: [], reduced: '~ 1' }],
];

/** The numbers of true and of false calls in each study. */
async function callsIn(name, options, isNull) {
  const calls = [];
  for (let seed = 1; seed <= STUDIES; seed++) {
    const data = simulateStudy(name, { seed, isNull });
    const asked = { design: data.formula, contrasts: [data.contrast], alpha: ALPHA, ...options };
    const { padj } = (await differentialExpression(matrixOf(data), asked)).results[0];
    const changes = data.truth.filter((_, gene) => padj[gene] < ALPHA);
    const wrong = changes.filter((change) => change === 0).length;
    calls.push({ right: changes.length - wrong, wrong });
  }
  return calls;
}

const meanOf = (calls, valueOf) => calls.reduce((sum, each) => sum + valueOf(each), 0) / STUDIES;

for (const [name, options, plain] of CASES) {
  t.test(`${name}, with ${JSON.stringify(options)}`, { timeout: 0 }, async (t) => {
    const withCalls = (await callsIn(name, options, true)).filter(({ wrong }) => wrong > 0).length;
    t.ok(withCalls <= MOST_WITH_CALLS, `${withCalls} of ${STUDIES} null studies have a call`);
    const calls = await callsIn(name, options, false);
    const rate = meanOf(calls, ({ right, wrong }) => wrong / Math.max(1, right + wrong));
    const found = meanOf(calls, ({ right }) => right);
    const most = options.block ? MOST_FDR_BETWEEN_BLOCKS : MOST_FDR;
    t.ok(found > 50 && rate < most, `${found} true genes, at a false discovery rate of ${rate}`);
    if (!plain) return;
    const before = meanOf(await callsIn(name, plain, false), ({ right }) => right);
    t.ok(found > before, `the plain analysis finds ${before}`);
  });
}
