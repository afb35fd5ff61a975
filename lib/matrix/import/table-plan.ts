// Tells samples from annotation in a table of genes by samples.
import { invalidInput } from '../../errors.js';
import type { OpenTable } from '../../io/table/open-table.js';
import { placeIn } from '../../io/table/records.js';
import { someNames } from '../../wording.js';
import { namesAnnotation, namesLength, SAMPLE_MARK } from '../column-names.js';
import type { ColumnPlan } from './column-plan.js';
import type { ReadCountsOptions } from './options.js';
import {
  featureCountsIdColumn,
  isBlank,
  isIndexColumn,
  readHeader,
  type TableHeader,
} from './table-header.js';

/** htseq-count's last row, in which the cells of attributes are empty. */
function htseqSummary({ bytes, delimiter }: OpenTable): string[] | undefined {
  const tail = bytes.subarray(-(1 << 16));
  if (!tail.includes('alignment_not_unique')) return undefined;
  const line = /^"?(__)?alignment_not_unique\b.*/m.exec(tail.toString('latin1'))?.[0];
  return line?.split(delimiter).map((cell) => cell.replace(/[\s"]/g, ''));
}

/** featureCounts records its command line above the table, where a flag may be abbreviated or repeated. */
function extraAttributesOf({ preamble }: OpenTable): string[] {
  const flags = preamble.join(' ').matchAll(/(--e\w*)["\s=]+([^"\s]+)/g);
  return [...flags].flatMap(([, flag, names]) =>
    '--extraAttributes'.startsWith(flag) ? names.split(',') : [],
  );
}

/** What featureCounts' command line says of each heading. Its samples may have any name, such as Total. */
export function rolesByCommand(table: OpenTable): Map<string, 'attribute' | 'sample'> {
  const command = table.preamble.find((line) => line.includes('Command:')) ?? '';
  const words = command.split(/["=,]/).filter(Boolean);
  return new Map([
    ...words.map((word) => [word, 'sample'] as const),
    ...extraAttributesOf(table).map((name) => [name, 'attribute'] as const),
  ]);
}

/** GC also stands for germinal centre and Tx for treatment, and no percentage exceeds 100. */
function isSampleDespiteName({ preview }: OpenTable, heading: string, column: number): boolean {
  return /^(gc|tx)$/i.test(heading) && preview.some(({ cells }) => Number(cells[column]) > 100);
}

function assignRoles(
  table: OpenTable,
  { headings, contents, id }: TableHeader,
  columns: readonly number[],
  summary: readonly string[] | undefined,
  { annotationColumns = [], countColumns = [] }: ReadCountsOptions,
): Pick<ColumnPlan, 'counts' | 'texts' | 'empty' | 'length'> {
  const roles = rolesByCommand(table);
  const [counts, texts, empty]: number[][] = [[], [], []];
  let length: number | undefined;
  for (const column of columns) {
    const heading = headings[column];
    const { numbers, words } = contents[column];
    const role = annotationColumns.includes(heading) ? 'attribute' : roles.get(heading);
    const isAttribute = heading === '' && summary?.[column] === '';
    if (heading === '' && isBlank(contents[column])) {
      // An attribute may be empty in all the first rows.
      const isLast = contents.slice(column).every(isBlank);
      (isAttribute && !isLast ? texts : empty).push(column);
    } else if (countColumns.includes(heading) || heading.startsWith(SAMPLE_MARK)) {
      counts.push(column);
    } else if (namesLength(heading) && words <= numbers && length === undefined) {
      length = column;
    } else if (column > id || !isIndexColumn(table, heading, column)) {
      const isNamed =
        namesAnnotation(heading) &&
        role !== 'sample' &&
        !isSampleDespiteName(table, heading, column);
      // A column of both is a sample with bad cells, unless it is nearly all text and comes first.
      const isText = words > numbers * 9 && (numbers === 0 || counts.length === 0);
      (role === 'attribute' || isNamed || isAttribute || isText ? texts : counts).push(column);
    }
  }
  return { counts, texts, empty, length };
}

function checkPlan(table: OpenTable, plan: ColumnPlan, options: ReadCountsOptions): void {
  const { file, first, sheet } = table;
  const { counts, headings, hasHeader, kind } = plan;
  if (counts.length === 0) {
    const where =
      sheet === undefined ? '' : ` in the sheet '${sheet}' (--counts-worksheet names another)`;
    throw invalidInput(
      `${file} has no column of counts${where}. Its first row is ${someNames(first.cells, 6)}. ` +
        'Give a table with a row for each gene and a column for each sample.',
    );
  }
  const nameless = counts.find((column) => headings[column] === '');
  if (nameless === undefined || counts.length === 1 || options.sampleNames) return;
  if (hasHeader) {
    throw invalidInput(
      `${placeIn(table, first.line)}: column ${nameless + 1} holds numbers but has no name. ` +
        'Name it, or remove it.',
    );
  }
  if (kind === 'htseq-count') return;
  throw invalidInput(
    `${file} has no header that names its ${counts.length} samples. ` +
      'If its first row is one, name the IDs with --id-column. Otherwise add one, or give --sample-names.',
  );
}

export function tablePlan(table: OpenTable, options: ReadCountsOptions): ColumnPlan {
  const header = readHeader(table, options.idColumn);
  const { hasHeader, headings, id } = header;
  const summary = htseqSummary(table);
  const isFeatureCounts = featureCountsIdColumn(headings) === id;
  // featureCounts' positions list every exon, which makes them most of the file.
  const lastSkipped = isFeatureCounts ? id + 4 : id;
  const columns = [...headings.keys()].filter((column) => column < id || column > lastSkipped);
  const roles = assignRoles(table, header, columns, summary, options);
  const isHtseq =
    headings[id] === '' && (summary !== undefined || (!hasHeader && roles.counts.length === 1));
  const kind = isFeatureCounts ? 'featureCounts' : isHtseq ? 'htseq-count' : 'table';
  const namesSamples = roles.counts.every((column) => headings[column] !== '');
  const plan = { kind, hasHeader, headings, id, namesSamples, ...roles } as const;
  checkPlan(table, plan, options);
  return plan;
}
