// Which rows of a table the reader's search, filters and sorting leave, and those rows as text.
import { encodeCell } from '../../../io/table/cell-text.js';
import type { ViewState } from './state.js';

export interface Column {
  readonly title: string;
  text(row: number): string;
  /** What a column of numbers is sorted by, and exports. `null` comes last. */
  readonly value?: (row: number) => number | null;
  readonly className?: (row: number) => string;
  /** Whether a narrow screen leaves it out. */
  readonly isMinor?: boolean;
  /** Whether it is only exported. */
  readonly isHidden?: boolean;
}

export interface TableContent {
  /** What the rows are, and the start of its keys in the view's state: `genes`. */
  readonly noun: string;
  /** The comparison that it is of, and its name for a file. */
  readonly about?: { readonly text: string; readonly name: string };
  /** In the order to start with. */
  readonly rows: readonly number[];
  readonly columns: readonly Column[];
  /** The names that a search or a list matches whole. */
  names(row: number): readonly string[];
  /** Where else a search looks. */
  readonly notes?: (row: number) => readonly string[];
  /** The reader chooses one. The first keeps all. */
  readonly kinds?: readonly { readonly label: string; keeps(row: number): boolean }[];
  /** The reader types a number for each. */
  readonly limits?: readonly {
    readonly key: string;
    readonly label: string;
    keeps(row: number, limit: number): boolean;
  }[];
}

export interface Query {
  readonly search: string;
  readonly kind: string | undefined;
  /** For each of the table's limits. NaN is none. */
  readonly limits: readonly number[];
  /** A column's title, after a minus sign if descending. */
  readonly sort: string | undefined;
}

export interface Selection {
  readonly rows: readonly number[];
  /** Those that match the search, but not the filters. */
  readonly hidden: readonly number[];
  /** The names of a list that no row has. */
  readonly unknown: readonly string[];
}

export function queryOf({ noun, limits = [] }: TableContent, state: ViewState): Query {
  const get = (key: string): string | undefined => state.get(`${noun}.${key}`);
  return {
    search: get('search') ?? '',
    kind: get('show'),
    limits: limits.map(({ key }) => Number(get(key))),
    sort: get('sort'),
  };
}

function comparing(column: Column, sign: number): (a: number, b: number) => number {
  const { value } = column;
  if (value) {
    return (a, b) => {
      const [first, second] = [value(a), value(b)];
      return first === null || second === null
        ? +(first === null) - +(second === null)
        : sign * (first - second);
    };
  }
  const collator = new Intl.Collator('en', { numeric: true });
  return (a, b) => sign * collator.compare(column.text(a), column.text(b));
}

function sortedRows({ rows, columns }: TableContent, sort: string | undefined): readonly number[] {
  const column = columns.find(({ title }) => sort === title || sort === `-${title}`);
  return column ? rows.toSorted(comparing(column, sort === column.title ? 1 : -1)) : rows;
}

/** An Ensembl ID matches with any version or none. */
function plainName(name: string): string {
  return name.toLowerCase().replace(/^(ens[a-z]+\d+)\.\d+$/, '$1');
}

/** Rows with exactly the name that was typed come first. Words that are no phrase are a list of names. */
function search(
  content: TableContent,
  rows: readonly number[],
  typed: string,
): Omit<Selection, 'hidden'> {
  const phrase = plainName(typed.trim());
  if (!phrase) return { rows, unknown: [] };
  const namesOf = (row: number): string[] => content.names(row).map(plainName);
  const holds = (text: string): boolean => text.toLowerCase().includes(phrase);
  const found = rows.filter(
    (row) => content.names(row).some(holds) || content.notes?.(row).some(holds),
  );
  const words = [...new Set(typed.match(/[^\s,;"]+/g))];
  if (found.length > 0 || (words.join() === typed.trim() && words.length === 1)) {
    const isExact = (row: number): boolean => namesOf(row).includes(phrase);
    return {
      rows: [...found.filter(isExact), ...found.filter((row) => !isExact(row))],
      unknown: [],
    };
  }
  const wanted = new Set(words.map(plainName));
  const listed = rows.filter((row) => namesOf(row).some((name) => wanted.has(name)));
  const known = new Set(listed.flatMap(namesOf));
  return { rows: listed, unknown: words.filter((word) => !known.has(plainName(word))) };
}

export function selectRows(content: TableContent, query: Query): Selection {
  const { rows, unknown } = search(content, sortedRows(content, query.sort), query.search);
  const kind = content.kinds?.find(({ label }) => label === query.kind);
  const isKept = (row: number): boolean =>
    (kind?.keeps(row) ?? true) &&
    query.limits.every(
      (limit, at) => Number.isNaN(limit) || content.limits?.[at].keeps(row, limit),
    );
  return {
    rows: rows.filter(isKept),
    hidden: query.search.trim() ? rows.filter((row) => !isKept(row)) : [],
    unknown,
  };
}

/** For a spreadsheet: numbers are plain, and no text can become a formula. */
export function tabSeparatedRows({ columns }: TableContent, rows: readonly number[]): string {
  const lines = [
    columns.map(({ title }) => encodeCell(title, '\t')),
    ...rows.map((row) =>
      columns.map((column) =>
        column.value ? String(column.value(row) ?? 'NA') : encodeCell(column.text(row), '\t'),
      ),
    ),
  ];
  return lines.map((cells) => `${cells.join('\t')}\n`).join('');
}
