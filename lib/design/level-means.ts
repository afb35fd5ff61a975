// Levels as combinations of coefficients, which hold under every coding of the design.
import { listed } from '../wording.js';
import type { Design, Factor } from './design.js';

export function factorsIn(design: Design): Factor[] {
  return design.variables.filter((variable) => variable.kind === 'factor');
}

/** The variables whose columns have a weight. */
export function variablesIn(design: Design, weights: readonly number[]): Design['variables'] {
  const parts = design.columnParts.filter((_, column) => weights[column] !== 0).flat();
  return design.variables.filter(({ name }) => parts.some(({ variable }) => variable === name));
}

/** `dose` for `factor(dose)`. */
export function columnName({ name }: Factor): string {
  return name.replace(/^(?:as\.)?factor\(`?(.+?)`?\)$/, '$1');
}

/** The model matrix's row for a sample of this level, at every other reference level and zero. */
export function levelMean(design: Design, factor: Factor, level: string): number[] {
  const setting = new Map(factorsIn(design).map(({ name, levels }) => [name, levels[0]]));
  setting.set(factor.name, level);
  return design.columnParts.map((parts) =>
    Number(
      parts.every((part) => part.level !== undefined && setting.get(part.variable) === part.level),
    ),
  );
}

export function levelDifference(
  design: Design,
  factor: Factor,
  numerator: string,
  denominator: string,
): number[] {
  const subtracted = levelMean(design, factor, denominator);
  return levelMean(design, factor, numerator).map((weight, at) => weight - subtracted[at]);
}

/** Where an effect of these variables holds, if they interact with others: `, where ...`. */
export function heldAt(design: Design, names: readonly string[]): string {
  const partners = design.terms
    .filter(({ variables }) => names.every((name) => variables.includes(name)))
    .flatMap(({ variables }) => variables.filter((name) => !names.includes(name)));
  const settings = design.variables
    .filter(({ name }) => partners.includes(name))
    .map((variable) =>
      variable.kind === 'factor'
        ? `${variable.name} is ${variable.levels[0]} (its reference level)`
        : `${variable.name} is 0`,
    );
  if (settings.length === 0) return '';
  return `, only where ${listed(settings)}, since the design has an interaction`;
}
