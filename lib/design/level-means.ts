// Levels as combinations of coefficients, which hold under every coding of the design.
import { listed } from '../wording.js';
import type { ColumnPart, Covariate, Design, Factor } from './design.js';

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

/**
 * The model matrix's row for a sample of this level, at every other reference level and zero.
 * It is NaN if it would need a column that was left out for being empty.
 */
export function levelMean(design: Design, factor: Factor, level: string): number[] {
  const setting = new Map(factorsIn(design).map(({ name, levels }) => [name, levels[0]]));
  setting.set(factor.name, level);
  const applies = (parts: readonly ColumnPart[]): boolean =>
    parts.every((part) => part.level !== undefined && setting.get(part.variable) === part.level);
  const isUnknown = design.emptyColumns?.some(applies);
  return design.columnParts.map((parts) => (isUnknown ? NaN : Number(applies(parts))));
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

/** Where all of a covariate's columns are zero. */
function originOf({ name, values, curve }: Covariate): string {
  if (curve?.kind === 'polynomial') return `the curve in ${curve.of} is at its average`;
  return `${curve?.of ?? name} is ${curve?.kind === 'spline' ? Math.min(...values) : 0}`;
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
        : originOf(variable),
    );
  if (settings.length === 0) return '';
  return `, only where ${listed(settings)}, since the design has an interaction`;
}
