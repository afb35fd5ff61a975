// Row numbers with gaps, as R saves a filtered or sorted table. Only the whole column shows them.
import type { Warning } from '../../errors.js';
import { isMissing, looksNumeric } from '../../io/table/numbers.js';
import { areRowNumbers, headsRowNames, mayBeRowNumbers } from '../../io/table/row-numbers.js';
import { namesGeneId, namesRows } from '../column-names.js';
import { someNames } from '../name-lists.js';
import type { ColumnPlan } from './column-plan.js';
import type { ParsedColumns } from './parse-columns.js';

const FEWEST_ROWS_TO_WARN = 200;

function hasRowNames({ hasHeader, headings, id }: ColumnPlan): boolean {
  return hasHeader && headsRowNames(headings[id]);
}

/** The heading of the true IDs, if row numbers were taken for them. */
export function idsBesideRowNumbers(
  plan: ColumnPlan,
  { ids, texts }: ParsedColumns,
): string | undefined {
  if (!hasRowNames(plan) || !mayBeRowNumbers(ids)) return undefined;
  const whole = plan.texts.filter(
    (column) => plan.headings[column] && !texts[column]?.some(isMissing),
  );
  const named = whole.find((column) => namesGeneId(plan.headings[column]));
  const likely = (column: number): boolean =>
    namesRows(plan.headings[column]) ||
    (column === plan.id + 1 && !looksNumeric(texts[column]?.[0] ?? ''));
  const column = named ?? (areRowNumbers(ids) ? whole.find(likely) : undefined);
  return column === undefined ? undefined : plan.headings[column];
}

export function rowNumberWarnings(
  file: string,
  plan: ColumnPlan,
  { ids }: ParsedColumns,
): Warning[] {
  if (!hasRowNames(plan) || ids.length < FEWEST_ROWS_TO_WARN || !areRowNumbers(ids)) return [];
  const message =
    `${file}: the gene IDs, such as ${someNames(ids.slice(0, 3))}, seem to be row numbers. Name ` +
    'the column of IDs with --id-column or, if this is the one, call it gene_id.';
  return [{ code: 'IDS_ARE_ROW_NUMBERS', level: 'warning', message, file }];
}
