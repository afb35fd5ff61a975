import { invalidOption, type Warning } from '../errors.js';
import { repeatedNames } from '../matrix/name-lists.js';
import { choices, editDistance } from '../suggestions.js';
import { listed, named, quoted } from '../wording.js';
import type { Factor } from './design.js';
import { sortLevels } from './level-order.js';
import type { DesignOptions } from './options.js';

const SHORTEST_WORD = 5;

export interface FactorContext {
  readonly sampleNames: readonly string[];
  readonly levelCase: DesignOptions['levelCase'];
  readonly warnings: Warning[];
}

interface Spelling {
  readonly text: string;
  readonly samples: string[];
}

/** Differences that cannot be seen in a spreadsheet make no level. */
function tidied(text: string): string {
  return text.normalize().replace(/\s+/g, ' ').trim();
}

/** Sets of spellings that differ only in case, the commonest first in each. */
function caseVariants(labels: readonly string[], sampleNames: readonly string[]): Spelling[][] {
  const sets = new Map<string, Spelling[]>();
  labels.forEach((text, sample) => {
    const set = sets.get(text.toLowerCase()) ?? [];
    sets.set(text.toLowerCase(), set);
    const known = set.find((spelling) => spelling.text === text);
    if (known) known.samples.push(sampleNames[sample]);
    else set.push({ text, samples: [sampleNames[sample]] });
  });
  return [...sets.values()]
    .filter((set) => set.length > 1)
    .map((set) => set.sort((a, b) => b.samples.length - a.samples.length));
}

function mergeCase(
  name: string,
  labels: readonly string[],
  context: FactorContext,
): Factor['merged'] {
  const { sampleNames, levelCase, warnings } = context;
  if (levelCase === 'keep') return [];
  return caseVariants(labels, sampleNames).flatMap(([usual, ...odd]) => {
    const oddSamples = odd.flatMap(({ samples }) => samples);
    if (!levelCase && oddSamples.length > 1) {
      const spellings = [usual, ...odd].map(({ text, samples }) => `'${text}' (${samples.length})`);
      throw invalidOption(
        `'${name}' has levels that differ only in case: ${listed(spellings)}, with the number of ` +
          'samples in parentheses. Give --level-case merge (levelCase) if they are one group, ' +
          'or --level-case keep if they are different, as genotypes may be.',
      );
    }
    warnings.push({
      code: 'LEVEL_CASE_MERGED',
      level: levelCase ? 'notice' : 'warning',
      message:
        `In '${name}', ${quoted(odd.map(({ text }) => text))} of ${named('sample', oddSamples)} ` +
        `was read as '${usual.text}', from which it differs only in case.` +
        (levelCase ? '' : ' If that is no typo, give --level-case keep (levelCase).'),
    });
    return odd.map(({ text }) => [text, usual.text] as const);
  });
}

/** Each cell's level, once spellings that mean the same are one. */
export function labelsAsLevels(
  name: string,
  cells: readonly (string | number)[],
  context: FactorContext,
): { labels: string[]; merged: Factor['merged'] } {
  const spellings = cells.map((cell) => tidied(String(cell)));
  const merged = mergeCase(name, spellings, context);
  const replacements = new Map(merged);
  return { labels: spellings.map((spelling) => replacements.get(spelling) ?? spelling), merged };
}

/** The level that a user means by `given`, which may be a merged spelling, or 1.0 for 1. */
export function findLevel(
  factor: Pick<Factor, 'levels' | 'merged'>,
  given: string,
): string | undefined {
  const { levels, merged } = factor;
  const spellings = [given, tidied(given), /^-?[\d.]+$/.test(given) && String(Number(given))];
  return (
    spellings.find((spelling): spelling is string => levels.some((level) => level === spelling)) ??
    merged.find(([spelling]) => spelling === given)?.[1]
  );
}

export function requireLevel(
  factor: Omit<Factor, 'levelOfSample' | 'kind'>,
  given: string,
): string {
  const level = findLevel(factor, given);
  if (level !== undefined) return level;
  throw invalidOption(
    `'${factor.name}' has no level '${given}'. ${choices(given, 'levels', factor.levels)}`,
  );
}

/** The same but for full-width letters, one slip of the finger, or something around it. */
function resembles(rare: string, usual: string): boolean {
  const [odd, plain] = [rare, usual].map((level) => level.normalize('NFKC').toLowerCase());
  if (odd === plain) return rare.toLowerCase() !== usual.toLowerCase();
  // Short levels and numbered ones differ little by design.
  const [oddLetters, letters] = [odd, plain].map((level) => level.replace(/\d/g, ''));
  if (letters.length < SHORTEST_WORD) return false;
  return editDistance(oddLetters, letters) === 1 || odd.split(/[^\p{L}\p{N}_]+/u).includes(plain);
}

/** Looks for a level that one sample has, and that resembles a level that several have. */
function checkSpelling(factor: Factor, sampleNames: readonly string[]): Warning[] {
  const { name, levels, levelOfSample } = factor;
  const isRare = levels.map((_, at) => levelOfSample.indexOf(at) === levelOfSample.lastIndexOf(at));
  const suspects = levels.flatMap((level, at) => {
    const usual =
      isRare[at] && levels.find((other, own) => !isRare[own] && resembles(level, other));
    return usual
      ? [`'${level}' (sample '${sampleNames[levelOfSample.indexOf(at)]}') is much like '${usual}'`]
      : [];
  });
  if (suspects.length === 0) return [];
  const message = `In '${name}', ${listed(suspects)}, but is fitted as a group of one. If that is a typo, correct the sheet.`;
  return [{ code: 'LEVEL_LOOKS_MISSPELT', level: 'warning', message }];
}

/** R reads `T` and `TRUE` as one value, and so `01` and `1`. */
function checkTwins({ name, levels }: Factor): void {
  const valueOf = (level: string): string =>
    /^\d{1,15}$/.test(level) ? String(Number(level)) : level.replace(/^(T)RUE$|^(F)ALSE$/i, '$1$2');
  const repeated = repeatedNames(levels.map(valueOf));
  if (repeated.length === 0) return;
  const twins = levels.filter((level) => valueOf(level) === repeated[0]);
  throw invalidOption(
    `In '${name}', ${quoted(twins)} are one value in two spellings. Spell them alike or, if they ` +
      'are different groups, give them different names.',
  );
}

export function createFactor(
  name: string,
  cells: readonly (string | number)[],
  reference: string | number | undefined,
  context: FactorContext,
): Factor {
  const { labels, merged } = labelsAsLevels(name, cells, context);
  const distinct = [...new Set(labels)];
  if (distinct.length < 2) {
    throw invalidOption(
      `'${name}' is '${labels[0]}' in every sample, so it has no effect to estimate. ` +
        'Remove it from the design, or add samples of another level.',
    );
  }
  const sorted = cells.every((cell) => typeof cell === 'number')
    ? distinct.sort((a, b) => Number(a) - Number(b))
    : sortLevels(distinct);
  const first = requireLevel({ name, levels: sorted, merged }, String(reference ?? sorted[0]));
  const levels = [first, ...sorted.filter((level) => level !== first)];
  const levelOfSample = labels.map((label) => levels.indexOf(label));
  const factor: Factor = { kind: 'factor', name, levels, levelOfSample, merged };
  checkTwins(factor);
  context.warnings.push(...checkSpelling(factor, context.sampleNames));
  return factor;
}
