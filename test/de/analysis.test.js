// What differentialExpression adds to the methods, and whether the pieces of an analysis belong together.
const t = require('tap');
const api = require('../../dist/lib/index.js');
const { assertClose } = require('../support/closeness.js');
const { seededRandom } = require('../support/random.js');
const { assertRefused } = require('../support/refusal.js');

const { CountMatrix, createContrast, createDesign, differentialExpression } = api;

const GENES = 120;
const random = seededRandom(8);
const group = [0, 1, 2, 3].flatMap(() => ['ctrl', 'A', 'B']);
const levelOfGene = Array.from({ length: GENES }, () => random.between(20, 2000));
/** The first gene has reads in ctrl alone. */
const countOf = (gene, level) =>
  gene === 0 && level !== 'ctrl' ? 0 : random.between(levelOfGene[gene], 3 * levelOfGene[gene]);
const matrix = new CountMatrix({
  geneIds: levelOfGene.map((_, gene) => `g${gene}`),
  sampleNames: group.map((_, at) => `s${at}`),
  counts: group.flatMap((level) => levelOfGene.map((_, gene) => countOf(gene, level))),
  samples: {
    group,
    batch: group.map((_, at) => Math.floor(at / 3) + 1),
    age: group.map((level) => ({ ctrl: 'none', A: '<50', B: '>50' })[level]),
    dose: group.map((level) => ({ ctrl: '0', A: '5%', B: '5#' })[level]),
  },
});
const analyse = (options) => differentialExpression(matrix, options);

t.test("a reduced formula has the design's factors", async (t) => {
  const [formula, factors] = ['~ batch + group', ['batch']];
  const design = createDesign(formula, matrix, { factors });
  const explicit = await analyse({ design, reduced: createDesign('~ batch', matrix, { factors }) });
  t.equal(explicit.results[0].tested.length, 2);
  for (const options of [{ design }, { design: formula, factors }]) {
    const { results } = await analyse({ ...options, reduced: '~ batch' });
    t.strictSame(results[0].pvalue, explicit.results[0].pvalue);
  }
  const slope = await analyse({ design: '~ factor(batch) + group', reduced: '~ batch' });
  t.match(slope.warnings[0].message, /batch/, 'its own warnings are passed on');
  await assertRefused(t, analyse({ design, factors }), 'INVALID_OPTION', /Give it to createDesign/);
});

t.test('a contrast of levels does not depend on the reference', async (t) => {
  const changes = [];
  for (const reference of ['ctrl', 'A', 'B']) {
    const { results } = await analyse({
      design: '~ group',
      referenceLevels: { group: reference },
      contrasts: ['A - (ctrl + B)/2', 'A - B'],
    });
    changes.push(results[0].log2FoldChange[0]);
    t.equal(results[1].log2FoldChange[0], 0, 'no reads in either');
  }
  t.ok(changes[0] < -3);
  assertClose(t, changes, changes.toReversed(), { relative: 1e-2 }, 'reads in ctrl alone');
});

t.test('each coefficient of an F-test keeps its column', async (t) => {
  for (const [name, reference, columns] of [
    ['age', 'none', ['age_lt50_vs_none', 'age_gt50_vs_none']],
    ['dose', '0', ['dose_5__vs_0_1', 'dose_5__vs_0_2']],
  ]) {
    const options = { referenceLevels: { [name]: reference }, reduced: '~ 1', method: 'voom' };
    const { results } = await analyse({ design: `~ ${name}`, ...options });
    t.strictSame(Object.keys(results[0].otherFoldChanges), columns);
  }
});

t.test('bare weights in an object are refused', (t) =>
  assertRefused(
    t,
    analyse({ design: '~ group', contrasts: [{ weights: [0, 0, 1] }] }),
    'INVALID_OPTION',
    /list of weights/,
  ),
);

t.test('a contrast is refused by a design that it was not made for', async (t) => {
  const own = createDesign('~ group + batch', matrix);
  const contrasts = [
    createContrast(own, 'groupB'),
    ...api.droppedContrasts(own, createDesign('~ group', matrix)),
  ];
  for (const contrast of contrasts) {
    for (const other of [
      { design: '~ batch + group' },
      { design: own.formula, referenceLevels: { group: 'B' } },
    ]) {
      await assertRefused(
        t,
        analyse({ ...other, contrasts: [contrast] }),
        'INVALID_OPTION',
        /another design/,
      );
    }
  }
});

t.test("a stage does not take another's leftovers", async (t) => {
  const design = createDesign('~ group', matrix);
  const contrast = createContrast(design, 'groupB');
  const reversed = await api.prepareDeseq2(
    api.selectGenes(matrix, matrix.geneIds.toReversed()),
    design,
  );
  const { dispersions } = await api.fitDeseq2(matrix, design);
  await assertRefused(t, api.fitDeseq2Glm(reversed, dispersions), 'INVALID_OPTION', /dispersions/);

  const edger = await api.fitEdger(matrix, design);
  t.ok(Object.isFrozen((await api.testEdger(edger, contrast)).geneIds));
  const again = await api.estimateEdgerDispersions(edger, { robust: false });
  await assertRefused(t, api.testEdger(again, contrast), 'INVALID_OPTION', /F-test needs/);
  const voom = await api.fitVoom(matrix, design);
  await assertRefused(t, api.testEdger(voom, contrast), 'INVALID_OPTION', /fitEdger/);
});

t.test("a report takes gene sets only in the results' order", async (t) => {
  const analysis = await analyse({ design: '~ group', contrasts: ['A - ctrl', 'B - ctrl'] });
  const sets = [{ name: 'some', genes: matrix.geneIds.slice(20) }];
  const tests = await Promise.all(analysis.results.map((result) => api.testGeneSets(result, sets)));
  const report = api.createReport({ counts: matrix, analysis, geneSets: tests.toReversed() });
  await assertRefused(t, report, 'INVALID_OPTION', /Entry 1 of geneSets is of group_B_vs_ctrl/);
});

t.test("ComBat-seq's batches follow the rule for levels that differ in case", async (t) => {
  const adjust = async (batch, options) =>
    (await api.combatSeq(matrix, { batch: [...batch], ...options })).matrix.toArray();
  await assertRefused(t, adjust('aaaaAAbbbbbb'), 'INVALID_OPTION', /--level-case/);
  t.strictSame(await adjust('aaaaAAbbbbbb', { levelCase: 'merge' }), await adjust('aaaaaabbbbbb'));
});

t.test('arguments that would do nothing, or become zeros, are refused', async (t) => {
  const labels = { geneIds: ['g'], sampleNames: ['a', 'b'] };
  for (const [call, message] of [
    [() => new CountMatrix({ ...labels, counts: [1, null] }), /index 1 is null/],
    [() => new CountMatrix({ ...labels, values: [1, 2] }), /a CountMatrix: counts/],
    [() => api.collapseSamples(matrix, new Map([['s0', 'x']])), /plain object/],
    [
      () => api.libraryFactors(matrix, { method: 'rle', weighted: false }),
      /weighted is for tmm and tmmwsp, and means nothing/,
    ],
    [() => api.libraryFactors(matrix, { quantile: 0.9 }), /quantile .* means nothing/],
    [() => api.flagSamples(matrix, { design: '~ group' }), /createDesign/],
    [() => api.removeBatchEffect(api.logCpm(matrix), { batch: 'batch' }), /^batch must be a list/],
    [() => api.createReport({ counts: matrix, warnings: ['text'] }), /each item being a warning/],
  ]) {
    await assertRefused(t, Promise.resolve().then(call), 'INVALID_OPTION', message);
  }
});
