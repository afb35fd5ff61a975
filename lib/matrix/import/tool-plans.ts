// The files whose columns are fixed by the program that wrote them.
import { invalidInput, invalidOption } from '../../errors.js';
import { looksNumeric } from '../../io/table/numbers.js';
import { filledCells, type OpenTable } from '../../io/table/open-table.js';
import { excerpt } from '../../wording.js';
import { namesLength, namesRows, plainHeading } from '../column-names.js';
import type { ColumnPlan, CountFileKind } from './column-plan.js';
import type { ReadCountsOptions } from './options.js';
import { isSummaryRow } from './summary-rows.js';
import { noSuchIdColumn } from './table-header.js';

interface Quantifier {
  readonly kind: CountFileKind;
  readonly id: string;
  readonly count: string;
  readonly averageLength: string;
  readonly isTranscripts: boolean;
}

const RSEM = { kind: 'RSEM', count: 'expectedcount', averageLength: 'effectivelength' } as const;
const QUANTIFIERS: readonly Quantifier[] = [
  {
    kind: 'Salmon',
    id: 'name',
    count: 'numreads',
    averageLength: 'effectivelength',
    isTranscripts: true,
  },
  {
    kind: 'kallisto',
    id: 'targetid',
    count: 'estcounts',
    averageLength: 'efflength',
    isTranscripts: true,
  },
  { ...RSEM, id: 'transcriptid', isTranscripts: true },
  { ...RSEM, id: 'geneid', isTranscripts: false },
];

type Finder = (...names: string[]) => number | undefined;

function quantifierPlan({ file, first }: OpenTable, find: Finder): ColumnPlan | undefined {
  for (const { kind, isTranscripts, ...names } of QUANTIFIERS) {
    const [id, count] = [find(names.id), find(names.count)];
    if (id === undefined || count === undefined) continue;
    const gene = isTranscripts ? find('geneid') : undefined;
    const [averageLength, abundance] = [find(names.averageLength), find('tpm')];
    if (averageLength === undefined || abundance === undefined) {
      throw invalidInput(
        `${file} is ${kind}'s output without its effective lengths or TPM. Give the whole file.`,
      );
    }
    return {
      kind,
      hasHeader: true,
      headings: first.cells,
      id,
      counts: [count],
      isTranscripts: isTranscripts && !/\.genes\.sf(\.gz)?$/.test(file),
      texts: gene === undefined ? [] : [gene],
      empty: [],
      averageLength,
      abundance,
    };
  }
  return undefined;
}

function starPlan({ first, preview }: OpenTable, find: Finder): ColumnPlan | undefined {
  const { cells } = first;
  const base = { kind: 'STAR', headings: cells, empty: [] } as const;
  // The Genomic Data Commons adds a header, names and TPM.
  const counts = ['unstranded', 'strandedfirst', 'strandedsecond'].flatMap(
    (name) => find(name) ?? [],
  );
  if (counts.length === 3) {
    const texts = ['genename', 'genetype'].flatMap((name) => find(name) ?? []);
    return { ...base, hasHeader: true, id: 0, counts, texts };
  }
  const id = cells.findIndex(Boolean);
  const isStar =
    filledCells(cells) === 4 &&
    !namesRows(cells[id]) &&
    (isSummaryRow(cells[id]) || cells.slice(id + 1, id + 4).every(looksNumeric)) &&
    [first, ...preview].some((record) => /^N_(unmapped|noFeature)$/.test(record.cells[id]));
  if (!isStar) return undefined;
  const headings = cells.map(() => '');
  return { ...base, headings, hasHeader: false, id, counts: [id + 1, id + 2, id + 3], texts: [] };
}

