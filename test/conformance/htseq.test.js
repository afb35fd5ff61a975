const t = require('tap');
const { compareWithHtseq, htseqVersion, writeHtseqCase } = require('./differential/htseq.js');
const { assertNoDifference, seeds } = require('./differential/run-cases.js');

t.setTimeout(0);

t.test('random cases', { timeout: 0 }, async (t) => {
  t.comment(`htseq-count ${await htseqVersion()}`);
  const compare = (seed, folder) => compareWithHtseq(writeHtseqCase(seed, folder));
  await assertNoDifference(t, seeds(100), compare, 0.5);
});
