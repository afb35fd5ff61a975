// Whether a table's first column of whole numbers holds Entrez IDs, or R's row numbers.
import type { Warning } from '../errors.js';
import { isMissing, looksNumeric } from '../io/table/numbers.js';
import { areRowNumbers, mayBeRowNumbers } from '../io/table/row-numbers.js';
import { excerpt, someNames } from '../wording.js';
import { namesGeneId, namesGeneName, namesRows } from './column-names.js';
import { repeatedNames } from './name-lists.js';

export interface TextColumn {
  readonly heading: string;
  readonly cells: readonly string[];
}

export interface RowNamesVerdict {
  /** The heading of the column to take the IDs from instead. */
  readonly replacement?: string;
  readonly warnings: readonly Warning[];
}

function hasGaps(cells: readonly string[]): boolean {
  // nan is a gene of the fly.
  return cells.some((cell) => cell !== 'nan' && isMissing(cell));
}

export function canIdentify(cells: readonly string[]): boolean {
  return !hasGaps(cells) && repeatedNames(cells).length === 0;
}

function findReplacement(others: readonly TextColumn[], isSure: boolean): TextColumn | undefined {
  const usable = others.filter(({ heading, cells }) => heading !== '' && canIdentify(cells));
  const ofIds =
    usable.find(({ heading }) => namesGeneId(heading)) ??
    usable.find(({ heading }) => namesRows(heading) && !namesGeneName(heading));
  // Symbols beside Entrez IDs are common, so they do not tip a doubtful case.
  if (ofIds ?? !isSure) return ofIds;
  // Repeated IDs get a message of their own, or are summed.
  const complete = others.filter(({ cells }) => !hasGaps(cells));
  return (
    complete.find(({ heading }) => namesGeneId(heading)) ??
    complete.find(({ heading }) => namesRows(heading)) ??
    usable.find((column) => column === others[0] && !looksNumeric(column.cells[0]))
  );
}

/** Filtering or sorting leaves row numbers in any order, so only the whole column shows them. */
export function judgeRowNames(
  file: string,
  rowNames: readonly string[],
  others: readonly TextColumn[],
): RowNamesVerdict {
  if (!/^\d/.test(rowNames.at(0) ?? '')) return { warnings: [] };
  // A spreadsheet may have formatted them, as 7.0 or 7.00E+00.
  const numbers = rowNames.map((name) => String(Number(name)));
  if (!mayBeRowNumbers(numbers)) return { warnings: [] };
  const isSure = areRowNumbers(numbers);
  const fact = `${file}: the first column (${someNames(rowNames.slice(0, 3))}) ${isSure ? 'seems to' : 'may'} hold row numbers`;
  const remedy = 'If they are IDs, head them gene_id.';
  const replacement = findReplacement(others, isSure)?.heading;
  if (replacement !== undefined) {
    const message = `${fact}, so the IDs are taken from ${excerpt(replacement)}. ${remedy}`;
    return {
      replacement,
      warnings: [{ code: 'ROW_NUMBERS_IGNORED', level: 'notice', message, file }],
    };
  }
  if (!isSure && !others.some(({ heading }) => namesRows(heading))) return { warnings: [] };
  const message = `${fact}, but is taken for the gene IDs. ${remedy} If not, name their column with --id-column.`;
  return { warnings: [{ code: 'IDS_MAY_BE_ROW_NUMBERS', level: 'warning', message, file }] };
}
