const fs = require('node:fs');
const { scratchFolder } = require('../../support/scratch.js');

/** Enough to keep two cores busy while the peers start up. */
const AT_ONCE = 3;

/**
 * Runs `compare(item, folder)` on every item, and asserts that none differs. A comparison in which
 * nothing was counted proves nothing, so most must have assigned some reads.
 */
async function assertNoDifference(t, items, compare, leastShareWithCounts) {
  const queue = items.values();
  let withCounts = 0;
  const differences = [];
  const work = async () => {
    for (const item of queue) {
      const folder = scratchFolder();
      const { result, difference } = await compare(item, folder);
      if (difference) differences.push(`${JSON.stringify(item)}: ${difference}`);
      if (result?.summary.some(({ assigned }) => assigned > 0)) withCounts++;
      fs.rmSync(folder, { recursive: true });
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  t.strictSame(differences, [], `${items.length} cases are equal`);
  t.ok(withCounts > items.length * leastShareWithCounts, `${withCounts} cases assigned reads`);
}

/** TALLYSEQ_CASES raises the number of random cases, and TALLYSEQ_FIRST_SEED moves them. */
function seeds(defaultCount) {
  const { TALLYSEQ_CASES = defaultCount, TALLYSEQ_FIRST_SEED = 0 } = process.env;
  return Array.from(
    { length: Number(TALLYSEQ_CASES) },
    (_, at) => Number(TALLYSEQ_FIRST_SEED) + at,
  );
}

module.exports = { assertNoDifference, seeds };
