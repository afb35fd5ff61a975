// npm run demo: generates an experiment with known effects, and takes it from reads to a report.
import { spawnSync } from 'node:child_process';
import { join, relative } from 'node:path';
import { quoteShellWords } from '../lib/shell-words.js';
import { readGeneResults } from '../lib/index.js';
import { writeDrugStudy } from './generate/drug-study.js';
import { LAUNCHER } from './harness/measure.js';

const FOLDER = join(__dirname, '../../.cache/demo');
const STUDY = { genes: 2400, donors: 4, fragments: 60_000 };
const ALPHA = 0.1;
const WORDS = [
  ...['run', '--samples', 'samples.csv', '-a', 'genes.gtf', '--design', '~ donor + treatment'],
  ...['--contrast', 'treatment,drug,control', '--sets', 'sets.gmt', '-o', 'results'],
];

async function compareWithTruth(planted: ReadonlyMap<string, number>): Promise<void> {
  const table = join(FOLDER, 'results/results/treatment_drug_vs_control.tsv');
  const { geneIds, padj = [], log2FoldChange = [] } = await readGeneResults(table);
  const called = [...geneIds.keys()].filter((gene) => padj[gene] < ALPHA);
  const right = called.filter(
    (gene) => log2FoldChange[gene] * (planted.get(geneIds[gene]) ?? 0) > 0,
  );
  console.log(
    `\nOf the ${called.length} genes at padj < ${ALPHA}, ${right.length} were planted with that direction.` +
      `\nOpen ${relative('.', join(FOLDER, 'results/report.html'))} in a browser.`,
  );
  if (right.length === 0) process.exitCode = 1;
}

async function main(): Promise<void> {
  console.log(`Generating ${2 * STUDY.donors} paired-end samples in ${relative('.', FOLDER)}`);
  const planted = await writeDrugStudy(FOLDER, STUDY);
  console.log(`\n$ tallyseq ${quoteShellWords(WORDS)}\n`);
  const { status } = spawnSync(process.execPath, [LAUNCHER, ...WORDS], {
    cwd: FOLDER,
    stdio: 'inherit',
  });
  if (status === 0) await compareWithTruth(planted);
  else process.exitCode = 1;
}

void main();
