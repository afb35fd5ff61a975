// Matrices of cells as counts: a sample for each barcode, or for each group of a table of cells.
import { invalidInput, invalidOption, type Warning } from '../../errors.js';
import { eachOnItsOwn } from '../name-lists.js';
import { addCells, type CellFolder, isCellMatrix, openCellFolder } from '../sparse/cell-folder.js';
import { type Pseudobulk, readCellTable } from '../sparse/cell-table.js';
import { allocateSums } from '../sparse/sparse-counts.js';
import type { CountFile } from './count-file.js';
import { haveSameOrder } from './join.js';
import type { ReadCountsOptions } from './options.js';

function cellsAsSamples({ barcodes }: CellFolder): Omit<Pseudobulk, 'columns'> {
  return { sampleNames: barcodes, samples: {}, samplesOfCells: [eachOnItsOwn(barcodes).groupOf] };
}

/** Without `options.cells`, there is one path. */
export async function readCellCounts(
  paths: readonly string[],
  options: ReadCountsOptions,
  warnings: Warning[],
): Promise<CountFile> {
  const other = paths.find((path) => !isCellMatrix(path));
  if (other !== undefined)
    throw invalidOption(
      `--cells is for folders with a matrix.mtx, and ${other} is none. To add up its columns, use --collapse-by.`,
    );
  const folders: CellFolder[] = [];
  for (const path of paths) folders.push(await openCellFolder(path, options, warnings));
  const [{ file, geneIds, genes }] = folders;
  const odd = folders.find((folder) => !haveSameOrder(folder.geneIds, geneIds));
  if (odd)
    throw invalidInput(
      `${odd.file} and ${file} differ in their genes. Count both with one annotation, or merge each alone.`,
    );

  const table =
    options.cells === undefined
      ? undefined
      : await readCellTable(options.cells, folders, options, warnings);
  const { sampleNames, samples, samplesOfCells } = table ?? cellsAsSamples(folders[0]);
  const remedy = table
    ? 'Group by columns that many cells share.'
    : 'Add up its cells with --cells TABLE --group-by COLUMNS.';
  const values = allocateSums(options.cells ?? file, geneIds.length, sampleNames.length, remedy);
  for (const [at, folder] of folders.entries())
    await addCells(folder, samplesOfCells[at], values, options, warnings);
  return {
    file: paths.join(', '),
    kind: 'Matrix Market',
    isTranscripts: false,
    headings: [],
    columns: table && `${table.columns}, in ${options.cells ?? ''}`,
    block: { geneIds, genes, sampleNames, samples, values },
  };
}
