// The same model, written in another way, gives the same tests.
const fc = require('fast-check');
const t = require('tap');
const { simulateCounts } = require('../../dist/bench/generate/counts.js');
const api = require('../../dist/lib/index.js');
const { assertClose } = require('../support/closeness.js');

const GENES = 120;
const X = [3, 11, 5, 8, 14, 2, 9, 6, 12, 4, 7, 13];
const SAMPLES = { x: X, group: [...'aaaabbbbcccc'], batch: [...'pqqppqpqqqpp'] };
const indicator = (level) => SAMPLES.group.map((each) => Number(each === level));
const SIMULATED = simulateCounts({
  genes: GENES,
  effects: [indicator('b'), indicator('c'), X.map((x) => x / 12)],
  seed: 11,
  medianCount: 150,
});
const PLAIN = { origin: 0, unit: 1, order: [...X.keys()], names: ['a', 'b', 'c'] };

function matrixFor({ origin, unit, order, names }) {
  const { geneIds, sampleNames, counts } = SIMULATED;
  const reorder = (values) => order.map((at) => values[at]);
  return new api.CountMatrix({
    geneIds,
    sampleNames: reorder(sampleNames),
    counts: order.flatMap((at) => [...counts.subarray(at * GENES, (at + 1) * GENES)]),
    samples: {
      x: reorder(X).map((x) => (x + origin) * unit),
      group: reorder(SAMPLES.group).map((level) => names['abc'.indexOf(level)]),
      batch: reorder(SAMPLES.batch),
    },
  });
}

const levels = ({ names }) => [['group', names[2], names[1]]];
const QUESTIONS = {
  'two levels': { design: '~ batch + x + group', contrasts: levels },
  'no intercept': { design: '~ 0 + x + group', contrasts: levels },
  'a slope': { design: '~ group + x', contrasts: () => ['x'], isPerUnit: true },
  'a factor': { design: '~ x + group', reduced: '~ x' },
  'an interaction': { design: '~ group * x', reduced: '~ group + x' },
  'a factor with its interaction': { design: '~ group * x', reduced: '~ x' },
  'a slope for each group': { design: '~ group + group:x', reduced: '~ group + x' },
};

async function analyse(coding, { design, reduced, contrasts, isPerUnit }, choices) {
  const options = { design, reduced, contrasts: contrasts?.(coding), keepAllGenes: true };
  const { results } = await api.differentialExpression(matrixFor(coding), {
    ...options,
    ...choices,
    threads: 1,
  });
  const [{ pvalue, log2FoldChange, lfcSE }] = results;
  const perStep = (values) => values.map((value) => value * (isPerUnit ? coding.unit : 1));
  const changes = reduced ? [] : [perStep(log2FoldChange), perStep(lfcSE)];
  return { logP: pvalue.map(Math.log10), changes };
}

/** What is left is where each iteration stops. The pages of the methods state these bounds. */
const METHODS = [
  [{ method: 'deseq2' }, { logP: 1e-3, changes: 1e-3 }],
  [
    { method: 'deseq2', shrink: 'apeglm' },
    { logP: 1e-3, changes: 0.01 },
  ],
  [{ method: 'edger' }, { logP: 1e-3, changes: 0.01 }],
  [{ method: 'voom' }, { logP: 1e-6, changes: 1e-6 }],
];

const shuffled = (items) => fc.shuffledSubarray(items, { minLength: items.length });
const CHANGES = {
  'the origin and unit of a covariate': fc.record({
    origin: fc.constantFrom(-8, 2009, 20240301, 1e9),
    unit: fc.constantFrom(1, 1e-6, 1e9, -1),
  }),
  'the order of the samples': fc.record({ order: shuffled(PLAIN.order) }),
  'the names of levels': fc.record({ names: shuffled(['k', 'l', 'm']) }),
};

for (const [choices, bounds] of METHODS) {
  t.test(`${Object.values(choices).join(' with ')} does not depend on the coding`, async (t) => {
    for (const [seed, [name, question]] of Object.entries(QUESTIONS).entries()) {
      if (choices.shrink && question.reduced) continue;
      const plain = await analyse(PLAIN, question, choices);
      for (const [what, arbitrary] of Object.entries(CHANGES)) {
        for (const change of fc.sample(arbitrary, {
          seed,
          numRuns: what.includes('unit') ? 5 : 2,
        })) {
          const other = await analyse({ ...PLAIN, ...change }, question, choices);
          const label = `${name}, ${JSON.stringify(change)}`;
          const { logP } = bounds;
          assertClose(t, other.logP, plain.logP, { absolute: logP, relative: logP }, label);
          if (question.reduced) continue;
          // A negative unit turns a slope round, but not its standard error.
          other.changes[1] = other.changes[1].map(Math.abs);
          assertClose(t, other.changes, plain.changes, { absolute: bounds.changes }, label);
        }
      }
    }
  });
}

