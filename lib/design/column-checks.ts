// Columns that R would accept, and fit as something other than what was meant.
import { invalidOption, type Warning } from '../errors.js';
import { AMBIGUOUS_NUMBER, looksNumeric } from '../io/table/numbers.js';
import { listed, named } from '../wording.js';
import { namesLabels } from './headings.js';
import { backticked } from './r-names.js';

const PLACEHOLDER = /^(n\/a|n\.a\.?|na|nan|null|nd|unknown|missing|[-?.–—]+|#[a-z/0]+[!?]?)$/i;
const DATE_AS_NUMBER = /^20\d\d(0[1-9]|1[0-2])[0-3]\d$/;

function asFactor(name: string): string {
  return `--factors ${/^[\w.]+$/.test(name) ? name : `'${name}'`} (factors)`;
}

export function looksMissing(cell: string): boolean {
  // Sodium and neodymium are treatments.
  return PLACEHOLDER.test(cell) && cell !== 'Na' && cell !== 'Nd';
}

function checkNumbersAsText(name: string, cells: readonly string[]): Warning[] {
  const ambiguous = cells.find((cell) => AMBIGUOUS_NUMBER.test(cell));
  if (ambiguous) {
    throw invalidOption(
      `'${name}' holds '${ambiguous}', whose mark may be a decimal one or group thousands. Give ` +
        `--decimal point or --decimal comma (decimal) or, if the values name groups, ${asFactor(name)}.`,
    );
  }
  const message =
    `The numbers in '${name}' are text, as those with leading zeros are, so each value is fitted ` +
    `as a group. For one slope, write I(${backticked(name)}) in the design.`;
  return [{ code: 'NUMBERS_AS_FACTOR', level: 'warning', message }];
}

/** Pairs, even with one sample lost, repeat more than this. */
function hardlyRepeat(cells: readonly string[]): boolean {
  return new Set(cells).size > cells.length * 0.7;
}

/** Doses such as `10 uM` name groups, but values that hardly repeat were measured. */
function checkUnits(name: string, cells: readonly string[]): void {
  const units = new Set(cells.map((cell) => /^\d+(?:[.,]\d+)?\s*(\D+)$/.exec(cell)?.[1]));
  if (units.size > 1 || units.has(undefined) || !hardlyRepeat(cells)) return;
  throw invalidOption(
    `'${name}' holds numbers with a unit, such as '${cells[0]}'. For one slope, remove the unit ` +
      `from the sheet. If the values name groups, give ${asFactor(name)}.`,
  );
}

/** One word among numbers would turn a covariate into a factor with a level for each number. */
export function checkTextColumn(
  name: string,
  cells: readonly string[],
  sampleNames: readonly string[],
): Warning[] {
  const words = cells.filter((cell) => !looksNumeric(cell));
  const samplesWith = (word: string): string =>
    named(
      'sample',
      sampleNames.filter((_, at) => cells[at] === word),
    );
  const numbers = cells.length - words.length;
  // In `mock mock 6 6 24 24` both kinds repeat, as the names of groups do.
  const isMeasured = hardlyRepeat(cells.filter(looksNumeric));
  const isStray =
    words.every(looksMissing) ||
    (numbers > words.length && (isMeasured || new Set(words).size === words.length));
  if (numbers > 0 && words.length > 0 && isStray) {
    const strays = [...new Set(words)].map((word) => `'${word}' in ${samplesWith(word)}`);
    throw invalidOption(
      `'${name}' holds numbers, except for ${listed(strays)}. Put a number there or leave ` +
        `the sample out. If the values name groups, give ${asFactor(name)}.`,
    );
  }
  const warnings: Warning[] = [...new Set(words.filter(looksMissing))].map((word) => ({
    code: 'LEVEL_LOOKS_MISSING',
    level: 'warning',
    message:
      `In '${name}', '${word}' of ${samplesWith(word)} is fitted as a group like any other. ` +
      'If it stands for a missing value, fill it in or leave the sample out.',
  }));
  checkUnits(name, cells);
  return words.length > 0 ? warnings : checkNumbersAsText(name, cells);
}

/** Whether a column of numbers names groups, and what the user should be told of how it is fitted. */
export function judgeNumbers(
  name: string,
  values: readonly number[],
): { areLabels: boolean; notices: Warning[] } {
  const texts = values.map(String);
  const distinct = [...new Set(values)].sort((a, b) => a - b);
  const shown = listed(distinct.map(String));
  // A column of 0 and 1 is an indicator, and gives the same fit either way.
  if (distinct.join() === '0,1') return { areLabels: false, notices: [] };
  const repeat = !hardlyRepeat(texts);
  const areDates = repeat && texts.every((text) => DATE_AS_NUMBER.test(text));
  if (areDates || (namesLabels(name) && (repeat || values.every(Number.isInteger)))) {
    const message =
      `'${name}' is fitted as a factor, since its numbers (${shown}) look like labels. For one ` +
      `slope, write I(${backticked(name)}) in the design.`;
    return { areLabels: true, notices: [{ code: 'LABELS_AS_FACTOR', level: 'notice', message }] };
  }
  const message =
    `'${name}' (${shown}) is fitted as a number, with one slope for each unit. To compare its values ` +
    `as groups, give ${asFactor(name)} or write factor(${backticked(name)}) in the design.`;
  const notices: Warning[] = repeat ? [{ code: 'ONE_SLOPE', level: 'notice', message }] : [];
  return { areLabels: false, notices };
}
