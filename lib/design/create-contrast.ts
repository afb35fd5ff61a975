import { invalidOption } from '../errors.js';
import { choices } from '../suggestions.js';
import { listed } from '../wording.js';
import { checkContrast, checkIsDesign } from './checks.js';
import { expressionContrast, isWholeName } from './contrast-expression.js';
import { describeLevels, describeWeights, fileSafe } from './describe-contrast.js';
import type { Contrast, Design, Factor } from './design.js';
import { requireLevel } from './factors.js';
import { columnName, factorsIn, levelDifference } from './level-means.js';
import { onlyReading } from './odd-names.js';
import { mangledByR } from './r-names.js';
import type { Refuse } from './syntax.js';

/** A factor with its numerator and denominator, text as for `--contrast`, or weights. */
export type ContrastSpecification = string | readonly (string | number)[] | Float64Array;

/** They make 190 tables. */
const MOST_PAIRED_LEVELS = 20;

function findFactor(design: Design, name: string, refuse: Refuse): Factor {
  const factors = factorsIn(design);
  const factor =
    factors.find((each) => each.name === name) ??
    factors.find((each) => mangledByR(columnName(each)) === mangledByR(name));
  if (factor) return factor;
  if (design.variables.some((each) => each.kind === 'covariate' && each.curve?.of === name)) {
    refuse(
      `'${name}' is fitted as a curve, and has no levels. Test the curve with --reduced, giving the ` +
        `design without it, or compare values as groups with factor(${name}).`,
    );
  }
  if (design.variables.some((variable) => variable.name === name)) {
    refuse(
      `'${name}' is a numeric covariate, and has no levels. Give '${name}' alone for its slope, ` +
        `or make it a factor with --factors ${name} (factors).`,
    );
  }
  return refuse(
    `The design '${design.formula}' has no factor '${name}'. ` +
      choices(name, 'factors in it', factors.map(columnName)),
  );
}

function levelContrast(design: Design, parts: readonly string[], refuse: Refuse): Contrast {
  if (parts.length !== 3) {
    refuse(
      'Give a factor, a level and the level to compare it with: condition,treated,control. A level that has a comma goes in backticks.',
    );
  }
  const factor = findFactor(design, parts[0], refuse);
  const [numerator, denominator] = parts.slice(1).map((level) => requireLevel(factor, level));
  if (numerator === denominator) refuse(`It compares '${numerator}' with itself.`);
  const weights = levelDifference(design, factor, numerator, denominator);
  if (weights.every((weight) => weight === 0)) {
    refuse(
      `The design has '${factor.name}' only in interactions. Add it as a term, or name a coefficient.`,
    );
  }
  return {
    ...describeLevels(design, factor, numerator, denominator),
    weights,
    levels: { factor: factor.name, numerator, denominator },
  };
}

function weightContrast(design: Design, weights: number[]): Contrast {
  checkContrast(design, { weights });
  return { ...describeWeights(design, weights), weights };
}

/** Commas in backticks separate nothing. */
function splitAtCommas(text: string): string[] {
  return text
    .split(/,(?=(?:[^`]*`[^`]*`)*[^`]*$)/)
    .map((part) => part.trim().replace(/^`(.*)`$/, '$1'));
}

function textContrast(design: Design, text: string, refuse: Refuse): Contrast {
  if (isWholeName(design, text, refuse)) return expressionContrast(design, text, refuse);
  const [, name, rest] = /^([^=,`]*[^=,`\s])\s*=\s*(.*)$/s.exec(text) ?? [];
  if (name) return { ...textContrast(design, rest, refuse), name: fileSafe(name) };
  return onlyReading(design, text, (spelling) => unnamedContrast(design, spelling, refuse), refuse);
}

function unnamedContrast(design: Design, text: string, refuse: Refuse): Contrast {
  const parts = splitAtCommas(text);
  if (parts.length === 1) return expressionContrast(design, text, refuse);
  const isNumeric = parts.every((part) => part !== '' && Number.isFinite(Number(part)));
  return isNumeric
    ? weightContrast(design, parts.map(Number))
    : levelContrast(design, parts, refuse);
}

function anyContrast(
  design: Design,
  specification: ContrastSpecification,
  refuse: Refuse,
): Contrast {
  if (typeof specification === 'string') {
    const contrast = textContrast(design, specification.trim(), refuse);
    if (contrast.weights.every((weight) => weight === 0))
      refuse('Its parts cancel, so it compares nothing.');
    return contrast;
  }
  if (!Array.isArray(specification) && !ArrayBuffer.isView(specification)) {
    refuse("Give text or an array, such as ['condition', 'treated', 'control'].");
  }
  const items = Array.from<string | number>(specification);
  if (items.every((item) => typeof item === 'number')) return weightContrast(design, items);
  return levelContrast(design, items.map(String), refuse);
}

/**
 * A comparison to test: `['condition', 'treated', 'control']` or `'condition,treated,control'`,
 * a coefficient's name, an expression such as `'groupA - groupB'`, or a weight for each coefficient.
 * Text may start with `name=`.
 */
export function createContrast(design: Design, specification: ContrastSpecification): Contrast {
  checkIsDesign(design);
  const refuse: Refuse = (problem) => {
    throw invalidOption(`The contrast '${String(specification)}' cannot be used. ${problem}`);
  };
  const { coefficients } = design;
  const contrast = { ...anyContrast(design, specification, refuse), coefficients };
  if (contrast.weights.some(Number.isNaN)) {
    refuse(
      'It compares levels at the reference levels of the other factors, and no sample has one of ' +
        `those combinations. Choose other references with --reference, or name coefficients: ${listed(coefficients)}.`,
    );
  }
  checkContrast(design, contrast);
  return contrast;
}

/** Each level of a factor against each earlier one. */
export function pairwiseContrasts(design: Design, name: string): Contrast[] {
  const refuse: Refuse = (problem) => {
    throw invalidOption(`--pairwise ${name} cannot be used. ${problem}`);
  };
  const factor = findFactor(design, name, refuse);
  const { levels } = factor;
  if (levels.length > MOST_PAIRED_LEVELS) {
    refuse(
      `It takes up to ${MOST_PAIRED_LEVELS} levels, and '${name}' has ${levels.length}. Choose ` +
        'comparisons with --contrast, or test all levels at once with --reduced.',
    );
  }
  return levels.flatMap((earlier, at) =>
    levels.slice(at + 1).map((level) => createContrast(design, [factor.name, level, earlier])),
  );
}
