import { resolve } from 'node:path';

import { invalidInput, invalidOption } from '../../errors.js';
import { excerpt, someNames } from '../../wording.js';
import { repeatedNames } from '../name-lists.js';
import type { CountFile } from './count-file.js';
import type { ReadCountsOptions } from './options.js';

const EXTENSION = /\.(gz|tsv|csv|txt|tab|out|xlsx|json|sf|results|bam|sam|cram)$/i;
/** What programs and pipelines add to a sample's name. */
const SUFFIX =
  /((^|[._-])(genes|isoforms|quant|abundance|(gene|read|raw|feature|htseq)?[._-]?counts?|htseq|salmon|kallisto|sorted|markdup|dedup)|[._-]?(ReadsPerGene|Aligned(\.sortedByCoord)?))$/i;
const STREAM = /^(standard input|\/dev\/(stdin|fd\/\d+)|\/proc\/[^/]+\/fd\/\d+)$/;

function stemOf(name: string): string {
  const shorter = name.replace(EXTENSION, '').replace(SUFFIX, '');
  return shorter === name ? name : stemOf(shorter);
}

function areDistinct(names: readonly string[]): boolean {
  return !names.includes('') && new Set(names).size === names.length;
}

/** The shortest telling names: the files' own, or else those of the folders in which they differ. */
export function namesFromPaths(paths: readonly string[]): string[] {
  const parts = paths.map((path) => {
    const [name, ...folders] = path.split(/[/\\]/).reverse();
    return { name, levels: [stemOf(name), ...folders] };
  });
  const depth = parts.reduce((deepest, { levels }) => Math.max(deepest, levels.length), 0);
  let names = paths.map(() => '');
  for (let level = 0; level < depth && !areDistinct(names); level++) {
    const here = parts.map(({ levels }) => levels.at(level) ?? '');
    if (paths.length > 1 && new Set(here).size === 1) continue;
    names = names.map((name, at) => {
      if (name === '') return level === 0 ? here[at] : stemOf(here[at]);
      return !here[at] || new Set(names).size === names.length ? name : `${here[at]}_${name}`;
    });
  }
  if (areDistinct(names)) return names;
  const whole = parts.map(({ name }) => name);
  return areDistinct(whole) ? whole : [...paths];
}

function ownNames(files: readonly CountFile[], shorten: boolean): string[][] {
  const all = files.flatMap(({ block }) => block.sampleNames);
  // Per-sample tables often all head their column alike: count, or Aligned.out.bam.
  const shared = new Set(['', ...(all.length === files.length ? repeatedNames(all) : [])]);
  const unnamed = files.filter(({ block }) => shared.has(block.sampleNames[0]));
  const fromPaths = namesFromPaths(
    unnamed.map((each) =>
      STREAM.test(each.file) ? `sample${files.indexOf(each) + 1}` : resolve(each.file),
    ),
  );
  const headings = [...new Set(all.filter((name) => !shared.has(name)))];
  const short = shorten ? namesFromPaths(headings) : headings;
  const shortened = new Map(headings.map((heading, at) => [heading, short[at]]));
  return files.map((each) => {
    const { sampleNames } = each.block;
    const stem = fromPaths.at(unnamed.indexOf(each)) ?? '';
    return sampleNames.map(
      (name, at) => shortened.get(name) ?? (sampleNames.length === 1 ? stem : `${stem}_${at + 1}`),
    );
  });
}

/** The names of each file's samples, all different. */
export function nameSamples(files: readonly CountFile[], options: ReadCountsOptions): string[][] {
  const found = ownNames(files, options.shortNames ?? false);
  if (options.sampleNames) {
    const given = [...options.sampleNames];
    const count = found.flat().length;
    if (given.length !== count || !areDistinct(given)) {
      throw invalidOption(
        `--sample-names needs ${count} different names, for ${someNames(found.flat())}.`,
      );
    }
    return found.map((names) => given.splice(0, names.length));
  }
  const repeated = repeatedNames(found.flat()).at(0);
  if (repeated === undefined) return found;
  const holders = files.filter((_, at) => found[at].includes(repeated)).map(({ file }) => file);
  throw invalidInput(
    `More than one sample is named ${excerpt(repeated)}, in ${holders.slice(0, 2).join(' and ')}. ` +
      'Rename or remove a column, or name all samples with --sample-names.',
  );
}
