// Tells the user what was made of a table's rows and columns, where that could surprise.
import type { Warning } from '../../errors.js';
import { looksNumeric } from '../../io/table/numbers.js';
import type { OpenTable } from '../../io/table/open-table.js';
import { someNames } from '../../wording.js';
import type { ColumnPlan } from './column-plan.js';
import type { ParsedColumns } from './parse-columns.js';
import { rolesByCommand } from './wide-plan.js';

/** These also name samples: total RNA, and the starts of transcripts. */
const LIKE_A_SAMPLE = /^(total|tss)$/i;

function describeAnnotationColumns(table: OpenTable, plan: ColumnPlan): Warning[] {
  const { file, preview } = table;
  const { headings, kind } = plan;
  const holdsNumbers = (column: number): boolean =>
    looksNumeric(preview.at(0)?.cells.at(column) ?? '');
  const roles = rolesByCommand(table);
  // featureCounts' attributes are no news, unless nothing says that numbers are one.
  const about = [...headings.keys()].filter((column) =>
    kind === 'table'
      ? plan.texts.includes(column) || column === plan.length
      : plan.texts.includes(column) && holdsNumbers(column) && !roles.has(headings[column]),
  );
  const names = about.map((column) => headings[column]);
  if (names.every((name) => /^(gene_name|gene_biotype|Length|gene:.*)$/.test(name))) return [];
  const mayBeSample = about.some(
    (column) =>
      holdsNumbers(column) &&
      (kind !== 'table' || column > plan.counts[0] || LIKE_A_SAMPLE.test(headings[column])),
  );
  const message =
    `${file}: columns read as annotation, not as samples: ${someNames(names, 10)}.` +
    (mayBeSample ? ' If one is a sample, name it in --count-columns.' : '');
  return [{ code: 'ANNOTATION_COLUMNS', level: mayBeSample ? 'warning' : 'notice', message, file }];
}

export function describeReading(
  table: OpenTable,
  plan: ColumnPlan,
  { summaryRows, pooledRows }: ParsedColumns,
  warnings: Warning[],
): void {
  const { file } = table;
  const say = (code: string, level: Warning['level'], message: string): void => {
    warnings.push({ code, level, message, file });
  };
  if (plan.kind === 'htseq-count' && summaryRows.length === 0) {
    say(
      'NO_SUMMARY_ROWS',
      'notice',
      `${file} lacks the rows such as __no_feature that end htseq-count's output. Check that it is whole.`,
    );
  }
  if (pooledRows.length > 0) {
    say(
      'POOLED_ROWS_DROPPED',
      'warning',
      `${file}: left out the row ${someNames([...new Set(pooledRows)])}, which is no gene, but the reads of all ` +
        'the features that had no gene ID. To keep those genes, count again with an annotation that names them.',
    );
  }
  if (plan.kind === 'table' && summaryRows.length > 0) {
    say(
      'SUMMARY_ROWS_DROPPED',
      'notice',
      `${file}: rows left out as no genes: ${someNames(summaryRows, 5)}.`,
    );
  }
  if (plan.kind === 'table' || plan.kind === 'featureCounts')
    warnings.push(...describeAnnotationColumns(table, plan));
}
