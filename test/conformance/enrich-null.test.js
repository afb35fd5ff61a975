// Each test's rate of p < 0.05 where its null hypothesis holds.
const t = require('tap');
const { simulateCounts } = require('../../dist/bench/generate/counts.js');
const { Random } = require('../../dist/bench/generate/random.js');
const { enrichInput, runMethod } = require('../enrich/methods.js');

const { askR } = require('../peers/ask-r.js');

t.setTimeout(0);

const [EXPERIMENTS, SETS, SIZE] = [30, 40, 20];
const LEVEL = 0.05;
const TESTS = EXPERIMENTS * SETS;
const MARGIN = 3 * Math.sqrt((LEVEL * (1 - LEVEL)) / TESTS);
const DOSES = [0, 0, 0, 0, 1, 1, 1, 1];

/** Sets are runs of genes. Those of one set share a factor, of this spread, in each sample. */
function experiment(seed, { changedShare, sharedSpread }) {
  const genes = SETS * SIZE;
  const settings = {
    genes,
    effects: [DOSES],
    seed,
    changedShare,
    medianCount: 500,
    silentShare: 0,
  };
  const { geneIds, sampleNames, counts } = simulateCounts(settings);
  const random = new Random(-seed);
  const factors = Array.from({ length: SETS * DOSES.length }, () =>
    random.logNormal(1, sharedSpread),
  );
  const sets = Array.from({ length: SETS }, (_, set) => [
    `set${set}`,
    geneIds.slice(set * SIZE, (set + 1) * SIZE),
  ]);
  return {
    ...{ geneIds, sampleNames, sets: Object.fromEntries(sets) },
    counts: counts.map((count, at) => Math.round(count * factors[Math.floor(at / SIZE)])),
    samples: { condition: DOSES.map((dose) => 'ab'[dose]) },
    formula: '~ condition',
    reduced: '~ 1',
    contrast: ['condition', 'b', 'a'],
  };
}

const SCENARIOS = [
  {
    name: 'no change',
    changedShare: 0,
    sharedSpread: 0,
    methods: ['camera', 'camera-pr', 'fry', 'roast', 'romer', 'romer unshrunk'],
  },
  {
    name: 'changes that ignore the sets',
    changedShare: 0.3,
    sharedSpread: 0,
    methods: ['ora', 'camera', 'camera-pr', 'camera estimate', 'romer unshrunk'],
  },
  {
    name: 'no change, correlated genes',
    changedShare: 0,
    sharedSpread: 0.1,
    methods: ['camera estimate', 'fry', 'roast', 'romer', 'romer unshrunk'],
  },
];

const ROTATIONS = 199;

const experimentsOf = (scenario) =>
  Array.from({ length: EXPERIMENTS }, (_, at) => experiment(at + 1, scenario));
const rateOf = (pvalues) => pvalues.filter((p) => p <= LEVEL).length / TESTS;

async function errorRate(t, experiments, method) {
  const pvalues = [];
  for (const [seed, data] of experiments.entries()) {
    const options = {
      ...(method.startsWith('ro') && { rotations: ROTATIONS, seed }),
      // `romer` alone is limma's test. The others are judged as they run by default.
      ...(method !== 'romer' && { bias: undefined }),
    };
    pvalues.push(...(await runMethod(data, method, options)).sets.map(({ pvalue }) => pvalue));
  }
  t.equal(pvalues.filter(Number.isFinite).length, TESTS);
  return rateOf(pvalues);
}

for (const scenario of SCENARIOS) {
  t.test(scenario.name, async (t) => {
    const experiments = experimentsOf(scenario);
    for (const method of scenario.methods) {
      const rate = await errorRate(t, experiments, method);
      t.ok(rate > 0 && rate < LEVEL + MARGIN, `${method}: ${rate.toFixed(3)}`);
    }
  });
}

t.test(
  "where many genes change, romer's shrinkage raises its rate as it does limma's",
  async (t) => {
    const experiments = experimentsOf(SCENARIOS[1]).map((data) => ({
      ...data,
      methods: ['romer'],
    }));
    const input = enrichInput(experiments, ROTATIONS);
    const { answer } = await askR(require.resolve('../enrich/methods.R'), input);
    const twoSided = ({ romer: { up, down } }) => up.map((p, at) => 2 * Math.min(p, down[at]));
    const [ours, theirs] = [
      await errorRate(t, experiments, 'romer'),
      rateOf(answer.flatMap(twoSided)),
    ];
    t.ok(
      Math.abs(ours - theirs) < MARGIN,
      `romer: ${ours.toFixed(3)}, and in limma ${theirs.toFixed(3)}`,
    );
  },
);
