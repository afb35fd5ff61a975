const t = require('tap');
const { simulateCounts } = require('../../dist/bench/generate/counts.js');
const api = require('../../dist/lib/index.js');
const { assertRefused } = require('../support/refusal.js');

const counts = new api.CountMatrix(
  simulateCounts({ genes: 200, effects: [[0, 0, 0, 1, 1, 1]], seed: 1 }),
);
const logs = api.logCpm(counts);

const METHODS = {
  removeBatchEffect: async (batch, more) =>
    api.removeBatchEffect(logs, { batch, ...more }).values.toArray(),
  qsmooth: async (groups, more) =>
    (await api.qsmooth(logs, { groups, ...more })).normalized.toArray(),
  quantro: async (groups, more) => (await api.quantro(logs, { groups, ...more })).statistic,
  filterByExpression: async (groups, more) => api.filterByExpression(counts, { groups, ...more }),
};

for (const [name, run] of Object.entries(METHODS)) {
  t.test(`${name} reads labels as a design does`, async (t) => {
    const expected = await run([...'AAABBB']);
    t.same(await run([...'AaABBB']), expected, 'a typo');
    t.same(await run(['A', 'A ', 'A', ...'BBB']), expected, 'a stray space');
    await assertRefused(t, run([...'AAAaaa']), 'INVALID_OPTION', /levelCase/);
    t.same(await run([...'AAAaaa'], { levelCase: 'keep' }), expected);
  });
}
