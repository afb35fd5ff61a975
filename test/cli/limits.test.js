// Under the limits that schedulers set, a command uses fewer threads and gives the same result.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { simulateCounts } = require('../../dist/bench/generate/counts.js');
const { CountMatrix, writeMatrix } = require('../../dist/lib/index.js');
const { inShell } = require('../support/cli.js');
const { scratchFolder } = require('../support/scratch.js');

const cwd = scratchFolder();
const TEST = '--counts counts.tsv --samples samples.csv --design ~group --contrast groupb --quiet';
const LIMITS = [
  ['-v 4000000', 8],
  ['-v 1500000', 2],
  ['-d 600000', 64],
  ['-n 64', 16],
];

t.test('de and run', { skip: process.platform !== 'linux' }, async (t) => {
  // Enough counts for the fit to start its workers at once.
  const groups = Array.from({ length: 40 }, (_, at) => at % 2);
  const matrix = new CountMatrix(simulateCounts({ genes: 5000, effects: [groups], seed: 1 }));
  await writeMatrix(matrix, path.join(cwd, 'counts.tsv'));
  const rows = matrix.sampleNames.map((name, at) => `${name},${'ab'[groups[at]]}\n`);
  fs.writeFileSync(path.join(cwd, 'samples.csv'), `sample,group\n${rows.join('')}`);

  const expected = inShell(`tallyseq de ${TEST} -T 1`, [], { cwd }).stdout;
  t.equal(expected.split('\n').length, 5002);
  for (const [limit, threads] of LIMITS) {
    for (const command of [
      `de ${TEST} -T ${threads}`,
      `run ${TEST} -T ${threads} -o out && cat out/results/*`,
    ]) {
      const { status, stdout, stderr } = inShell(`ulimit ${limit}; tallyseq ${command}`, [], {
        cwd,
      });
      t.equal(status, 0, `ulimit ${limit}: ${command.split(' ')[0]} ${stderr}`);
      t.ok(stdout === expected, 'the same result');
    }
  }
});
