import { annotationSource } from '../../annotation/options.js';
import { invalidInput, type Warning } from '../../errors.js';
import { readTable, type Table } from '../../io/table/read-table.js';
import { ANNOTATE_OPTIONS, annotateGenes } from '../../matrix/annotate.js';
import { GeneMatrix } from '../../matrix/gene-matrix.js';
import { READ_COUNTS_OPTIONS } from '../../matrix/import/options.js';
import type { Metadata } from '../../matrix/metadata.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { type OptionsOf, SIGNAL_OPTION, text } from '../../option-kinds.js';
import { excerpt } from '../../wording.js';
import type { GeneResults } from '../gene-results.js';
import { examples } from '../gene-sets.js';
import { findIdColumn, findSymbolColumn } from './gene-columns.js';

const OPTIONS = {
  /** A GTF or GFF3 that gives the genes the lengths and names that the table lacks. */
  annotation: annotationSource,
  /** Of a workbook: a sheet's name, or its number from 1. The default is the first with cells. */
  worksheet: READ_COUNTS_OPTIONS.worksheet.kind,
  /** The heading of the gene IDs. The default is `gene_id` or the like, or else the first column. */
  idColumn: text,
  ...ANNOTATE_OPTIONS,
  ...SIGNAL_OPTION,
};
export type ReadGeneResultsOptions = OptionsOf<typeof OPTIONS>;

/** As tallyseq, DESeq2, edgeR and limma name them, less punctuation and case. The first is preferred. */
const NUMBER_HEADINGS = {
  baseMean: [
    'basemean',
    'logcpm',
    'aveexpr',
    'avelogcpm',
    'meanexpression',
    'meancount',
    'meanobs',
  ],
  lengths: ['length', 'genelength'],
  log2FoldChange: ['log2foldchange', 'logfc', 'log2fc', 'lfc'],
  stat: ['stat', 't', 'f', 'lr', 'statistic'],
  pvalue: ['pvalue', 'pval'],
  padj: ['padj', 'adjpval', 'fdr', 'fwer', 'adjpvalue', 'padjust', 'qvalue', 'qval'],
};

function findColumn({ file, header }: Table, headings: readonly string[]): number {
  const plain = header.map((name) => name.toLowerCase().replace(/[^a-z0-9]/g, ''));
  const heading = headings.find((each) => plain.includes(each));
  if (heading === undefined) return -1;
  const column = plain.indexOf(heading);
  if (plain.lastIndexOf(heading) === column) return column;
  throw invalidInput(
    `${file} has two columns named ${excerpt(header[column])}. Keep those of one comparison.`,
  );
}

function readNumbers(table: Table, name: keyof typeof NUMBER_HEADINGS): Float64Array | undefined {
  const column = findColumn(table, NUMBER_HEADINGS[name]);
  if (column < 0) return undefined;
  const isChance = name === 'pvalue' || name === 'padj';
  return new Float64Array(table.rows.length).map((_, row) => {
    const value = table.numberAt(row, column);
    if (value !== undefined && !(isChance && (value < 0 || value > 1))) return value;
    throw invalidInput(
      `${table.place(row, column)}: ${excerpt(table.rows[row][column])} is not a number` +
        `${isChance ? ' from 0 to 1' : ''}. Correct it, or write NA.`,
    );
  });
}

function readIds(table: Table, column: number): string[] {
  const rowOfId = new Map<string, number>();
  return table.rows.map(({ [column]: id }, row) => {
    const earlier = rowOfId.get(id);
    rowOfId.set(id, row);
    if (id !== '' && earlier === undefined) return id;
    throw invalidInput(
      earlier === undefined
        ? `${table.place(row, column)}: the gene has no ID. Give it one, or remove the row.`
        : `${table.place(row, column)}: the gene ${excerpt(id)} is also at ${table.place(earlier)}. ` +
            (table.header.includes('contrast')
              ? 'The table has several contrasts. Give those of one, as de -o FILE writes them.'
              : 'Give one comparison with one row for each gene, or name other IDs with --id-column.'),
    );
  });
}

/** Reads a table of differential expression as tallyseq writes it, or as saved from R. */
export async function readGeneResults(
  path: string,
  options: ReadGeneResultsOptions = {},
): Promise<GeneResults & { readonly warnings: readonly Warning[] }> {
  options = checkDeclaredOptions(options, OPTIONS);
  const { worksheet: sheet, idColumn, annotation, ...annotating } = options;
  const { encoding, signal } = options;
  const table = await readTable(path, { sheet, encoding, signal, expected: 'a table of results' });
  const [baseMean, lengths, log2FoldChange, stat, pvalue, padj] = (
    ['baseMean', 'lengths', 'log2FoldChange', 'stat', 'pvalue', 'padj'] as const
  ).map((name) => readNumbers(table, name));
  if (!stat && !pvalue && !padj) {
    throw invalidInput(
      `${table.file} has no column named padj, pvalue or stat. Its columns are ` +
        `${examples(table.header)}. Give the results of tallyseq de, DESeq2, edgeR or limma.`,
    );
  }
  if (table.rows.length === 0) throw invalidInput(`${table.file} has a header, but no genes.`);
  const warnings = [...table.warnings];
  const ids = findIdColumn(table, idColumn, warnings);
  const names = findSymbolColumn(table, ids);
  const symbols =
    names === undefined
      ? undefined
      : table.rows.map(({ [names]: name }) => (/^(NA)?$/.test(name) ? null : name));
  // `de` adds these where the test is not about log2FoldChange.
  const showsOthers = table.header.some((name) => /^log2FoldChange_(?!unshrunken$)/.test(name));
  const results = {
    ...{ geneIds: readIds(table, ids), symbols, baseMean, lengths },
    ...{ log2FoldChange, stat, pvalue, padj, ...(showsOthers && { isSigned: false }), warnings },
  };
  if (annotation === undefined) return results;
  const genes: Metadata = symbols ? { gene_name: symbols } : {};
  const bare = new GeneMatrix({ ...results, genes, sampleNames: [], values: [] });
  const { matrix, warnings: ofAnnotation } = await annotateGenes(bare, annotation, annotating);
  warnings.push(...ofAnnotation);
  return { ...results, lengths: matrix.lengths, symbols: matrix.genes.gene_name };
}
