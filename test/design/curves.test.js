const t = require('tap');
const { createContrast, createDesign } = require('../../dist/lib/index.js');
const { recorded } = require('../peers/ask-r.js');
const { assertClose } = require('../support/closeness.js');

const { input, answer } = recorded(require.resolve('./curves.peer.js'));
const table = { sampleNames: input.samples.hour.map((_, at) => `s${at}`), samples: input.samples };

t.test("curves, and designs without their empty columns, have R's matrices", async (t) => {
  for (const [at, formula] of input.formulas.entries()) {
    const { coefficients, modelMatrix } = createDesign(formula, table);
    t.same(coefficients, answer[at].columns, formula);
    assertClose(
      t,
      modelMatrix.data,
      answer[at].values,
      { relative: 1e-10, absolute: 1e-10 },
      formula,
    );
  }
});

t.test('a contrast says where on a curve it holds', async (t) => {
  const describe = (formula) =>
    createContrast(createDesign(formula, table), 'group,b,a').description;
  t.match(describe('~ group * ns(hour + 1, 2)'), /only where hour \+ 1 is 1,/);
  t.match(describe('~ group * poly(hour, 2)'), /the curve in hour is at its average/);
});

t.test('a combination that no sample has is not compared', async (t) => {
  const samples = { a: [...'xxxxyy'], b: [...'uuvvvv'] };
  const design = createDesign('~ 0 + a:b', { sampleNames: [...'123456'], samples });
  t.match(design.warnings, [{ code: 'EMPTY_COLUMNS_DROPPED', message: /ay:bu\.$/ }]);
  t.same(createContrast(design, 'ay:bv - ax:bv').weights, [0, -1, 1]);
  for (const contrast of ['a,y,x', 'y - x', 'a_y_vs_x']) {
    t.throws(() => createContrast(design, contrast), /no sample has one of those combinations/);
  }
});
