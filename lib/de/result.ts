import type { Contrast } from '../design/design.js';
import type { Cell, Metadata } from '../matrix/metadata.js';
import type { GeneTests } from './gene-tests.js';

/** How many genes came to each end. */
export interface DeSummary {
  readonly genes: number;
  /** Those with an adjusted p-value. */
  readonly tested: number;
  /** Of the significant genes. Both are 0 unless the result `isSigned`. */
  readonly up: number;
  readonly down: number;
  readonly significant: number;
  readonly outliers: number;
  /** Too weakly expressed to test, including those without any read. */
  readonly filtered: number;
  readonly notConverged: number;
}

/** One gene's row of the table of results. NaN stands for R's NA. */
export interface DeRow {
  readonly gene_id: string;
  readonly baseMean: number;
  readonly log2FoldChange: number;
  readonly lfcSE: number;
  readonly stat: number;
  readonly pvalue: number;
  readonly padj: number;
  readonly gene_name?: Cell;
  readonly gene_biotype?: Cell;
  readonly description?: Cell;
  readonly summed_ids?: Cell;
  readonly [otherFoldChange: `log2FoldChange_${string}`]: number;
  /** `ok`, or its flags in words. */
  readonly status: string;
}

/** One comparison, in the same form for every method. It iterates over the rows of all genes. */
export interface DeResult extends DeColumns, Iterable<DeRow> {
  /** The row of the gene with this ID or name. It throws if several genes have the name. */
  get(gene: string): DeRow | undefined;
  toJSON(): Pick<DeColumns, 'name' | 'description' | 'alpha' | 'summary' | 'warnings'> & {
    readonly rows: readonly DeRow[];
  };
}

/** A result's data, with a value for each gene of the matrix. */
export interface DeColumns extends GeneTests {
  /** Short, and safe in a file name. */
  readonly name: string;
  /** What was tested, and what a positive fold change means. */
  readonly description: string;
  /** The null hypothesis is that all of these are zero. */
  readonly tested: readonly Contrast[];
  /** Whose fold change `log2FoldChange` is. An F-test has none, unless one was asked for. */
  readonly contrast: Contrast | undefined;
  /** Whether a significant gene is up or down. It is not if the test is of something else. */
  readonly isSigned: boolean;
  /** Of the genes in bases, if the matrix has lengths. */
  readonly lengths?: Float64Array;
  /** By name: those that were tested in place of `log2FoldChange`, or `unshrunken` beside a shrunken one. */
  readonly otherFoldChanges: Readonly<Record<string, Float64Array>>;
  /** The matrix's columns about its genes, such as `gene_name`. */
  readonly genes: Metadata;
  /** The adjusted p-value below which `summary` counts a gene as significant. */
  readonly alpha: number;
  readonly summary: DeSummary;
}

/** The fold changes whose signs are the test's. Shrinkage can turn one round. */
export function testedChanges({
  log2FoldChange,
  otherFoldChanges,
}: Pick<DeResult, 'log2FoldChange' | 'otherFoldChanges'>): Float64Array {
  return 'unshrunken' in otherFoldChanges ? otherFoldChanges.unshrunken : log2FoldChange;
}
