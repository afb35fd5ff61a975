// Columns that R would accept, and fit as something other than what was meant.
import type { Warning } from '../errors.js';
import { AMBIGUOUS_NUMBER, looksNumeric } from '../io/table/numbers.js';
import { invalidOption } from '../option-checks.js';
import { listed, named } from '../wording.js';
import { backticked } from './r-names.js';

const PLACEHOLDER = /^(n\/a|n\.a\.?|na|nan|null|nd|unknown|missing|[-?.–—]+|#[a-z/0]+[!?]?)$/i;
const LABEL_WORD =
  /^(batch|block|date|lane|run|plate|flowcell|pool|rep|replicate|subject|subj|patient|donor|individual|participant|animal|mouse|litter|cage|pair|family|site|cent(er|re)|group|condition|cluster|(cell)?line|clone|sample|p?id)(e?s|id|no|num|number)?$/;
const QUANTITY_WORD = /^(age|dose|time|hours?|days?|weeks?|months?|years?|rin|score|size|count)$/;

const DATE_AS_NUMBER = /^20\d\d(0[1-9]|1[0-2])[0-3]\d$/;

function asFactor(name: string): string {
  return `--factors ${/^[\w.]+$/.test(name) ? name : `'${name}'`} (factors)`;
}

function isPlaceholder(cell: string): boolean {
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
function checkUnits(name: string, cells: readonly string[]): Warning[] {
  const units = new Set(cells.map((cell) => /^\d+(?:[.,]\d+)?\s*(\D+)$/.exec(cell)?.[1]));
  if (units.size > 1 || units.has(undefined) || !hardlyRepeat(cells)) return [];
  const message =
    `'${name}' holds numbers with a unit, such as '${cells[0]}', so each value is fitted as a ` +
    'group. For one slope, remove the unit from the sheet.';
  return [{ code: 'NUMBERS_AS_FACTOR', level: 'warning', message }];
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
    words.every(isPlaceholder) ||
    (numbers > words.length && (isMeasured || new Set(words).size === words.length));
  if (numbers > 0 && words.length > 0 && isStray) {
    const strays = [...new Set(words)].map((word) => `'${word}' in ${samplesWith(word)}`);
    throw invalidOption(
      `'${name}' holds numbers, except for ${listed(strays)}. Put a number there or leave ` +
        `the sample out. If the values name groups, give ${asFactor(name)}.`,
    );
  }
  const warnings: Warning[] = [...new Set(words.filter(isPlaceholder))].map((word) => ({
    code: 'LEVEL_LOOKS_MISSING',
    level: 'warning',
    message:
      `In '${name}', '${word}' of ${samplesWith(word)} is fitted as a group like any other. ` +
      'If it stands for a missing value, fill it in or leave the sample out.',
  }));
  return words.length > 0
    ? [...warnings, ...checkUnits(name, cells)]
    : checkNumbersAsText(name, cells);
}

function looksLikeLabels(name: string, values: readonly number[], distinct: number[]): boolean {
  const areWhole = values.every(Number.isInteger);
  const repeat = distinct.length <= values.length / 2;
  if (!areWhole && !repeat) return false;
  if (values.every((value) => DATE_AS_NUMBER.test(String(value)))) return true;
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/);
  if (!words.includes('batch') && words.some((word) => QUANTITY_WORD.test(word))) return false;
  // donor_bmi is a measurement of each donor.
  if (words.slice(areWhole ? 0 : -1).some((word) => LABEL_WORD.test(word))) return true;
  // A column of 0 and 1 is an indicator, and gives the same fit either way.
  if (distinct.join() === '0,1') return false;
  const isRun = distinct.every((value, at) => value === distinct[0] + at);
  return areWhole && isRun && repeat;
}

export function checkNumericColumn(name: string, values: readonly number[]): Warning[] {
  const distinct = [...new Set(values)].sort((a, b) => a - b);
  if (!looksLikeLabels(name, values, distinct)) return [];
  const message =
    `'${name}' is fitted as a numeric covariate, with one slope, but its values ` +
    `(${listed(distinct.map(String))}) look like labels of batches or subjects. ` +
    `If they are, give ${asFactor(name)} or write factor(${backticked(name)}) in the design.`;
  return [{ code: 'NUMERIC_LOOKS_LIKE_LABEL', level: 'warning', message }];
}
