// Which columns of a table of results name the genes.
import { invalidTable } from '../../io/table/load-table.js';
import type { Table } from '../../io/table/read-table.js';
import { areRowNumbers, headsRowNames, mayBeRowNumbers } from '../../io/table/row-numbers.js';
import { excerpt } from '../../io/text-lines.js';
import { namesGeneId, namesGeneName, plainHeading } from '../../matrix/column-names.js';
import { invalidOption } from '../../option-checks.js';
import { examples } from '../gene-sets.js';

/** A column of such a name may hold IDs or symbols. */
const VAGUE_HEADING = /^(genes?|rownames?)$/;

export function isAbsentName(cell: string): boolean {
  return cell === '' || cell === 'NA';
}

function cellsOf({ rows }: Table, column: number): string[] {
  return rows.map((row) => row[column]);
}

function columnsHeaded({ header }: Table, test: (heading: string) => boolean): number[] {
  return [...header.keys()].filter((column) => test(header[column]));
}

function isVague(heading: string): boolean {
  return VAGUE_HEADING.test(plainHeading(heading));
}

/** Those of another kind of ID, which were looked up afterwards, mostly have gaps. */
function namedIdColumn(table: Table): number | undefined {
  return [
    ...columnsHeaded(table, (heading) => plainHeading(heading) === 'geneid'),
    ...columnsHeaded(table, (heading) => namesGeneId(heading) || isVague(heading)),
  ].find((column) => !cellsOf(table, column).some(isAbsentName));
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

export function findIdColumn(table: Table, name: string | undefined): number {
  if (name !== undefined) return chosenIdColumn(table, name);
  const first = cellsOf(table, 0);
  const named = namedIdColumn(table);
  const hasRowNames = headsRowNames(table.header[0]);
  if (named !== undefined && (!hasRowNames || mayBeRowNumbers(first))) return named;
  const areNoIds =
    (hasRowNames && areRowNumbers(first)) || first.some((cell) => /^-?\d*[.,]\d+$/.test(cell));
  const column = areNoIds ? findSymbolColumn(table) : 0;
  if (column !== undefined) return column;
  throw invalidTable(
    `${table.file} has no column of gene IDs: its first holds ${examples(first)}. Save it with ` +
      "the genes' row names, call their column gene_id, or name it with --id-column.",
  );
}
