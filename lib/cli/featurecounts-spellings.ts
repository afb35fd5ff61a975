import { COUNTING_OPTIONS, RUN_OPTIONS } from '../counting/options.js';
import { bareFlag } from '../option-checks.js';
import { COUNT_COMMAND_OPTIONS } from './count-flags.js';

const DECLARATIONS = Object.values({
  ...COUNT_COMMAND_OPTIONS,
  ...COUNTING_OPTIONS,
  ...RUN_OPTIONS,
});
const TAKES_VALUE = new Set([
  ...DECLARATIONS.filter(({ kind }) => kind.parse).map(bareFlag),
  '--also',
  '-S',
]);
const OTHER_SPELLINGS = new Map([
  ['--countSplitAlignmentsOnly', '--splitOnly'],
  ['--countNonSplitAlignmentsOnly', '--nonSplitOnly'],
  ['--genome', '-G'],
  ['--annotation', '-a'],
  ['--feature-types', '-t'],
  ['--gene-attribute', '-g'],
  ['--output', '-o'],
  ['--strand', '-s'],
  ['--threads', '-T'],
]);
/** Only featureCounts' own flags may be abbreviated, so that a new one never breaks a script. */
const ABBREVIABLE = [
  ...DECLARATIONS.map(bareFlag).filter((flag) =>
    /^--(?!(mode|quiet|json|multiqc|encoding|qc|tracks|barcodes)$)\w+$/.test(flag),
  ),
  '--genome',
];
const REPORT_FORMAT = /^(core|sam|bam)$/i;

function moderniseLong(word: string): string[] {
  const [typed] = word.split('=');
  const matches = ABBREVIABLE.filter((flag) => flag.startsWith(typed));
  const full = matches.length === 1 ? matches[0] : typed;
  const flag = OTHER_SPELLINGS.get(full) ?? full;
  if (typed === word) return [flag];
  return TAKES_VALUE.has(flag) ? [flag, word.slice(typed.length + 1)] : [word];
}

/** `-pBT4` is `-p -B -T 4`. */
function splitCluster(word: string): string[] {
  const flags: string[] = [];
  for (let at = 1; at < word.length; at++) {
    flags.push(`-${word[at]}`);
    if (!TAKES_VALUE.has(`-${word[at]}`)) continue;
    return at + 1 < word.length ? [...flags, word.slice(at + 1)] : flags;
  }
  return flags;
}

/**
 * Rewrites what featureCounts' parser accepts, or once did, into the declared flags: abbreviations,
 * old names, and -R without a format.
 */
export function modernise(words: readonly string[]): string[] {
  const modern: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (word === '--') return [...modern, ...words.slice(at)];
    if (!/^-./.test(word)) {
      modern.push(word);
      continue;
    }
    const parts = word.startsWith('--') ? moderniseLong(word) : splitCluster(word);
    modern.push(...parts);
    const last = parts[parts.length - 1];
    const hasValue = parts.length > 1 && TAKES_VALUE.has(parts[parts.length - 2]);
    if (hasValue || !TAKES_VALUE.has(last)) continue;
    if (last === '-R' && !REPORT_FORMAT.test(words.at(at + 1) ?? '')) modern.push('CORE');
    else if (++at < words.length) modern.push(words[at]);
  }
  return modern;
}
