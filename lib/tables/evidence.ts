// What the values of a column show about its role.
import { isMissing, looksNumeric } from '../io/table/numbers.js';
import { isPlaceholder } from './cells.js';
import type { Evidence } from './choose-columns.js';
import type { Column } from './columns.js';
import { type Meaning, namesRows, plainness } from './headings.js';
import { holdsRowNumbers } from './row-numbers.js';

const CHROMOSOME = /^(chr(omosome)?_?([\dXYZWIV]+[LR]?|MT?|Un.*)|scaffold_?\d+)$/i;
const BARE_CHROMOSOME = /^([1-9]|[12]\d|[XYZW]|MT?|[IVX]{1,4}|[23][LR])$/;
const BIOTYPE =
  /^(protein[_ -]coding|[a-z]+_?RNA|.*pseudogene|nonsense_mediated_decay|retained_intron)$/;

export function headed(meaning: Meaning): Evidence {
  return ({ heading }) => plainness(heading, meaning);
}

/** The share of the cells with a value for which something holds. */
export function shareOf(cells: readonly string[], holds: (cell: string) => boolean): number {
  const filled = cells.filter((cell) => !isPlaceholder(cell));
  return filled.filter(holds).length / filled.length || 0;
}

export function mostly(cells: readonly string[], pattern: RegExp): boolean {
  return shareOf(cells, (cell) => pattern.test(cell)) > 0.5;
}

/** Of a column's first cells: how many hold numbers, and how many other text. */
export function contentOf({ top }: Column): { numbers: number; words: number } {
  const filled = top.filter((cell) => !isMissing(cell));
  const numbers = filled.filter((cell) => /^\d+$/.test(cell) || looksNumeric(cell)).length;
  return { numbers, words: filled.length - numbers };
}

export function isNumeric(column: Column): boolean {
  const { numbers, words } = contentOf(column);
  return numbers > 0 && numbers >= words;
}

export function isText(column: Column): boolean {
  const { numbers, words } = contentOf(column);
  return words > numbers;
}

export function isBlank({ top }: Column): boolean {
  return top.every(isMissing);
}

/** Whether every row has a value of its own. */
export function identifies(column: Column): boolean {
  return areDistinct(column.top) && areDistinct(column.cells);
}

function areDistinct(cells: readonly string[]): boolean {
  return new Set(cells).size === cells.length && !cells.some(isPlaceholder);
}

/** Whether two columns divide the rows into nearly the same groups, as an ID and its name do. */
export function groupAlike(one: Column, other: Column): boolean {
  const rows = [...one.cells.keys()].filter(
    (row) => !isPlaceholder(one.cells[row]) && !isPlaceholder(other.cells[row]),
  );
  const distinct = (keyOf: (row: number) => string): number => new Set(rows.map(keyOf)).size;
  const fewest = Math.min(...[one, other].map(({ cells }) => distinct((row) => cells[row])));
  return fewest > 0.9 * distinct((row) => `${one.cells[row]}\t${other.cells[row]}`);
}

/** Why a column cannot name genes, if it cannot. */
export function notGenes(column: Column): string | undefined {
  const { heading, top } = column;
  if (holdsRowNumbers(column)) return 'holds row numbers';
  // Entrez has the genes 1 to 22, but a table is not made of them over and over.
  const isOnChromosomes = new Set(top).size * 2 < top.length && mostly(top, BARE_CHROMOSOME);
  if (mostly(top, CHROMOSOME) || (isOnChromosomes && !namesRows(heading))) {
    return 'holds chromosomes';
  }
  if (top.length > 0 && top.every((cell) => /^[+-]$/.test(cell))) return 'holds strands';
  if (mostly(top, BIOTYPE) && !areDistinct(top)) return 'holds biotypes';
  if (mostly(top, /^-?\d*[.,]\d+(e[+-]?\d+)?$/i) && !namesRows(heading)) return 'holds fractions';
  return undefined;
}

/** In Bioconductor's annotation, GENENAME is a description, and SYMBOL the symbol. */
export function notSymbols(column: Column): string | undefined {
  return mostly(column.top, / /) ? 'holds descriptions' : notGenes(column);
}
