const t = require('tap');
const { createRanker } = require('../../dist/lib/enrich/methods/centred-ranks.js');
const { GeneMatrix, testGeneSets } = require('../../dist/lib/index.js');
const { hypergeometricAtLeast } = require('../../dist/lib/math/hypergeometric.js');
const { ranks } = require('../../dist/lib/math/order-statistics.js');
const { Random } = require('../../dist/bench/generate/random.js');
const { simulatedDatasets } = require('../conformance/de/datasets.js');
const { onWorkers } = require('../de/limma/on-workers.js');
const { recorded } = require('../peers/ask-r.js');
const { assertClose } = require('../support/closeness.js');
const { assertRefused } = require('../support/refusal.js');
const { compareWithLimma, drawSets, runMethod } = require('./methods.js');

const { input, answer } = recorded(require.resolve('./methods.peer.js'));
const [data] = input.datasets;
const pvaluesOf = ({ sets }) => Object.fromEntries(sets.map(({ name, pvalue }) => [name, pvalue]));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

const geneIds = [...'abcdefghij'];
const stat = [5, 3, 1, 0.5, 0.1, -0.2, -1, -2, -4, NaN];
const results = {
  geneIds,
  stat,
  log2FoldChange: stat,
  pvalue: [1e-6, 1e-3, 0.3, 0.6, 0.9, 0.8, 0.3, 0.04, 1e-4, NaN],
  padj: [1e-5, 0.003, 0.5, NaN, 0.9, 0.9, 0.5, 0.05, 5e-4, NaN],
};
const sets = Object.entries({ top: 'cbaj', ends: 'ia', middle: 'def', bottom: 'ghi' }).map(
  ([name, genes]) => ({ name, genes: [...genes] }),
);
const namesOf = (rows) => Array.from(rows, (row) => geneIds[row]).join('');
const outline = (tests) =>
  Object.fromEntries(
    tests.sets.map((set) => [
      set.name,
      `${set.direction} ${namesOf(set.members)} ${namesOf(set.drivers)}`,
    ]),
  );

t.test('every method equals limma', (t) => compareWithLimma(t, input, answer));

t.test('ora counts hits among the genes that have a padj', async (t) => {
  const tests = await testGeneSets(results, sets);
  t.same([tests.universe, tests.hits], [8, 3]);
  t.same(outline(tests), {
    top: 'up cba ab',
    ends: 'mixed ia ai',
    middle: 'none ef ',
    bottom: 'down ghi i',
  });
  t.equal(tests.sets[0].name, 'ends');
  assertClose(
    t,
    [tests.sets[0].pvalue, tests.sets[0].effect],
    [3 / 28, 8 / 3],
    { relative: 1e-12 },
    'by hand',
  );
  t.equal(outline(await testGeneSets(results, sets, { direction: 'down' })).ends, 'down ia i');
  t.equal((await testGeneSets(results, sets, { alpha: 0.06 })).hits, 4);
  t.same(codesOf(await testGeneSets(results, sets, { alpha: 1e-9 })), ['NO_HITS']);
  t.same(codesOf(await testGeneSets(results, sets, { alpha: 1 })), ['ALL_HITS']);
});

t.test('the hypergeometric tail equals exact fractions', async (t) => {
  const choose = (n, k) =>
    k < 0n || k > n ? 0n : k === 0n ? 1n : (choose(n - 1n, k - 1n) * n) / k;
  const exact = (least, drawn, marked, total) => {
    let ways = 0n;
    for (let k = least; k <= drawn; k++)
      ways += choose(marked, k) * choose(total - marked, drawn - k);
    return Number((ways << 900n) / choose(total, drawn)) / 2 ** 900;
  };
  const cases = [0, 1, 5, 29, 30, 31, 60, 61].flatMap((least) =>
    [
      [60, 30, 20000],
      [60, 10000, 20000],
      [60, 90, 100],
      [60, 0, 70],
      [60, 60, 60],
    ].map((rest) => [least, ...rest]),
  );
  assertClose(
    t,
    cases.map(([least, drawn, marked, total]) =>
      hypergeometricAtLeast(least, [{ drawn, marked, total }]),
    ),
    cases.map((each) => exact(...each.map(BigInt))),
    { relative: 1e-10 },
    'tails',
  );
});

