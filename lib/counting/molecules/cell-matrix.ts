// Turns the addon's matrices, which go gene by gene, into one that goes cell by cell.
import { geneColumns } from '../../annotation/gene-columns.js';
import { invalidOption, type Warning } from '../../errors.js';
import { nameOfFile } from '../../io/paths.js';
import { namesFromPaths } from '../../matrix/import/sample-names.js';
import { repeatedNames } from '../../matrix/name-lists.js';
import type { SparseCounts } from '../../matrix/sparse/sparse-counts.js';
import { takeTurns } from '../../take-turns.js';
import { someNames } from '../../wording.js';
import type { RunOptions } from '../options.js';
import type { CountResult } from '../result.js';
import type { NativeMatrix } from './native.js';

interface Library {
  readonly matrix: NativeMatrix;
  /** Of its columns. */
  readonly names: readonly string[];
}

type Entries = Pick<SparseCounts, 'columnStarts' | 'rows' | 'counts'>;

const ROWS_PER_TURN = 64;

function tallyColumns({ columns }: NativeMatrix, sizes: Uint32Array): void {
  for (let at = 0; at < columns.length; at++) sizes[columns[at]]++;
}

/** `ends` says where the next entry of each of the matrix's columns goes. */
function moveRow(
  matrix: NativeMatrix,
  row: number,
  ends: Uint32Array,
  { rows, counts }: Entries,
): void {
  const { rowStarts, columns, counts: amounts } = matrix;
  for (let at = rowStarts[row] >>> 0, end = rowStarts[row + 1]; at < end; at++) {
    const place = ends[columns[at]]++;
    rows[place] = row;
    counts[place] = amounts[at];
  }
}

async function transpose(
  libraries: readonly Library[],
  signal: AbortSignal | undefined,
): Promise<Entries> {
  const pause = takeTurns(signal);
  let cells = 0;
  const firsts = libraries.map(({ names }) => (cells += names.length) - names.length);
  const columnStarts = new Uint32Array(cells + 1);
  for (const [at, { matrix }] of libraries.entries())
    tallyColumns(matrix, columnStarts.subarray(firsts[at] + 1));
  for (let cell = 0; cell < cells; cell++) columnStarts[cell + 1] += columnStarts[cell];
  const size = columnStarts[cells];
  const entries = { columnStarts, rows: new Uint32Array(size), counts: new Float64Array(size) };
  for (const [at, { matrix, names }] of libraries.entries()) {
    const ends = columnStarts.slice(firsts[at], firsts[at] + names.length);
    for (let row = 0; row + 1 < matrix.rowStarts.length; row++) {
      moveRow(matrix, row, ends, entries);
      if (row % ROWS_PER_TURN === 0) await pause();
    }
  }
  return entries;
}

function rowLabels({
  annotation,
  level,
}: CountResult): Pick<SparseCounts, 'geneIds' | 'geneNames'> {
  const { geneIds, features, contigNames, aboutGenes = geneColumns(annotation) } = annotation;
  const names = 'gene_name' in aboutGenes ? aboutGenes.gene_name : [];
  const geneNames = geneIds.map((id, gene) => names[gene] ?? id);
  if (level === 'gene') return { geneIds, geneNames };
  const { gene, contig, start, end } = features;
  return {
    geneIds: Array.from(
      gene,
      (of, at) => `${geneIds[of]}:${contigNames[contig[at]]}:${start[at]}-${end[at]}`,
    ),
    geneNames: Array.from(gene, (of) => geneNames[of]),
  };
}

/** Libraries draw on the same barcodes, so those of several get their sample's name in front. */
function cellNames(
  libraries: readonly Library[],
  run: RunOptions,
  warnings: Warning[],
): readonly string[] {
  if (libraries.length === 1) return libraries[0].names;
  const samples = run.sampleNames ?? namesFromPaths(run.files.map(nameOfFile));
  const repeated = repeatedNames(samples);
  const forLanes = 'Lanes of one library must be joined first, as by samtools merge.';
  if (repeated.length > 0)
    throw invalidOption(
      `Two files are named ${someNames(repeated)}. Give each its own name. ${forLanes}`,
    );
  const message = `Each file was taken for a library of its own, and its barcodes start with its name: ${someNames(samples.map((name) => `${name}_`))}. ${forLanes}`;
  warnings.push({ code: 'BARCODES_PREFIXED', level: 'notice', message });
  return libraries.flatMap(({ names }, at) => names.map((name) => `${samples[at]}_${name}`));
}

export async function joinCells(
  libraries: readonly Library[],
  result: CountResult,
  run: RunOptions,
  warnings: Warning[],
): Promise<SparseCounts> {
  const barcodes = cellNames(libraries, run, warnings);
  return { ...rowLabels(result), barcodes, ...(await transpose(libraries, run.signal)) };
}
