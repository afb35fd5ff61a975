// Says in words what a positive fold change means.
import { listed } from '../wording.js';
import type { ColumnPart, Contrast, Design, Factor } from './design.js';
import { columnName, factorsIn, heldAt, levelDifference } from './level-means.js';

export type Wording = Pick<Contrast, 'name' | 'description'>;

const POSITIVE = 'A positive log2 fold change means';
const LONGEST_NAME = 80;

export function fileSafe(name: string): string {
  const safe = name
    .replace(/\+/g, 'plus')
    .replace(/</g, 'lt')
    .replace(/>/g, 'gt')
    .replace(/[^\p{L}\p{N}._-]+/gu, '_')
    .replace(/^[._-]+|[._]+$/g, '');
  return Array.from(safe).slice(0, LONGEST_NAME).join('') || 'contrast';
}

export function describeLevels(
  design: Design,
  factor: Factor,
  numerator: string,
  denominator: string,
): Wording {
  const column = columnName(factor);
  return {
    name: fileSafe(`${column}_${numerator}_vs_${denominator}`),
    description:
      `${POSITIVE} higher expression in ${column} ${numerator} than in ${denominator}` +
      `${heldAt(design, [factor.name])}.`,
  };
}

/** `groupA + 0.5 * groupB - groupC`. */
export function printSum(terms: readonly (readonly [name: string, weight: number])[]): string {
  const printed = terms.map(([name, weight]) => {
    const size = Number(Math.abs(weight).toPrecision(4));
    return `${weight < 0 ? '-' : '+'} ${size === 1 ? '' : `${size} * `}${name}`;
  });
  return printed.join(' ').replace(/^\+ /, '').replace(/^- /, '-');
}

/** For groups whose weights sum to zero. */
export function describeGroups(
  groups: readonly (readonly [string, number])[],
  where: string,
): Wording {
  const [higher, lower] = [1, -1].map((sign) => groups.filter(([, weight]) => weight * sign > 0));
  const total = higher.reduce((sum, [, weight]) => sum + weight, 0);
  const names = (side: typeof groups): string[] => side.map(([name]) => name);
  const phrase = (side: typeof groups): string => {
    if (side.length === 1) return side[0][0];
    const isEven = side.every(([, weight]) => weight === side[0][1]);
    return `the ${isEven ? '' : 'weighted '}average of ${listed(names(side))}`;
  };
  const name = fileSafe(`${names(higher).join('_')}_vs_${names(lower).join('_')}`);
  // Such as a difference of differences, which is twice a difference of averages.
  if (Math.abs(total - 1) > 1e-9) {
    return { name, description: `${POSITIVE} that ${printSum(groups)} is above zero${where}.` };
  }
  return {
    name,
    description: `${POSITIVE} higher expression in ${phrase(higher)} than in ${phrase(lower)}${where}.`,
  };
}

/** The factor and the two levels that these weights compare, if that is all they do. */
function asTwoLevels(design: Design, weights: readonly number[]): Wording | undefined {
  for (const factor of factorsIn(design)) {
    const [numerator, denominator] = [1, -1].map((sign) => {
      const parts = design.columnParts[weights.indexOf(sign)] ?? [];
      return parts.find(({ variable }) => variable === factor.name)?.level ?? factor.levels[0];
    });
    const difference = levelDifference(design, factor, numerator, denominator);
    if (difference.every((weight, at) => weight === weights[at])) {
      return describeLevels(design, factor, numerator, denominator);
    }
  }
  return undefined;
}

function describeCoefficient(design: Design, column: number): string {
  const parts = design.columnParts[column];
  if (parts.some(({ curveColumn }) => curveColumn !== undefined)) {
    return `${design.coefficients[column]} is one of the coefficients that shape a curve, so its sign and size say little alone.`;
  }
  const term = design.terms.find(({ columns }) => columns.includes(column));
  const referenceOf = ({ variable }: ColumnPart): string | undefined =>
    factorsIn(design).find(({ name }) => name === variable)?.levels[0];
  // A factor that keeps its reference level in this term selects samples, and compares nothing.
  const selects = (part: ColumnPart, at: number): boolean =>
    part.level !== undefined &&
    !!term?.columns.some((other) => design.columnParts[other][at].level === referenceOf(part));
  const selected = parts.filter(selects).map(({ variable, level }) => `${variable} ${level}`);
  const changes = parts
    .filter((part, at) => !selects(part, at))
    .map((part) =>
      part.level === undefined
        ? `for each unit of ${part.variable}`
        : `in ${part.variable} ${part.level} than in ${referenceOf(part)}`,
    );
  if (changes.length === 0) {
    return `${design.coefficients[column]} is a level of expression, not a difference between groups.`;
  }
  const within = selected.length > 0 ? `, within ${listed(selected)}` : '';
  const where = within + heldAt(design, term?.variables ?? []);
  if (changes.length === 1) return `${POSITIVE} higher expression ${changes[0]}${where}.`;
  const effect = changes[changes.length - 1].replace(/^in (.*) than in /, 'of $1 against ');
  return `${POSITIVE} that the log2 fold change ${effect} is higher ${changes.slice(0, -1).join(', and more so ')}${where}.`;
}

export function describeWeights(design: Design, weights: readonly number[]): Wording {
  const used = weights.flatMap((weight, at) => (weight === 0 ? [] : [at]));
  const terms = used.map((at) => [design.coefficients[at], weights[at]] as const);
  const twoLevels = asTwoLevels(design, weights);
  if (twoLevels) return twoLevels;
  if (terms.length === 1 && terms[0][1] === 1) {
    return { name: fileSafe(terms[0][0]), description: describeCoefficient(design, used[0]) };
  }
  const term = design.terms.find(({ columns }) => used.every((at) => columns.includes(at)));
  const isBalanced = Math.abs(weights.reduce((sum, weight) => sum + weight, 0)) < 1e-9;
  if (term?.variables.length === 1 && isBalanced) {
    return describeGroups(terms, heldAt(design, term.variables));
  }
  const sum = printSum(terms);
  return {
    name: fileSafe(sum.replace(/^-| - /g, ' minus ')),
    description: `${POSITIVE} that the sum of coefficients ${sum} is above zero.`,
  };
}