t.test('camera-pr takes the sign from the fold change where stat has none', async (t) => {
  const run = (more) =>
    testGeneSets({ ...results, padj: undefined, ...more }, sets, { method: 'camera-pr' });
  const signed = await run();
  t.same(outline(signed), {
    top: 'up cba ab',
    ends: 'up ia a',
    middle: 'down def f',
    bottom: 'down ghi ih',
  });
  t.same(codesOf(signed), []);
  const squared = await run({ stat: stat.map((value) => value ** 2) });
  t.same(pvaluesOf(squared), pvaluesOf(signed));
  t.same(codesOf(squared), ['RANKING_SIGNED']);
  const rounded = await run({ stat: stat.map((value) => (value === 0.1 ? -1e-7 : value ** 2)) });
  t.same(
    [...rounded.statistics.subarray(4, 9)],
    [0, -0.2, -1, -2, -4],
    'a likelihood ratio just below zero',
  );
  const fromP = await run({
    stat: stat.map(() => NaN),
    pvalue: results.pvalue.with(0, 0).with(7, 0.05),
  });
  assertClose(t, fromP.statistics[7], -1.959964, { absolute: 1e-6 }, 'the z-score');
  t.ok(fromP.statistics[0] > 38 && fromP.statistics[0] < 39, 'a p-value of 0');
  await assertRefused(
    t,
    run({ stat: stat.map(Math.abs), log2FoldChange: undefined }),
    'INPUT_INVALID',
    /which genes are up/,
  );
  await assertRefused(
    t,
    run({ stat: stat.map((value) => -value) }),
    'INPUT_INVALID',
    /opposite signs/,
  );
  await assertRefused(
    t,
    run({ stat: stat.with(1, Infinity) }),
    'INPUT_INVALID',
    /gene 'b' is infinite/,
  );
});

t.test('camera-pr ranks among the genes that have a padj', async (t) => {
  const tests = await testGeneSets(results, sets, { method: 'camera-pr' });
  const without = await testGeneSets({ geneIds, stat: stat.with(3, NaN) }, sets, {
    method: 'camera-pr',
  });
  t.equal(tests.universe, 8);
  t.same(pvaluesOf(tests), pvaluesOf(without));
});

t.test('size limits count tested genes', async (t) => {
  const tests = await testGeneSets(results, sets, { minSize: 3 });
  t.same(Object.keys(outline(tests)), ['top', 'bottom']);
  t.same([tests.setsLeftOut, codesOf(tests)], [2, ['SETS_LEFT_OUT']]);
  t.same(Object.keys(outline(await testGeneSets(results, sets, { maxSize: 2 }))), [
    'ends',
    'middle',
  ]);
  const withAll = [...sets, { name: 'all', genes: geneIds }];
  t.equal((await testGeneSets(results, withAll, { method: 'camera-pr' })).setsLeftOut, 1);
  await assertRefused(
    t,
    testGeneSets(results, sets, { minSize: 5 }),
    'INPUT_INVALID',
    /None of the 4 sets/,
  );
});

t.test('members and statistics index the whole matrix, filtered genes included', async (t) => {
  const tests = await runMethod(data, 'camera');
  t.equal(tests.statistics.filter(Number.isFinite).length, tests.universe);
  t.ok(tests.universe < data.geneIds.length);
  for (const { name, members, effect } of tests.sets) {
    const tested = data.sets[name].filter(
      (id) => !Number.isNaN(tests.statistics[data.geneIds.indexOf(id)]),
    );
    t.same(
      Array.from(members, (row) => data.geneIds[row]),
      tested,
    );
    assertClose(
      t,
      effect,
      members.reduce((sum, row) => sum + tests.statistics[row], 0) / members.length,
      { absolute: 1e-12 },
      name,
    );
  }
});

