// Judges from a table's first rows whether it has a header, and which column holds the IDs.
import { invalidInput, invalidOption, type TallyseqError } from '../../errors.js';
import { isMissing, looksNumeric } from '../../io/table/numbers.js';
import { isComment, type OpenTable } from '../../io/table/open-table.js';
import { placeIn } from '../../io/table/records.js';
import {
  areConsecutive,
  areDistinctUpTo,
  headsRowNames,
  mayBeRowNumbers,
} from '../../io/table/row-numbers.js';
import { excerpt, someNames } from '../../wording.js';
import { namesGeneId, namesRows, namesTranscriptId, plainHeading } from '../column-names.js';
import { repeatedNames } from '../name-lists.js';
import { isSummaryRow } from './summary-rows.js';

const FEWEST_ROWS_OF_A_RUN = 10;
const FEATURECOUNTS_START = ['geneid', 'chr', 'start', 'end', 'strand', 'length'];

/** Of a column's first cells: how many hold numbers, and how many other text. */
export interface Content {
  readonly numbers: number;
  readonly words: number;
}

export interface TableHeader {
  readonly hasHeader: boolean;
  readonly headings: readonly string[];
  readonly contents: readonly Content[];
  readonly id: number;
}

function contentsOf({ first }: OpenTable, rows: readonly (readonly string[])[]): Content[] {
  return first.cells.map((_, column) => {
    const cells = rows.map((row) => row.at(column) ?? '').filter((text) => !isMissing(text));
    const numbers = cells.filter((text) => /^\d+$/.test(text) || looksNumeric(text)).length;
    return { numbers, words: cells.length - numbers };
  });
}

export function isNumeric({ numbers, words }: Content): boolean {
  return numbers > 0 && numbers >= words;
}

export function isBlank({ numbers, words }: Content): boolean {
  return numbers + words === 0;
}

function firstUsed(contents: readonly Content[]): number {
  return Math.max(
    0,
    contents.findIndex((content) => !isBlank(content)),
  );
}

/** Samples may be numbered, and a first count may be spoilt, so the cell in the corner decides first. */
function startsWithHeader(table: OpenTable, contents: readonly Content[]): boolean {
  const { first, headerWasShort, preview } = table;
  const id = firstUsed(contents);
  const corner = first.cells[id];
  if (headerWasShort || corner === '' || namesRows(corner)) return true;
  const shape = (text = ''): string => text.replace(/\d+/g, '0');
  if (/\D\d/.test(corner) && preview.some(({ cells }) => shape(cells[id]) === shape(corner)))
    return false;
  const above = first.cells.filter(
    (_, column) => column > id && (preview.length === 0 || isNumeric(contents[column])),
  );
  return above.length === 0 || above.some((text) => !looksNumeric(text) && !isMissing(text));
}

/** A spreadsheet pads R's short header at the wrong end. */
function alignHeader(table: OpenTable, contents: readonly Content[]): readonly string[] {
  const { first, file, headerWasShort, warnings } = table;
  const { cells } = first;
  const place = placeIn(table, first.line);
  const lacksName =
    headerWasShort && namesRows(cells[1]) && !/entrez/i.test(cells[1]) && isNumeric(contents[1]);
  if (lacksName && contents[0].words > 0) {
    throw invalidInput(
      `${place}: the header has ${cells.length - 1} cells, and the rows ${cells.length}. Name every sample.`,
    );
  }
  const last = contents.findLastIndex(isNumeric);
  if (last < 1 || cells.indexOf('') !== last || namesRows(cells[0])) return cells;
  const message =
    `${place}: the header is one cell short, as R writes it, ` +
    `so ${excerpt(cells[0])} was taken to name the second column.`;
  warnings.push({ code: 'HEADER_SHIFTED', level: 'warning', message, file });
  return ['', ...cells.toSpliced(last, 1)];
}

function cellsOf({ preview }: OpenTable, column: number): string[] {
  return preview.map(({ cells }) => cells.at(column) ?? '');
}

