// Lists of genes, such as those to keep. A list may have a header, row numbers and other columns.
import type { Warning } from '../errors.js';
import { readTable } from '../io/table/read-table.js';
import type { TextOptions } from '../io/text-encoding.js';
import { ColumnChooser } from './choose-columns.js';
import { gridOfRows } from './columns.js';
import { notGenes } from './evidence.js';
import { geneFinder, type GeneNames } from './find-genes.js';
import { namesRows } from './headings.js';

export interface GeneList {
  readonly file: string;
  /** Each name once, with the rows of the genes that it means. */
  readonly rowsOfNames: ReadonlyMap<string, readonly number[]>;
  readonly warnings: readonly Warning[];
}

export function findListed(
  names: readonly string[],
  find: ReturnType<typeof geneFinder>,
): GeneList['rowsOfNames'] {
  return new Map(names.filter(Boolean).map((name) => [name, find(name)?.rows ?? []]));
}

/** Takes the first column that names any of the genes. */
export async function readGeneList(
  path: string,
  genes: GeneNames,
  options: TextOptions,
): Promise<GeneList> {
  const { encoding, signal } = options;
  const { file, rows, warnings } = await readTable(path, {
    expected: 'a list of genes',
    header: false,
    encoding,
    signal,
  });
  const find = geneFinder(genes);
  // R heads a vector x.
  const isHeading = (cell: string): boolean =>
    (namesRows(cell) || /^(x|control.?genes?)$/i.test(cell)) && !find(cell);
  const chooser = new ColumnChooser(gridOfRows(file, rows, rows[0].some(isHeading)), { flag: '' });
  const column = chooser.optional({
    name: 'gene',
    label: 'the genes',
    evidence: [({ cells }) => cells.some((cell) => find(cell)), () => true],
    objection: (each) => (rows[0].length > 1 ? notGenes(each) : undefined),
    areAlike: () => true,
  });
  return { file, rowsOfNames: findListed(column?.cells ?? [], find), warnings };
}
