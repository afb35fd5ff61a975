const t = require('tap');
const recorded = require('../counting/peer-cases/expected.json');
const { writeCase } = require('./differential/featurecounts-case.js');
const {
  compareWithFeatureCounts,
  featureCountsVersion,
} = require('./differential/featurecounts.js');
const { assertNoDifference, seeds } = require('./differential/run-cases.js');
const { askPeers } = require('./record-peers.js');

t.setTimeout(0);

t.test('the installed featureCounts is the reference version', async (t) => {
  t.equal(await featureCountsVersion(), '2.0.3');
});

t.test("the recorded answers are still the peers' answers", async (t) => {
  const live = await askPeers();
  t.strictSame(live.featureCounts.answers, recorded.featureCounts.answers);
  t.strictSame(live.htseq.answers, recorded.htseq.answers);
});

t.test('random cases', { timeout: 0 }, async (t) => {
  const compare = (seed, folder) =>
    compareWithFeatureCounts(writeCase(seed, folder), folder, { threads: 1 + (seed % 4) });
  await assertNoDifference(t, seeds(400), compare, 0.7);
});