for (const method of ['roast', 'romer']) {
  t.test(
    `${method} depends on its seed, and on neither the threads nor the other sets`,
    async (t) => {
      const run = async (options, own = data) =>
        pvaluesOf(await runMethod(own, method, { rotations: 201, ...options }));
      const alone = await run({ threads: 1 });
      t.strictSame(await onWorkers(/Fitting|Rotating/, run), alone);
      t.notSame(await run({ seed: 2 }), alone);
      const [name] = Object.keys(alone).slice(-5);
      t.same(await run({}, { ...data, sets: { [name]: data.sets[name] } }), {
        [name]: alone[name],
      });
      t.ok(Object.values(await run({ rotations: 1 })).every((p) => p === 0.5 || p === 1));
      t.ok(codesOf(await runMethod(data, method, { rotations: 1 })).includes('TOO_FEW_ROTATIONS'));
    },
  );
}

t.test("rounding does not decide fry's p-values, as it does limma's for this design", async (t) => {
  const [groups] = simulatedDatasets('three groups');
  const own = { ...groups, sets: drawSets(groups, 20, 50) };
  const nudged = await runMethod(own, 'fry', {
    offsets: new GeneMatrix({
      ...groups,
      values: groups.counts.map((_, at) => 1e-13 * Math.sin(at)),
    }),
  });
  const plain = await runMethod(own, 'fry', {
    offsets: new GeneMatrix({ ...groups, values: groups.counts.map(() => 0) }),
  });
  assertClose(
    t,
    nudged.sets.map((set) => set.pvalue),
    plain.sets.map((set) => set.pvalue),
    { relative: 1e-8 },
    'p-values',
  );
});

t.test('ranking by buckets equals ranking by sorting', async (t) => {
  const random = new Random(1);
  const draws = [
    () => random.normal() ** 3,
    () => random.below(40) - 20,
    () => random.next() * 1e-9,
    () => 1e300 * random.normal(),
  ];
  const toRanks = createRanker(700);
  for (const draw of draws) {
    const values = Float64Array.from({ length: 700 }, draw);
    const expected = ranks(values).map((rank) => rank - 350.5);
    toRanks(values);
    t.same(values, expected);
  }
});

t.test('bad arguments are refused', async (t) => {
  const calls = [
    [() => testGeneSets(results, sets, { method: 'fry' }), /must be ora, camera-pr or gsea/],
    [
      () => testGeneSets(results, sets, { correlation: 0.1 }),
      /--correlation is for camera and camera-pr/,
    ],
    [
      () => testGeneSets(results, sets, { method: 'camera-pr', correlation: 'estimate' }),
      /cannot estimate/,
    ],
    [() => testGeneSets(results, sets, { minSize: 9, maxSize: 3 }), /no set can pass/],
    [() => testGeneSets(results, sets, { mapping: { a: 'b' } }), /list of pairs/],
    [() => testGeneSets(results, { top: ['a'] }), /list of \{name, genes\}/],
    [() => testGeneSets({ ...results, padj: [0.1] }, sets), /10 genes, but 1 values of padj/],
    [
      () => testGeneSets({ ...results, padj: results.padj.with(1, null) }, sets),
      /padj of gene 'b' is null/,
    ],
    [() => runMethod(data, 'fry', { rotations: 99 }), /means nothing to fry/],
    [() => runMethod(data, 'fry', { nrot: 99 }), /no option 'nrot'/],
  ];
  for (const [call, message] of calls) await assertRefused(t, call(), 'INVALID_OPTION', message);
  await assertRefused(t, testGeneSets({ geneIds, stat }, sets), 'INPUT_INVALID', /has a padj/);
  await assertRefused(
    t,
    runMethod(data, 'roast', { signal: AbortSignal.abort() }),
    'ABORTED',
    /aborted/,
  );
});
