import { invalidInput, type Warning } from '../../errors.js';
import { readTable, type Table, TABLE_OF_IDS } from '../../io/table/read-table.js';
import { TEXT_OPTIONS, type TextOptions } from '../../io/text-encoding.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { areConsecutive, areRowNumbers, headsRowNames } from '../../tables/row-numbers.js';

/** They would match the sets' Entrez IDs better than the true column does. */
function withoutRowNumbers(rows: Table['rows']): Table['rows'] {
  const kept = [...rows[0].keys()].filter((column) => {
    const [heading, ...cells] = rows.map((row) => row[column]);
    if (cells.length === 0) return true;
    if (headsRowNames(heading)) return !areRowNumbers(cells);
    return rows[0].length < 3 || !(areConsecutive(cells) || areConsecutive([heading, ...cells]));
  });
  return kept.length === rows[0].length
    ? rows
    : rows.map((row) => kept.map((column) => row[column]));
}

/** Reads a table whose rows each list one gene's names, for the option `mapping`. */
export async function readGeneMapping(
  path: string,
  options: TextOptions = {},
): Promise<Table['rows'] & { readonly warnings: readonly Warning[] }> {
  options = checkDeclaredOptions(options, TEXT_OPTIONS);
  const table = await readTable(path, {
    ...options,
    ...TABLE_OF_IDS,
    expected: 'a table of gene IDs',
  });
  const rows = withoutRowNumbers(table.rows);
  if (rows[0].length > 1) return Object.assign(rows, { warnings: table.warnings });
  throw invalidInput(
    `${table.file} has one column of IDs. A mapping needs one with the sets' gene IDs, and one with yours.`,
  );
}
