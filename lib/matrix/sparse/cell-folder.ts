// A matrix of cells with its two files of labels, as count, Cell Ranger and STARsolo write them.
import { existsSync } from 'node:fs';

import { invalidInput, TallyseqError, type Warning } from '../../errors.js';
import { cleanCell } from '../../io/table/cell-text.js';
import type { TextOptions } from '../../io/text-encoding.js';
import { readText } from '../../io/text-file.js';
import { splitDelimited, visitLines } from '../../io/text-lines.js';
import { namesRows } from '../../tables/headings.js';
import { counted, excerpt, grouped, someNames } from '../../wording.js';
import type { Block } from '../block.js';
import { repeatedNames } from '../name-lists.js';
import { readMatrixMarket } from './matrix-market.js';

export interface CellFolder extends Pick<Block, 'geneIds' | 'genes'> {
  /** That of the matrix. */
  readonly file: string;
  readonly barcodes: readonly string[];
  /** For each row of the file, its place among `geneIds`, or -1. */
  readonly geneOfRow: Int32Array;
}

/** GEO puts a sample's name before each of the three. */
const MATRIX_NAME = /(matrix)?\.mtx(\.gz)?$/i;
/** Cell Ranger's other types, such as Antibody Capture. They are on another scale, and would upset the normalization. */
const OTHER_TYPE = /capture$|^(peaks|custom)$/i;

export function isCellMatrix(path: string): boolean {
  return MATRIX_NAME.test(path);
}

/** The features and the barcodes that belong to a matrix. */
export function labelFiles(matrix: string): string[] {
  return [['features', 'genes'], ['barcodes']].map((stems) => {
    const paths = stems.flatMap((stem) =>
      ['.tsv.gz', '.tsv'].map((ending) => matrix.replace(MATRIX_NAME, stem + ending)),
    );
    const found = paths.find(existsSync);
    if (found !== undefined) return found;
    throw new TallyseqError(
      'INPUT_UNREADABLE',
      `${matrix} names neither its genes nor its cells, and there is no ${paths[0]}. Put that file beside it.`,
    );
  });
}

/** Only tabs separate its cells, so a name may hold spaces and commas. Any header is passed over. */
async function visitLabels(
  path: string,
  expected: string,
  { encoding, signal }: TextOptions,
  visit: (cells: readonly string[]) => void,
): Promise<void> {
  const text = await readText(path, { expected, encoding, signal });
  await visitLines(text, signal, (line, number) => {
    const cells = splitDelimited(line, '\t').map(cleanCell);
    if (number === 1 && (namesRows(cells[0]) || /^(cell.?)?barcodes?$/i.test(cells[0]))) return;
    if (cells[0] === '')
      throw invalidInput(
        `${text.file}, line ${number}: the first column is empty. Give the file as it was written with the matrix.`,
      );
    visit(cells);
  });
}

export async function openCellFolder(
  file: string,
  options: TextOptions,
  warnings: Warning[],
): Promise<CellFolder> {
  const [ofFeatures, ofBarcodes] = labelFiles(file);
  const features: (readonly string[])[] = [];
  const barcodes: string[] = [];
  await visitLabels(ofFeatures, 'a list of genes', options, (cells) => features.push(cells));
  await visitLabels(ofBarcodes, 'a list of barcodes', options, ([name]) => barcodes.push(name));
  const repeated = repeatedNames(barcodes).at(0);
  if (repeated !== undefined)
    throw invalidInput(
      `${ofBarcodes} lists ${excerpt(repeated)} twice. Give each cell its own name.`,
    );
  if (barcodes.length === 0)
    throw invalidInput(`${ofBarcodes} lists no barcode. Check the step that made it.`);

  if (features.length > 0 && features.every((row) => row.length === 1 && /[,;]/.test(row[0])))
    throw invalidInput(
      `${ofFeatures} has commas or semicolons between its columns. Save it with tabs.`,
    );

  const isOther = ([, , type = '']: readonly string[]): boolean => OTHER_TYPE.test(type);
  const hasGenes = !features.every(isOther);
  const isGene = (row: readonly string[]): boolean => !hasGenes || !isOther(row);
  const others = features.filter((row) => !isGene(row));
  if (others.length > 0) {
    const message = `${ofFeatures}: left out as no genes: ${counted(others.length, 'row')} of ${someNames([...new Set(others.map((row) => row[2]))])}.`;
    warnings.push({ code: 'OTHER_FEATURES_LEFT_OUT', level: 'notice', message, file: ofFeatures });
  }
  const genes = features.filter(isGene);
  const hasNames = genes.some(([id, name = id]) => name !== id);
  let next = 0;
  return {
    file,
    barcodes,
    geneIds: genes.map(([id]) => id),
    genes: hasNames ? { gene_name: genes.map(([, name]) => name || null) } : {},
    geneOfRow: Int32Array.from(features, (row) => (isGene(row) ? next++ : -1)),
  };
}

/** Adds each cell to its sample in `sums`. A cell of sample -1 is left out. */
export function addCells(
  { file, barcodes, geneIds, geneOfRow }: CellFolder,
  sampleOfCell: Int32Array,
  sums: Float64Array,
  options: TextOptions,
  warnings: Warning[],
): Promise<void> {
  const add = (row: number, cell: number, count: number): void => {
    const gene = geneOfRow[row];
    const sample = sampleOfCell[cell];
    if (gene >= 0 && sample >= 0) sums[sample * geneIds.length + gene] += count;
  };
  return readMatrixMarket(file, options, warnings, ({ rows, columns }) => {
    if (rows === geneOfRow.length && columns === barcodes.length) return add;
    // Python's tools have a row for each cell.
    if (columns === geneOfRow.length && rows === barcodes.length)
      return (cell, row, count) => {
        add(row, cell, count);
      };
    throw invalidInput(
      `${file} has ${grouped(rows)} rows and ${grouped(columns)} columns, but beside it are ${counted(geneOfRow.length, 'feature')} ` +
        `and ${counted(barcodes.length, 'barcode')}. Check that the three files are whole, and belong together.`,
    );
  });
}