function longPlan(
  { first: { cells }, preview }: OpenTable,
  find: Finder,
  { idColumn, countColumns = [] }: ReadCountsOptions,
): ColumnPlan | undefined {
  const preferred = (...names: string[]): number | undefined =>
    names.map((name) => find(name)).find((column) => column !== undefined);
  const named = preferred('sample', 'sampleid', 'samplename');
  // As tidyr, reshape2 and pandas name the column that was the header.
  const sample = named ?? preferred('variable', 'var2', 'key', 'name');
  const chosen =
    countColumns.length === 1 && named !== undefined ? cells.indexOf(countColumns[0]) : -1;
  const count =
    chosen >= 0 && chosen !== sample
      ? chosen
      : preferred('count', 'counts', 'readcount', 'value', 'reads');
  const id = [
    cells.indexOf(idColumn ?? 'gene_id'),
    cells.findIndex((heading, column) => column !== sample && namesRows(heading)),
    cells.findIndex((heading) => heading === 'Var1' || heading === 'X'),
  ].find((column) => column >= 0);
  if (sample === undefined || count === undefined || id === undefined || preview.length === 0)
    return undefined;
  // A wide table may have samples of those names, or a column of symbols, some of which repeat.
  const distinct = (column: number): number =>
    new Set(preview.map((row) => row.cells[column])).size;
  const isVague = named === undefined || looksNumeric(preview[0].cells.at(sample) ?? '');
  const mostSamples = named === undefined ? preview.length / 2 : preview.length - 1;
  if (isVague && distinct(id) === preview.length && distinct(sample) > mostSamples)
    return undefined;
  const length = cells.findIndex(namesLength);
  const numbers = {
    length: length < 0 ? undefined : length,
    averageLength: find('averagelength'),
    abundance: find('abundance'),
  };
  const taken = [id, count, ...Object.values(numbers)];
  const texts = [...cells.keys()].filter((column) => cells[column] && !taken.includes(column));
  return {
    kind: 'long table',
    hasHeader: true,
    headings: cells,
    id,
    counts: [count],
    texts,
    empty: [],
    sample,
    ...numbers,
  };
}

function refuseLookalikes(
  { file, first, preview }: OpenTable,
  find: Finder,
  { annotationColumns = [] }: ReadCountsOptions,
): void {
  const refuse = (kind: string, remedy: string): never => {
    throw invalidInput(`${file} is ${kind}, not a table of counts. ${remedy}`);
  };
  if (first.cells[0] === 'Status' && preview.at(0)?.cells[0] === 'Assigned') {
    refuse('the summary of a count', 'Leave out the files that end in .summary.');
  }
  if (find('primarygene') !== undefined)
    refuse('a table of junctions', 'Leave out the .jcounts files.');
  const change = find('log2foldchange', 'logfc');
  if (change !== undefined && !annotationColumns.includes(first.cells[change])) {
    refuse(
      'a table of results',
      'Give the counts that were tested or, if it has them too, name all its columns of results in --annotation-columns.',
    );
  }
  if (find('fpkm') !== undefined && find('coverage') !== undefined) {
    refuse("StringTie's or Cufflinks' abundances", 'Give the gene_count_matrix.csv of prepDE.py.');
  }
  if (first.cells.length === 9 && /^[+.-]$/.test(first.cells[6]) && looksNumeric(first.cells[3])) {
    refuse('an annotation', 'Give it with -a.');
  }
}

function checkIdColumn(
  file: string,
  { hasHeader, headings, id, kind }: ColumnPlan,
  name?: string,
): void {
  if (name === undefined || !hasHeader || headings[id] === name) return;
  if (kind === 'long table') throw noSuchIdColumn(file, name, headings);
  throw invalidOption(
    `${file} is ${kind}'s output, whose IDs are ${excerpt(headings[id])}. Leave out --id-column; ` +
      'merge --sum-by adds rows up by another column.',
  );
}

export function toolPlan(table: OpenTable, options: ReadCountsOptions): ColumnPlan | undefined {
  const headings = table.first.cells.map(plainHeading);
  const find: Finder = (...names) => {
    const column = headings.findIndex((heading) => names.includes(heading));
    return column < 0 ? undefined : column;
  };
  refuseLookalikes(table, find, options);
  const plan =
    quantifierPlan(table, find) ?? starPlan(table, find) ?? longPlan(table, find, options);
  if (plan) checkIdColumn(table.file, plan, options.idColumn);
  return plan;
}
