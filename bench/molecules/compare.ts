// Holds a folder of cells against the outputs of the peers.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { readMatrixMarket } from '../../lib/matrix/sparse/matrix-market.js';

export const CELL_FOLDER = 'cells';
export const PLAIN_TABLE = 'counts.txt';
export const HTSEQ_MATRIX = 'counts';

function rowsOf(...path: string[]): string[][] {
  const bytes = readFileSync(join(...path));
  const text = String(path.at(-1)?.endsWith('.gz') ? gunzipSync(bytes) : bytes);
  return text
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
}

async function entriesOf(
  path: string,
  lineOf: (row: number, column: number) => string,
): Promise<string[]> {
  const entries: string[] = [];
  await readMatrixMarket(
    path,
    {},
    [],
    () => (row, column, count) => entries.push(`${lineOf(row, column)} ${count}`),
  );
  return entries.filter((entry) => !entry.startsWith('__')).sort();
}

export async function compareWithHtseqBarcodes(ours: string, theirs: string): Promise<void> {
  const [genes, cells] = ['features', 'barcodes'].map((name) =>
    rowsOf(ours, CELL_FOLDER, `${name}.tsv.gz`),
  );
  const [[, ...ids], samples] = ['features', 'samples'].map((name) =>
    rowsOf(theirs, `${HTSEQ_MATRIX}_${name}.tsv`),
  );
  const found = await entriesOf(
    join(ours, CELL_FOLDER, 'matrix.mtx.gz'),
    (row, column) => `${genes[row][0]} ${cells[column][0]}`,
  );
  const expected = await entriesOf(
    join(theirs, `${HTSEQ_MATRIX}.mtx`),
    (row, column) => `${ids[column][0]} ${samples[row][0]}`,
  );
  assert.ok(expected.length > 0, 'htseq-count-barcodes counted nothing.');
  const at = [...expected, undefined].findIndex((entry, index) => entry !== found[index]);
  assert.ok(at < 0, `The matrices differ:\n  tallyseq: ${found[at]}\n  peer:     ${expected[at]}`);
}

/** The two must give each read the same fate, and the matrix must hold the summary's molecules. */
export async function compareWithReads(ours: string, theirs: string): Promise<void> {
  const summaryOf = (...path: string[]): Record<string, number> =>
    Object.fromEntries(
      rowsOf(...path)
        .slice(1)
        .map(([status, count]) => [status, Number(count)]),
    );
  const { Unassigned_NoBarcode, Unassigned_NoUMI, Reads_Per_Molecule, ...statuses } = summaryOf(
    ours,
    CELL_FOLDER,
    'counts.summary',
  );
  const onGenes = statuses.Assigned + Unassigned_NoBarcode + Unassigned_NoUMI;
  assert.deepEqual({ ...statuses, Assigned: onGenes }, summaryOf(theirs, `${PLAIN_TABLE}.summary`));
  let molecules = 0;
  await readMatrixMarket(
    join(ours, CELL_FOLDER, 'matrix.mtx.gz'),
    {},
    [],
    () => (_, __, count) => (molecules += count),
  );
  assert.ok(
    Math.abs(statuses.Assigned / molecules - Reads_Per_Molecule) < 1e-4,
    `The matrix has ${molecules} molecules.`,
  );
}
