// Which columns of a table of results name the genes.
import { invalidInput, invalidOption, type TallyseqError, type Warning } from '../../errors.js';
import type { Table } from '../../io/table/read-table.js';
import { areConsecutive, areRowNumbers, headsRowNames } from '../../io/table/row-numbers.js';
import { namesGeneId, namesGeneName, namesRows, plainHeading } from '../../matrix/column-names.js';
import { canIdentify, judgeRowNames } from '../../matrix/numbered-rows.js';
import { excerpt } from '../../wording.js';
import { examples } from '../gene-sets.js';

/** A column of such a name may hold IDs or symbols. */
const VAGUE_HEADING = /^(genes?|rownames?)$/;

function cellsOf({ rows }: Table, column: number): string[] {
  return rows.map((row) => row[column]);
}

function columnsHeaded({ header }: Table, test: (heading: string) => boolean): number[] {
  return [...header.keys()].filter((column) => test(header[column]));
}

function isVague(heading: string): boolean {
  return VAGUE_HEADING.test(plainHeading(heading));
}

/** Those of another kind of ID, which were looked up afterwards, mostly have gaps or repeats. */
function namedIdColumn(table: Table): number | undefined {
  return [
    ...columnsHeaded(table, (heading) => plainHeading(heading) === 'geneid'),
    ...columnsHeaded(table, (heading) => namesGeneId(heading) || isVague(heading)),
  ].find((column) => canIdentify(cellsOf(table, column)));
}

/** In Bioconductor's annotation, GENENAME is a description, and SYMBOL the symbol. */
export function findSymbolColumn(table: Table, idColumn?: number): number | undefined {
  const holdsSymbols = (column: number): boolean =>
    cellsOf(table, column).filter((cell) => cell.includes(' ')).length * 2 <= table.rows.length;
  return [
    ...columnsHeaded(table, namesGeneName),
    ...columnsHeaded(table, isVague).filter((column) => column !== idColumn),
  ].find(holdsSymbols);
}

function chosenIdColumn({ file, header }: Table, name: string): number {
  if (header.includes(name)) return header.indexOf(name);
  throw invalidOption(
    `${file} has no column ${excerpt(name)} for --id-column. It has ${examples(header)}.`,
  );
}

function noIds({ file }: Table, first: readonly string[]): TallyseqError {
  return invalidInput(
    `${file} has no column of gene IDs: its first holds ${examples(first)}. Save it with ` +
      "the genes' row names, head their column gene_id, or name it with --id-column.",
  );
}

export function findIdColumn(table: Table, name: string | undefined, warnings: Warning[]): number {
  if (name !== undefined) return chosenIdColumn(table, name);
  const { file, header } = table;
  const first = cellsOf(table, 0);
  const isNumbering = !namesRows(header[0]) && areConsecutive(first);
  if (headsRowNames(header[0]) || isNumbering) {
    const others = header.map((heading, at) => ({ heading, cells: cellsOf(table, at) })).slice(1);
    const verdict = judgeRowNames(file, first, others);
    if (verdict.replacement === undefined && areRowNumbers(first)) throw noIds(table, first);
    warnings.push(...verdict.warnings);
    return verdict.replacement === undefined ? 0 : header.indexOf(verdict.replacement);
  }
  const areFigures = first.some((cell) => /^-?\d*[.,]\d+$/.test(cell));
  const column = namedIdColumn(table) ?? (areFigures ? findSymbolColumn(table) : 0);
  if (column === undefined) throw noIds(table, first);
  return column;
}
