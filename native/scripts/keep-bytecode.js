// Counts one pair of reads, and keeps the bytecode of all that ran. It is a program of its own,
// since the command sets the exit code and handles signals.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ROOT } = require('./layout.js');
const { replaceFile } = require('./prebuild.js');

const BUNDLE = path.join(ROOT, 'dist/lib/cli-count-main.cjs');
const GTF = ['gene', 'exon']
  .map((type) => `1\tx\t${type}\t1\t90\t.\t+\t.\tgene_id "g";\n`)
  .join('');
const SAM = [
  '@SQ\tSN:1\tLN:100\n',
  'r\t99\t1\t1\t60\t9M\t=\t21\t29\t*\t*\n',
  'r\t147\t1\t21\t60\t9M\t=\t1\t-29\t*\t*\n',
].join('');

/**
 * @param {string} folder
 * @returns {Promise<void>}
 */
async function keepBytecode(folder) {
  /** @type {typeof import('../../lib/cli/load-bundle.js')} */
  const { cacheFileOf, loadBundle } = require(path.join(ROOT, 'dist/lib/cli/load-bundle.js'));
  const bundle = loadBundle(BUNDLE);
  if (bundle.wasCached) return;
  const [gtf, sam, counts, draft] = ['gtf', 'sam', 'counts', 'draft'].map((name) =>
    path.join(folder, name),
  );
  fs.writeFileSync(gtf, GTF);
  fs.writeFileSync(sam, SAM);
  await bundle.main(['count', '-p', '--countReadPairs', '-a', gtf, '-o', counts, sam]);
  if (process.exitCode) return;
  fs.writeFileSync(draft, bundle.cacheContent());
  replaceFile(draft, cacheFileOf(BUNDLE));
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tallyseq-'));
void keepBytecode(folder).finally(() => {
  fs.rmSync(folder, { recursive: true });
});
