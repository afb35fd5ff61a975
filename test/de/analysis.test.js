// What differentialExpression adds to the methods: designs, contrasts and the shape of results.
const t = require('tap');
const { CountMatrix, createDesign, differentialExpression } = require('../../dist/lib/index.js');
const { assertClose } = require('../support/closeness.js');
const { seededRandom } = require('../support/random.js');
const { assertRefused } = require('../support/refusal.js');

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
