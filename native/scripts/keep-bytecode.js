// Runs the commands that have bundles of their own on tiny inputs, and keeps the bytecode of all
// that ran. It is a program of its own, since a command sets the exit code and handles signals.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ROOT } = require('./layout.js');
const { replaceFile } = require('./prebuild.js');

const GENES = Array.from({ length: 50 }, (_, gene) => {
  const counts = [1, 2, 3, 4, 5, 6].map((sample) => (gene + 5) * (9 + ((gene * sample) % 7)));
  return `g${gene},${counts.join()}\n`;
});
const INPUTS = {
  'genes.gtf':
    '1\tx\tgene\t1\t90\t.\t+\t.\tgene_id "g";\n1\tx\texon\t1\t90\t.\t+\t.\tgene_id "g";\n',
  'reads.sam':
    '@SQ\tSN:1\tLN:100\n' +
    'r\t99\t1\t1\t60\t9M\t=\t21\t29\t*\t*\n' +
    'r\t147\t1\t21\t60\t9M\t=\t1\t-29\t*\t*\n',
  'counts.csv': `gene_id,a,b,c,d,e,f\n${GENES.join('')}`,
  'samples.csv': 'sample,group\na,x\nb,x\nc,x\nd,y\ne,y\nf,y\n',
};
const COMMANDS = {
  count: 'count -p --countReadPairs -a genes.gtf -o out.txt reads.sam',
  // Not edger, which sets a flag of V8 that the bytecode would then depend on.
  de: 'de --counts counts.csv --samples samples.csv --design ~group --contrast group,y,x --method voom -o out.tsv',
};

/**
 * Works in the current folder.
 * @returns {Promise<void>}
 */
async function keepBytecode() {
  /** @type {typeof import('../../lib/cli/load-bundle.js')} */
  const { cacheFileOf, loadBundle } = require(path.join(ROOT, 'dist/lib/cli/load-bundle.js'));
  for (const [name, content] of Object.entries(INPUTS)) fs.writeFileSync(name, content);
  for (const [name, command] of Object.entries(COMMANDS)) {
    const file = path.join(ROOT, `dist/lib/cli-${name}-main.cjs`);
    const bundle = loadBundle(file);
    if (bundle.wasCached) continue;
    await bundle.main(command.split(' '));
    if (process.exitCode) return;
    fs.writeFileSync('bytecode', bundle.cacheContent());
    replaceFile('bytecode', cacheFileOf(file));
  }
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tallyseq-'));
process.chdir(folder);
void keepBytecode().finally(() => {
  fs.rmSync(folder, { recursive: true });
});
