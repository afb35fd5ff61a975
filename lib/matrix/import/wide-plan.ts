// Tells samples from annotation in a table of genes by samples.
import { invalidInput } from '../../errors.js';
import type { OpenTable } from '../../io/table/open-table.js';
import { placeIn } from '../../io/table/records.js';
import { ColumnChooser } from '../../tables/choose-columns.js';
import type { Column } from '../../tables/columns.js';
import { contentOf, isBlank } from '../../tables/evidence.js';
import { LENGTH_ROLE, NAME_ROLE } from '../../tables/gene-roles.js';
import { namesAnnotation, plainHeading, SAMPLE_MARK } from '../../tables/headings.js';
import type { CountLayout } from '../../tables/layouts.js';
import { holdsRowNumbers, mayHoldRowNumbers } from '../../tables/row-numbers.js';
import { someNames } from '../../wording.js';
import type { ColumnRoles } from './column-plan.js';
import type { CountGrid } from './count-grid.js';
import type { ReadCountsOptions } from './options.js';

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
function isSampleDespiteName({ heading, top }: Column): boolean {
  return /^(gc|tx)$/i.test(heading) && top.some((cell) => Number(cell) > 100);
}

function isRowNames(column: Column): boolean {
  return column.heading === '' || holdsRowNumbers(column) || mayHoldRowNumbers(column);
}

function isNamedSample({ heading }: Column, { countColumns = [] }: ReadCountsOptions): boolean {
  return countColumns.includes(heading) || heading.startsWith(SAMPLE_MARK);
}

function sortColumns(
  table: OpenTable,
  columns: readonly Column[],
  id: Column,
  summary: readonly string[] | undefined,
  options: ReadCountsOptions,
): Record<'counts' | 'guessed' | 'texts' | 'empty', number[]> {
  const roles = rolesByCommand(table);
  const [counts, guessed, texts, empty]: number[][] = [[], [], [], []];
  for (const column of columns) {
    const { at, heading } = column;
    const role = options.annotationColumns?.includes(heading) ? 'attribute' : roles.get(heading);
    const isAttribute = role === 'attribute' || (heading === '' && summary?.[at] === '');
    if (heading === '' && isBlank(column)) {
      // An attribute may be empty in all the first rows.
      const isLast = columns.every((other) => other.at <= at || isBlank(other));
      (isAttribute && !isLast ? texts : empty).push(at);
    } else if (isNamedSample(column, options) || role === 'sample') {
      counts.push(at);
    } else if (at > id.at || !isRowNames(column)) {
      const { numbers, words } = contentOf(column);
      const isNamed = namesAnnotation(heading) && !isSampleDespiteName(column);
      // A column of both is a sample with bad cells, unless it is nearly all text and comes first.
      const isWords = words > numbers * 9 && (numbers === 0 || counts.length === 0);
      if (isNamed || isAttribute || isWords) texts.push(at);
      else for (const list of [counts, guessed]) list.push(at);
    }
  }
  return { counts, guessed, texts, empty };
}

function checkSamples(
  table: OpenTable,
  { columns, hasHeader }: CountGrid,
  { counts, kind }: ColumnRoles,
  options: ReadCountsOptions,
): void {
  const { file, first, sheet } = table;
  if (counts.length === 0) {
    const where =
      sheet === undefined ? '' : ` in the sheet '${sheet}' (--counts-worksheet names another)`;
    throw invalidInput(
      `${file} has no column of counts${where}. Its first row is ${someNames(first.cells, 6)}. ` +
        'Give a table with a row for each gene and a column for each sample.',
    );
  }
  const nameless = counts.find((at) => columns[at].heading === '');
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

export function widePlan(
  table: OpenTable,
  grid: CountGrid,
  chooser: ColumnChooser,
  id: Column,
  layout: CountLayout | undefined,
  options: ReadCountsOptions,
): ColumnRoles {
  const [length, name] = [LENGTH_ROLE, NAME_ROLE].map((role) => {
    const objection = (column: Column): string | undefined =>
      isNamedSample(column, options) ? 'is a sample' : role.objection?.(column);
    return chooser.optional({ ...role, objection })?.at;
  });
  // A sample may have one of those names too, but comes later.
  const plain = grid.columns.map(({ heading }) => plainHeading(heading));
  const matching = (pattern: RegExp | undefined): Column[] =>
    chooser.free.filter(({ at }) => pattern?.test(plain[at]) && plain.indexOf(plain[at]) === at);
  const places = matching(layout?.places);
  const setAside = new Set([...places, ...matching(layout?.dropped)]);
  const others = chooser.free.filter((column) => !setAside.has(column));
  const summary = htseqSummary(table);
  const sorted = sortColumns(table, others, id, summary, options);
  const isHtseq =
    id.heading === '' && (summary !== undefined || (!grid.hasHeader && sorted.counts.length === 1));
  const roles: ColumnRoles = {
    ...sorted,
    kind: layout?.name ?? (isHtseq ? 'htseq-count' : 'table'),
    id: id.at,
    length,
    name,
    texts: [name ?? [], sorted.texts, options.asFeatures ? places.map(({ at }) => at) : []]
      .flat()
      .sort((a, b) => a - b),
    namesSamples: sorted.counts.every((at) => grid.columns[at].heading !== ''),
  };
  checkSamples(table, grid, roles, options);
  return roles;
}
