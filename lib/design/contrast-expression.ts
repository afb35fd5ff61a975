// Contrasts such as `(groupA + groupB)/2 - groupC`.
import { choices, closest } from '../suggestions.js';
import { findCoefficient, findNamedLevel, type Level } from './contrast-names.js';
import { describeGroups, describeWeights } from './describe-contrast.js';
import type { Contrast, Design } from './design.js';
import { columnName, factorsIn, heldAt, levelMean } from './level-means.js';
import { parseSyntax, printSyntax, type Refuse, type Syntax } from './syntax.js';

type Sum = readonly (readonly [name: string, weight: number])[];

/** What is left of weights that cancel, such as thirds. */
const ROUNDING = 1e-12;
const ODD_LEVELS = 'A level that is a number or has punctuation goes in backticks: `24`, `KO-1`.';

function scaled(value: Sum | number, factor: number): Sum | number {
  if (typeof value === 'number') return value * factor;
  return value.map(([name, weight]) => [name, weight * factor] as const);
}

/** A coefficient's name may itself look like an expression: `log(x)`, `aB:cD`. */
function nameOf(syntax: Syntax): string {
  if (syntax.type === 'binary') return nameOf(syntax.left) + syntax.operator + nameOf(syntax.right);
  return syntax.type === 'name' ? syntax.name : printSyntax(syntax);
}

function evaluate(syntax: Syntax, refuse: Refuse): Sum | number {
  if (syntax.type === 'number') return syntax.value;
  if (syntax.type === 'group') return evaluate(syntax.inner, refuse);
  if (syntax.type === 'sign') {
    return scaled(evaluate(syntax.inner, refuse), syntax.operator === '-' ? -1 : 1);
  }
  if (syntax.type !== 'binary' || syntax.operator === ':') return [[nameOf(syntax), 1]];
  const { operator } = syntax;
  const left = evaluate(syntax.left, refuse);
  const right = scaled(evaluate(syntax.right, refuse), operator === '-' ? -1 : 1);
  if (operator === '+' || operator === '-') {
    if (typeof left === 'number' && typeof right === 'number') return left + right;
    if (typeof left !== 'number' && typeof right !== 'number') return [...left, ...right];
    refuse(`A number cannot be added to a name or subtracted from it. ${ODD_LEVELS}`);
  }
  if (operator === '*' && typeof left === 'number') return scaled(right, left);
  if (operator === '*' && typeof right === 'number') return scaled(left, right);
  if (operator === '/' && typeof right === 'number' && right !== 0) return scaled(left, 1 / right);
  return refuse(
    'Names can be added, subtracted, and multiplied or divided by a number other than zero. ' +
      'Effects are logarithms, so the ratio of A to B is A - B.',
  );
}

function addUp(vectors: readonly (readonly number[])[], sum: Sum): number[] {
  return vectors[0].map((_, column) => {
    const parts = sum.map(([, weight], at) => weight * vectors[at][column]);
    const total = parts.reduce((a, b) => a + b, 0);
    return Math.abs(total) < ROUNDING * Math.max(...parts.map(Math.abs)) ? 0 : total;
  });
}

function refuseUnknown(design: Design, name: string, refuse: Refuse): never {
  const factors = factorsIn(design);
  const factor = factors.find((each) => columnName(each) === name);
  if (factor) {
    const [reference, other] = factor.levels;
    refuse(
      `'${name}' is a factor. Name two of its levels too, as in ${name},${other},${reference}.`,
    );
  }
  const level = closest(
    name,
    factors.flatMap(({ levels }) => levels),
  );
  const hint = level && !closest(name, design.coefficients) ? `Did you mean '${level}'? ` : '';
  return refuse(
    `The design has no coefficient or level '${name}'. ${hint}` +
      choices(name, 'coefficients', design.coefficients),
  );
}

/** Only differences between levels are the same under every coding, so their weights must cancel. */
function checkBalanced(levels: readonly (Level | undefined)[], sum: Sum, refuse: Refuse): void {
  for (const factor of new Set(levels.map((level) => level?.factor))) {
    const indicator = levels.map((level) => [Number(level?.factor === factor)]);
    if (!factor || addUp(indicator, sum)[0] === 0) continue;
    refuse(
      `The weights of the levels of '${factor.name}' must add up to zero, ` +
        'as in A - B or (A + B)/2 - C. Say what is compared with what.',
    );
  }
}

function ofLevels(design: Design, sum: Sum, refuse: Refuse): Contrast {
  const levels = sum.map(([name]) => findNamedLevel(design, name, refuse));
  const vectors = sum.map(([name], at) => {
    const found = levels[at];
    if (found) return levelMean(design, found.factor, found.level);
    return findCoefficient(design, name, refuse) ?? refuseUnknown(design, name, refuse);
  });
  checkBalanced(levels, sum, refuse);
  const weights = addUp(vectors, sum);
  const namedLevels = levels.flatMap((found) =>
    found ? { variable: found.factor.name, level: found.level } : [],
  );
  const factor = levels[0]?.factor;
  if (!factor || levels.some((level) => level?.factor !== factor)) {
    return { ...describeWeights(design, weights), weights, namedLevels };
  }
  const indicators = levels.map((found) =>
    factor.levels.map((level) => Number(level === found?.level)),
  );
  const groups = addUp(indicators, sum)
    .map((weight, at) => [factor.levels[at], weight] as const)
    .filter(([, weight]) => weight !== 0);
  const isPair = groups.every(([, weight]) => Math.abs(weight) === 1) && groups.length <= 2;
  const wording = isPair
    ? describeWeights(design, weights)
    : describeGroups(groups, heldAt(design, [factor.name]));
  return { ...wording, weights, namedLevels };
}

export function isWholeName(design: Design, text: string, refuse: Refuse): boolean {
  return findCoefficient(design, text, refuse) !== undefined;
}

export function expressionContrast(design: Design, text: string, refuse: Refuse): Contrast {
  const sum = isWholeName(design, text, refuse)
    ? [[text, 1] as const]
    : evaluate(parseSyntax(text, refuse), refuse);
  if (typeof sum === 'number') return refuse(`It names no coefficient or level. ${ODD_LEVELS}`);
  const vectors = sum.map(([name]) => findCoefficient(design, name, refuse));
  if (!vectors.every((vector) => vector !== undefined)) return ofLevels(design, sum, refuse);
  const weights = addUp(vectors, sum);
  return { ...describeWeights(design, weights), weights };
}