function numbersRows(table: OpenTable, column: number): boolean {
  return areConsecutive(cellsOf(table, column));
}

/** A sample may be named X too, but its counts repeat, as row numbers and Entrez IDs do not. */
function holdsNumbersAsRowNames(table: OpenTable, heading: string, column: number): boolean {
  return (
    heading === '' || (headsRowNames(heading) && areDistinctUpTo(cellsOf(table, column), Infinity))
  );
}

/** Whether a column to the left of the IDs only numbers the rows. */
export function isIndexColumn(table: OpenTable, heading: string, column: number): boolean {
  const isLongRun = table.preview.length >= FEWEST_ROWS_OF_A_RUN && numbersRows(table, column);
  return isLongRun || holdsNumbersAsRowNames(table, heading, column);
}

/** Each time R reads and saves a table, new row numbers push the first names to the right. */
function innermostRowNames(table: OpenTable, headings: readonly string[], first: number): number {
  const next = headings.at(first + 1);
  const movesOn =
    next &&
    headsRowNames(next) &&
    holdsNumbersAsRowNames(table, headings[first], first) &&
    mayBeRowNumbers(cellsOf(table, first)) &&
    repeatedNames(cellsOf(table, first + 1)).length === 0;
  return movesOn ? innermostRowNames(table, headings, first + 1) : first;
}

/** Where featureCounts' six columns start, or -1. */
export function featureCountsIdColumn(headings: readonly string[]): number {
  const plain = headings.map(plainHeading);
  return plain.findIndex(
    (_, start) =>
      headings[start] !== 'gene_id' &&
      FEATURECOUNTS_START.every((heading, at) => plain[start + at] === heading),
  );
}

function findIdColumn(
  table: OpenTable,
  headings: readonly string[],
  contents: readonly Content[],
): number {
  // Its --extraAttributes may add a column gene_id, whatever -g was.
  const ofFeatureCounts = featureCountsIdColumn(headings);
  if (ofFeatureCounts >= 0) return ofFeatureCounts;
  const first = innermostRowNames(table, headings, firstUsed(contents));
  if (namesTranscriptId(headings[first])) return first;
  if (headings.includes('gene_id')) return headings.indexOf('gene_id');
  if (namesRows(headings[first])) return first;
  const named = headings.findIndex(namesGeneId);
  if (!isNumeric(contents[first])) return named >= 0 && !isNumeric(contents[named]) ? named : first;
  const words = contents.findIndex((content) => content.words > content.numbers);
  // A first column of numbers may be Entrez IDs, or else a sample with the IDs to its right.
  const isIds = holdsNumbersAsRowNames(table, headings[first], first)
    ? !numbersRows(table, first)
    : /entrez|id$/i.test(headings[first]);
  if (isIds) return first;
  if (named >= 0) return named;
  return words >= 0 && (numbersRows(table, first) || namesRows(headings[words])) ? words : first;
}

export function noSuchIdColumn(
  file: string,
  name: string,
  headings: readonly string[],
): TallyseqError {
  return invalidOption(
    `${file} has no column ${excerpt(name)} for --id-column. It has ${someNames(headings, 8)}.`,
  );
}

export function readHeader(table: OpenTable, idColumn: string | undefined): TableHeader {
  const { file, first, preview } = table;
  const rows = preview
    .map(({ cells }) => cells)
    .filter((cells) => !isComment(cells) && !isSummaryRow(cells[0]));
  const contents = contentsOf(table, rows);
  if (idColumn === undefined && !startsWithHeader(table, contents)) {
    const headings = first.cells.map(() => '');
    const id = first.cells.findIndex(Boolean);
    return { hasHeader: false, headings, contents: contentsOf(table, [first.cells, ...rows]), id };
  }
  const headings = alignHeader(table, contents);
  const id =
    idColumn === undefined ? findIdColumn(table, headings, contents) : headings.indexOf(idColumn);
  if (id >= 0) return { hasHeader: true, headings, contents, id };
  throw noSuchIdColumn(file, idColumn ?? '', headings);
}
