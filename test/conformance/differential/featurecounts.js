// Runs featureCounts and tallyseq on the same input, and names the first difference.
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { countReads, writeCounts } = require('../../../dist/lib/index.js');
const { toFlags } = require('../../support/flags.js');

const run = promisify(execFile);
const TABLE = 'counts.txt';

async function linesOf(file) {
  const text = file.endsWith('.bam')
    ? (await run('samtools', ['view', '-h', '--no-PG', file], { maxBuffer: 1 << 30 })).stdout
    : fs.readFileSync(file, 'latin1');
  const lines = text.split('\n');
  if (path.basename(file) === TABLE) return lines.slice(1);
  // The reports of -R are equal as sets of records.
  return file.includes('.featureCounts') ? lines.sort() : lines;
}

/** Resolves to a description of the first difference between two folders of outputs, if any. */
async function compareOutputs(theirs, ours) {
  const names = fs
    .readdirSync(theirs)
    .filter((name) => !name.startsWith('temp-'))
    .sort();
  if (!names.includes(`${TABLE}.summary`)) return 'featureCounts wrote no summary';
  if (String(names) !== String(fs.readdirSync(ours).sort())) return `other files than ${names}`;
  // Reports first, since they name the read that went another way.
  for (const name of names.reverse()) {
    const [expected, actual] = await Promise.all(
      [theirs, ours].map((folder) => linesOf(path.join(folder, name))),
    );
    const at = [...expected, undefined].findIndex((line, index) => line !== actual[index]);
    if (at >= 0) return `${name}:\n featureCounts: ${expected[at]}\n tallyseq:      ${actual[at]}`;
  }
  return undefined;
}

/** `ourOptions` are for tallyseq alone. Both write into new folders under `folder`. */
async function compareWithFeatureCounts({ files, options }, folder, ourOptions = {}) {
  const [theirs, ours] = ['theirs-', 'ours-'].map((name) =>
    fs.mkdtempSync(path.join(folder, name)),
  );
  const flags = toFlags(options);
  const outcomes = await Promise.allSettled([
    run('featureCounts', [...flags, '-o', path.join(theirs, TABLE), ...files]),
    countReads({ ...options, ...ourOptions, files, readReportDir: ours }).then(async (result) => {
      await writeCounts(result, path.join(ours, TABLE));
      return result;
    }),
  ]);
  const failure = outcomes.find(({ reason }) => reason)?.reason;
  const problem = failure
    ? `failed: ${failure.signal ?? /ERROR.*/.exec(failure.stderr)?.[0] ?? failure.message}`
    : await compareOutputs(theirs, ours).catch((error) => error.message);
  return { result: outcomes[1].value, difference: problem && `${flags.join(' ')}\n${problem}` };
}

async function featureCountsVersion() {
  return /v(\S+)/.exec((await run('featureCounts', ['-v'])).stderr)[1];
}

module.exports = { compareWithFeatureCounts, featureCountsVersion };