const DATES = { ...PLAIN, origin: 20240301 };
const HUGE = { ...PLAIN, origin: 1e9, unit: 1e9 };

t.test("coefficients and their errors are in the user's units", async (t) => {
  const column = ({ data, rows }, at) => data.subarray(at * rows, (at + 1) * rows);
  for (const fit of [api.fitDeseq2, api.fitVoom]) {
    const [plain, moved] = await Promise.all(
      [PLAIN, { ...PLAIN, origin: 2009, unit: 10 }]
        .map(matrixFor)
        .map((matrix) => fit(matrix, api.createDesign('~ x + group', matrix))),
    );
    const [intercepts, slopes] = [0, 1].map((at) => column(plain.coefficients, at));
    const expected = [
      intercepts.map((value, gene) => value - 2009 * slopes[gene]),
      slopes.map((slope) => slope / 10),
    ];
    const ours = [0, 1].map((at) => column(moved.coefficients, at));
    assertClose(t, ours, expected, { absolute: 1e-6, relative: 1e-6 }, fit.name);
    if (!plain.unscaledErrors) continue;
    const errors = column(plain.unscaledErrors, 1).map((error) => error / 10);
    assertClose(t, column(moved.unscaledErrors, 1), errors, { relative: 1e-9 }, 'errors');
  }
});

t.test('nothing else that takes a design depends on the origin or the unit', async (t) => {
  const sets = [0, 30, 60].map((start) => ({
    name: `from ${start}`,
    genes: SIMULATED.geneIds.slice(start, start + 30),
  }));
  const everything = async (coding) => {
    const matrix = matrixFor(coding);
    const design = api.createDesign('~ x + group', matrix);
    const contrast = api.createContrast(design, levels(coding)[0]);
    const slope = api.createContrast(design, 'x');
    const fit = await api.fitDeseq2(matrix, design);
    const shrink = async (which) =>
      (await api.shrinkFoldChanges(fit, which, { prior: 'normal' })).log2FoldChange;
    const logs = await api.vst(matrix, { design });
    const { x, batch } = matrix.samples;
    const threshold = { lfcThreshold: 0.05 / coding.unit };
    return {
      filter: api.filterByExpression(matrix, { design }).map(Number),
      normalPrior: [await shrink(contrast), (await shrink(slope)).map((b) => b * coding.unit)],
      treat: (await api.testEdger(await api.fitEdger(matrix, design), slope, threshold)).pvalue,
      vst: logs.toArray(),
      rlog: (await api.rlog(matrix, { design })).toArray(),
      combatSeq: (await api.combatSeq(matrix, { batch, design })).matrix.toArray(),
      kept: api.removeBatchEffect(logs, { batch, design }).values.toArray(),
      removed: api.removeBatchEffect(logs, { covariates: [x] }).values.toArray(),
      camera: (await api.testGeneSetsOnCounts(matrix, design, contrast, sets)).sets.map(
        ({ pvalue }) => pvalue,
      ),
    };
  };
  const plain = await everything(PLAIN);
  for (const coding of [DATES, HUGE, { ...PLAIN, unit: 0.002 }]) {
    for (const [name, values] of Object.entries(await everything(coding)))
      assertClose(t, values, plain[name], { absolute: 1e-4 }, `${name} from ${coding.origin}`);
  }
});

t.test('a covariate far from 0 that is confounded, or not nested, is still refused', async (t) => {
  const { sampleNames, samples } = matrixFor(DATES);
  const date = samples.group.map((level) => 20240301 + 'abc'.indexOf(level));
  const tenth = X.map((x) => x / 10);
  const table = {
    sampleNames,
    samples: { ...samples, date, tenth, far: tenth.map((x) => x + 1e10) },
  };
  t.throws(() => api.createDesign('~ date + group', table), /'group' is confounded with 'date'/);
  const [full, foreign] = ['~ group + batch', '~ far'].map((each) => api.createDesign(each, table));
  t.throws(() => api.droppedContrasts(full, foreign), /not nested/);
  t.throws(() => api.createDesign('~ tenth + far', table), /'far' is confounded with 'tenth'/);
});
