import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';

import { invalidOption, TallyseqError } from '../../errors.js';
import { unreadable } from '../../io/input-file.js';
import { checkInput } from '../../io/paths.js';

const STAR_COUNTS = /ReadsPerGene\.out\.tab(\.gz)?$/;
/** What a folder may hold, in order of preference. */
const KNOWN_NAMES = [
  /^quant\.sf(\.gz)?$/,
  /^abundance\.tsv(\.gz)?$/,
  /\.genes\.results(\.gz)?$/,
  /\.isoforms\.results(\.gz)?$/,
  STAR_COUNTS,
  /\.augmented_star_gene_counts\.tsv(\.gz)?$/,
  /matrix\.mtx\.gz$/,
  /matrix\.mtx$/,
];

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.'))
      .sort();
  } catch (error) {
    throw unreadable(folder, error);
  }
}

function knownFilesIn(folder: string): string[] {
  const names = entriesOf(folder);
  const pattern = KNOWN_NAMES.find((known) => names.some((name) => known.test(name)));
  return names.filter((name) => pattern?.test(name)).map((name) => join(folder, name));
}

/** Where STAR's runs share a folder, a failed one leaves only its log. The index's has no prefix. */
function checkStarRuns(folder: string, files: readonly string[]): void {
  if (!files.some((file) => STAR_COUNTS.test(file))) return;
  const prefixes = files.map((file) => basename(file).replace(STAR_COUNTS, ''));
  const failed = entriesOf(folder).find(
    (name) => /.Log\.out$/.test(name) && !prefixes.includes(name.replace(/Log\.out$/, '')),
  );
  if (failed === undefined) return;
  throw new TallyseqError(
    'INPUT_UNREADABLE',
    `${join(folder, failed)} is of a run that left no ReadsPerGene.out.tab. Run it again, or name the files of counts.`,
  );
}

function filesOfFolder(folder: string): string[] {
  const own = knownFilesIn(folder);
  checkStarRuns(folder, own);
  if (own.length > 0) return own;
  const inner = entriesOf(folder)
    // nf-core gathers the logs of all samples in one folder beside theirs.
    .filter((name) => !/^logs?$/i.test(name))
    .map((name) => join(folder, name))
    .filter(isFolder);
  const found = inner.map(knownFilesIn);
  // A run that failed leaves its logs, and its sample must not go missing unnoticed.
  const isOfStar = found.flat().every((file) => STAR_COUNTS.test(file));
  const isLog = (name: string): boolean =>
    /^(cmd_info\.json|aux_info|run_info\.json)$/.test(name) ||
    (isOfStar && name.endsWith('Log.out'));
  const failed = inner.find((each, at) => found[at].length === 0 && entriesOf(each).some(isLog));
  if (failed === undefined && found.some((files) => files.length > 0)) return found.flat();
  throw new TallyseqError(
    'INPUT_UNREADABLE',
    `${failed ?? folder} is a folder without quant.sf, abundance.tsv, RSEM's results, matrix.mtx or ReadsPerGene.out.tab. Name the files of counts.`,
  );
}

/** The files that paths stand for: a folder of one sample, or of several, gives those in it. */
export function findCountFiles(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => (isFolder(path) ? filesOfFolder(path) : path));
  const seen = new Map<string, string>();
  for (const { path, identity } of files.map(checkInput)) {
    const earlier = seen.get(identity);
    if (earlier !== undefined) {
      const also = earlier === path ? '' : `, also as ${earlier}`;
      throw invalidOption(`${path} is given twice${also}. Give each file once.`);
    }
    seen.set(identity, path);
  }
  return files;
}
