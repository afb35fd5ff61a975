const path = require('node:path');
const t = require('tap');
const { countReads, writeCounts } = require('../../dist/lib/index.js');
const { toHtseqRows } = require('../support/htseq-rows.js');
const { FEATURECOUNTS_CASES, HTSEQ_CASES } = require('./peer-cases/cases.js');
const { featureCounts, htseq } = require('./peer-cases/expected.json');
const { readOutputs, writeSmallCase } = require('./peer-cases/run-case.js');

function count(folder, options) {
  const files = [path.join(folder, 'reads.sam')];
  return countReads({ ...options, files, annotation: path.join(folder, 'genes.gtf') });
}

t.test(`as featureCounts ${featureCounts.version}`, async (t) => {
  for (const [name, testCase] of Object.entries(FEATURECOUNTS_CASES)) {
    const folder = writeSmallCase(testCase);
    const options = { ...testCase.options, readReport: 'CORE', readReportDir: folder };
    await writeCounts(await count(folder, options), path.join(folder, 'out'));
    t.strictSame(readOutputs(folder), featureCounts.answers[name], name);
  }
});

t.test(`as htseq-count ${htseq.version}`, async (t) => {
  for (const [name, testCase] of Object.entries(HTSEQ_CASES)) {
    const result = await count(writeSmallCase(testCase), testCase.options);
    t.strictSame(toHtseqRows(result), htseq.answers[name], name);
  }
});
