// Joins the cells of all files into one matrix, and names its rows and columns.
import { geneColumns } from '../../annotation/gene-columns.js';
import { invalidOption, type Warning } from '../../errors.js';
import { nameOfFile } from '../../io/paths.js';
import { sum } from '../../math/moments.js';
import { namesFromPaths } from '../../matrix/import/sample-names.js';
import { repeatedNames } from '../../matrix/name-lists.js';
import type { SparseCounts } from '../../matrix/sparse/sparse-counts.js';
import { someNames } from '../../wording.js';
import type { RunOptions } from '../options.js';
import type { CountResult } from '../result.js';
import type { Entries } from './native.js';

interface Library {
  readonly matrix: Entries;
  /** Of its columns. */
  readonly names: readonly string[];
}

function joinEntries(matrices: readonly Entries[]): Entries {
  const [{ columnStarts, rows, counts }] = matrices;
  if (matrices.length === 1) return { columnStarts, rows, counts };
  const size = sum(matrices.map((matrix) => matrix.rows.length));
  const joined = {
    columnStarts: new Uint32Array(
      1 + sum(matrices.map((matrix) => matrix.columnStarts.length - 1)),
    ),
    rows: new Uint32Array(size),
    counts: new Float64Array(size),
  };
  let column = 0;
  for (const matrix of matrices) {
    const first = joined.columnStarts[column];
    joined.rows.set(matrix.rows, first);
    joined.counts.set(matrix.counts, first);
    for (const end of matrix.columnStarts.subarray(1)) joined.columnStarts[++column] = first + end;
  }
  return joined;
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

export function joinCells(
  libraries: readonly Library[],
  result: CountResult,
  run: RunOptions,
  warnings: Warning[],
): SparseCounts {
  const barcodes = cellNames(libraries, run, warnings);
  return { ...rowLabels(result), barcodes, ...joinEntries(libraries.map(({ matrix }) => matrix)) };
}
