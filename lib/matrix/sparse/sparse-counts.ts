import { invalidOption, TallyseqError } from '../../errors.js';
import { grouped } from '../../wording.js';
import { toCountMatrix } from '../block.js';
import type { CountMatrix } from '../count-matrix.js';
import { groupByName } from '../name-lists.js';
import { allocateValues } from '../storage.js';

/**
 * Genes by cells, without the zeros: SciPy's `csc_matrix` and R's `dgCMatrix`. Cell c has the entries
 * from `columnStarts[c]` up to `columnStarts[c + 1]` of `rows` and `counts`, in the order of the genes.
 */
export interface SparseCounts {
  readonly geneIds: readonly string[];
  /** A gene without a name has its ID. */
  readonly geneNames: readonly string[];
  /** One for each column: its barcode, or the name that the list of barcodes gives it. */
  readonly barcodes: readonly string[];
  readonly columnStarts: Uint32Array;
  readonly rows: Uint32Array;
  readonly counts: Float64Array;
}

/** A gibibyte of counts. */
const MOST_VALUES = 2 ** 27;

/** Zeros for a table of sums. It refuses what would be dense in cells. */
export function allocateSums(
  source: string,
  genes: number,
  samples: number,
  remedy: string,
): Float64Array {
  if (genes * samples <= MOST_VALUES) return allocateValues(genes * samples);
  throw new TallyseqError(
    'LIMIT_EXCEEDED',
    `${source} would give ${grouped(samples)} samples of ${grouped(genes)} genes, and the limit is 134 million values. ${remedy}`,
  );
}

/**
 * Adds up cells to pseudobulk samples. `samples` names one for each barcode, or has `undefined` to
 * leave it out. By default each column is a sample, as on a plate.
 */
export function sumCells(
  cells: SparseCounts,
  samples: readonly (string | undefined)[] = cells.barcodes,
): CountMatrix {
  const { geneIds, geneNames, barcodes, columnStarts, rows, counts } = cells;
  const given: unknown = samples;
  const isName = (name: unknown): boolean => name === undefined || typeof name === 'string';
  if (!Array.isArray(given) || given.length !== barcodes.length || !given.every(isName)) {
    throw invalidOption(
      `samples must list a name, or undefined, for each of the ${grouped(barcodes.length)} barcodes.`,
    );
  }
  const { names, groupOf } = groupByName(samples);
  const values = allocateSums(
    'sumCells',
    geneIds.length,
    names.length,
    'Give many cells the same sample.',
  );
  groupOf.forEach((sample, cell) => {
    if (sample < 0) return;
    for (let at = columnStarts[cell]; at < columnStarts[cell + 1]; at++)
      values[sample * geneIds.length + rows[at]] += counts[at];
  });
  return toCountMatrix({
    geneIds,
    sampleNames: names,
    values,
    genes: { gene_name: geneNames },
    samples: {},
  });
}
