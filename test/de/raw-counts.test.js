const t = require('tap');
const { Random } = require('../../dist/bench/generate/random.js');
const api = require('../../dist/lib/index.js');
const { assertClose } = require('../support/closeness.js');
const { assertRefused } = require('../support/refusal.js');
const { writeScratch } = require('../support/scratch.js');

const samples = { sampleNames: [...'abcdef'], samples: { group: [...'xxxyyy'] } };
const design = api.createDesign('~ group', samples);
const contrast = api.createContrast(design, 'group,y,x');

function tableOf(valueOf) {
  const random = new Random(4);
  const rows = Array.from({ length: 300 }, (_, gene) => [
    `g${gene}`,
    ...samples.sampleNames.map(() => valueOf(random.logNormal(1 + gene, 0.3))),
  ]);
  return writeScratch(`${[['gene_id', ...samples.sampleNames], ...rows].join('\n')}\n`);
}

t.test('every stage that needs counts refuses logarithms, unless told otherwise', async (t) => {
  const file = tableOf((count) => Math.log2(count + 1).toFixed(4));
  const [{ matrix }, assumed] = await Promise.all(
    [false, true].map((assumeCounts) => api.readCounts(file, { assumeCounts })),
  );
  const calls = [
    ...['prepareDeseq2', 'fitDeseq2', 'prepareEdger', 'fitEdger', 'fitVoom', 'voomTransform'].map(
      (name) => () => api[name](matrix, design),
    ),
    () => api.vst(matrix),
    () => api.rlog(matrix),
    () => api.combatSeq(matrix, { batch: [...'ppqpqq'] }),
  ];
  for (const call of calls) await assertRefused(t, call(), 'INPUT_INVALID', /--assume-counts/);
  t.equal((await api.fitLinearModels(matrix, design)).geneIds.length, 300, 'logarithms suit it');
  t.equal((await api.prepareDeseq2(assumed.matrix, design)).geneIds.length, 300);
});

t.test("each method's test has the mean counts, by which set tests avoid bias", async (t) => {
  const { matrix } = await api.readCounts(tableOf(Math.round));
  for (const [fit, test] of [
    [api.fitDeseq2, api.testDeseq2],
    [api.fitEdger, api.testEdger],
    [api.fitVoom, api.testVoom],
  ]) {
    const { geneIds, baseMean } = await test(await fit(matrix, design), contrast);
    const plain = geneIds.map((id) => matrix.row(id).reduce((sum, count) => sum + count / 6, 0));
    assertClose(t, baseMean, plain, { relative: 0.03 }, fit.name);
  }
});
