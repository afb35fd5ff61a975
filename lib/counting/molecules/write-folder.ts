// The three files of a matrix of cells, as Cell Ranger 3 and later lay them out. The addon
// compresses them, since Node's zlib would add half to the time of counting.
import { join } from 'node:path';

import type { AtomicOutputs } from '../../io/atomic-outputs.js';
import type { SparseCounts } from '../../matrix/sparse/sparse-counts.js';
import { asCell } from '../count-table.js';
import { onOneLine } from '../labels.js';
import { addon } from '../native.js';

const LINES_PER_CHUNK = 1 << 14;
/** The addon starts a thread for each so many. */
const ENTRIES_PER_THREAD = 1 << 16;
const MOST_THREADS = 8;

function areWhole(counts: Float64Array): boolean {
  let at = 0;
  while (at < counts.length && Number.isInteger(counts[at])) at++;
  return at === counts.length;
}

function* compressedMatrix(
  { geneIds, barcodes, columnStarts, rows, counts }: SparseCounts,
  threads: number,
): Iterable<Uint8Array> {
  const field = areWhole(counts) ? 'integer' : 'real';
  const size = [geneIds, barcodes, counts].map(({ length }) => length).join(' ');
  yield addon().compressMatrixLines({
    text: `%%MatrixMarket matrix coordinate ${field} general\n${size}\n`,
  });
  const step = Math.min(threads, MOST_THREADS) * ENTRIES_PER_THREAD;
  for (let from = 0; from < counts.length; from += step) {
    const to = Math.min(counts.length, from + step);
    yield addon().compressMatrixLines({
      text: '',
      cells: { columnStarts, rows, counts },
      from,
      to,
    });
  }
}

function* compressedLines(count: number, lineOf: (row: number) => string): Iterable<Uint8Array> {
  for (let row = 0; row < count;) {
    let text = '';
    for (const end = Math.min(count, row + LINES_PER_CHUNK); row < end; row++)
      text += `${lineOf(row)}\n`;
    yield addon().compressMatrixLines({ text });
  }
}

/** BGZF's mark of the end, which also makes a file without lines a valid one. */
function* ended(chunks: Iterable<Uint8Array>): Iterable<Uint8Array> {
  yield* chunks;
  yield Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex');
}

function label(text: string): string {
  return /^\w[\w.-]*$/.test(text) ? text : asCell(onOneLine(text));
}

export function sparsePaths(folder: string): Record<'matrix' | 'features' | 'barcodes', string> {
  return {
    matrix: join(folder, 'matrix.mtx.gz'),
    features: join(folder, 'features.tsv.gz'),
    barcodes: join(folder, 'barcodes.tsv.gz'),
  };
}

/** The matrix comes last, so that whoever sees it appear finds the others there too. */
export async function draftSparseFiles(
  outputs: AtomicOutputs,
  cells: SparseCounts,
  folder: string,
  threads: number,
): Promise<void> {
  const { geneIds, geneNames, barcodes } = cells;
  const paths = sparsePaths(folder);
  const feature = (row: number): string =>
    `${label(geneIds[row])}\t${label(geneNames[row])}\tGene Expression`;
  await outputs.write(paths.features, ended(compressedLines(geneIds.length, feature)));
  await outputs.write(
    paths.barcodes,
    ended(compressedLines(barcodes.length, (cell) => label(barcodes[cell]))),
  );
  await outputs.write(paths.matrix, ended(compressedMatrix(cells, threads)));
}
