import { annotationSource } from '../../annotation/options.js';
import { invalidInput, type Warning } from '../../errors.js';
import { readTable, type Table } from '../../io/table/read-table.js';
import { ANNOTATE_OPTIONS, annotateGenes } from '../../matrix/annotate.js';
import { GeneMatrix } from '../../matrix/gene-matrix.js';
import { READ_COUNTS_OPTIONS } from '../../matrix/import/options.js';
import type { Metadata } from '../../matrix/metadata.js';
import { checkDeclaredOptions, pickOptions } from '../../option-checks.js';
import { inGroup, type OptionsOf, SIGNAL_OPTION, text } from '../../option-kinds.js';
import { isPlaceholder } from '../../tables/cells.js';
import { ColumnChooser, rolesKind } from '../../tables/choose-columns.js';
import { type Column, gridOf } from '../../tables/columns.js';
import { headed, identifies } from '../../tables/evidence.js';
import { idRole, NAME_ROLE } from '../../tables/gene-roles.js';
import { means, plainness } from '../../tables/headings.js';
import { headsRowNames } from '../../tables/row-numbers.js';
import { excerpt } from '../../wording.js';
import type { GeneResults } from '../gene-results.js';
import { examples } from '../gene-sets.js';

const NUMBER_LABELS = {
  baseMean: 'their expression',
  length: 'their lengths',
  log2FoldChange: 'the fold changes',
  stat: 'the statistics',
  pvalue: 'the p-values',
  padj: 'the adjusted p-values',
};
type NumberRole = keyof typeof NUMBER_LABELS;
const NUMBER_ROLES = Object.keys(NUMBER_LABELS) as NumberRole[];

export const RESULT_ROLES_OPTION = inGroup('Results', {
  resultsRoles: {
    flag: '--results-roles <role=column,...>',
    kind: rolesKind(['padj', 'pvalue', 'stat', 'log2FoldChange', 'baseMean', 'length', 'name']),
    help: 'The columns of the results, by heading or number, as in padj=KO_FDR,log2FoldChange=KO_logFC.',
  },
});

const OPTIONS = {
  /** A GTF or GFF3 that gives the genes the lengths and names that the table lacks. */
  annotation: annotationSource,
  /** Of a workbook: a sheet's name, or its number from 1. The default is the first with cells. */
  worksheet: READ_COUNTS_OPTIONS.worksheet.kind,
  /** The heading of the gene IDs, or the number of their column. */
  idColumn: text,
  ...RESULT_ROLES_OPTION,
  ...ANNOTATE_OPTIONS,
  ...SIGNAL_OPTION,
};
export type ReadGeneResultsOptions = OptionsOf<typeof OPTIONS>;

export interface ReadGeneResults extends GeneResults {
  readonly warnings: readonly Warning[];
  /** @internal A line that says which column was taken as what. */
  readonly columns: string;
}

function chooseIds(chooser: ColumnChooser): Column {
  return chooser.required(
    idRole(chooser.grid, [
      ({ heading, at }) => at === 0 && headsRowNames(heading),
      // Those of another kind of ID, which were looked up afterwards, mostly have gaps or repeats.
      (column) =>
        means(column.heading, 'geneId') &&
        identifies(column) &&
        plainness(column.heading, 'geneId'),
    ]),
  );
}

function readNumbers(
  table: Table,
  chooser: ColumnChooser,
  name: NumberRole,
): Float64Array | undefined {
  const column = chooser.optional({
    name,
    label: NUMBER_LABELS[name],
    evidence: [headed(name)],
    isSeldomUsed: name === 'length',
  })?.at;
  if (column === undefined) return undefined;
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

export function readIds(table: Table, column: number): string[] {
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
): Promise<ReadGeneResults> {
  options = checkDeclaredOptions(options, OPTIONS);
  const { worksheet: sheet, idColumn, resultsRoles, encoding, signal } = options;
  const table = await readTable(path, { sheet, encoding, signal, expected: 'a table of results' });
  const chooser = new ColumnChooser(gridOf(table.file, table.header, table.rows), {
    flag: '--results-roles',
    given: { ...resultsRoles, id: idColumn },
  });
  const [baseMean, lengths, log2FoldChange, stat, pvalue, padj] = NUMBER_ROLES.map((name) =>
    readNumbers(table, chooser, name),
  );
  if (!stat && !pvalue && !padj) {
    throw invalidInput(
      `${table.file} has no column named padj, pvalue or stat. Its columns are ` +
        `${examples(table.header)}. Give the results of tallyseq de, DESeq2, edgeR or limma, ` +
        'or name the columns, as with --results-roles padj=COLUMN.',
    );
  }
  if (table.rows.length === 0) throw invalidInput(`${table.file} has a header, but no genes.`);
  const warnings = [...table.warnings];
  const ids = chooseIds(chooser);
  const names = chooser.optional({
    ...NAME_ROLE,
    evidence: [...NAME_ROLE.evidence, headed('gene')],
  });
  // The IDs may be the symbols too.
  const symbols = (names ?? (means(ids.heading, 'geneName') ? ids : undefined))?.cells.map(
    (name) => (isPlaceholder(name) ? null : name),
  );
  // `de` adds these where the test is not about log2FoldChange.
  const showsOthers = table.header.some((name) => /^log2FoldChange_(?!unshrunken$)/.test(name));
  const results = {
    ...{ geneIds: readIds(table, ids.at), symbols, baseMean, lengths },
    columns: `Columns of ${table.file}: ${chooser.describe()}.`,
    ...{ log2FoldChange, stat, pvalue, padj, ...(showsOthers && { isSigned: false }), warnings },
  };
  return annotateResults(results, options);
}

/** Adds the lengths and names of any `annotation`. */
export async function annotateResults(
  results: ReadGeneResults,
  options: ReadGeneResultsOptions,
): Promise<ReadGeneResults> {
  const { annotation, signal } = options;
  if (annotation === undefined) return results;
  const { geneIds, symbols, lengths } = results;
  const genes: Metadata = symbols ? { gene_name: symbols } : {};
  const bare = new GeneMatrix({ geneIds, lengths, genes, sampleNames: [], values: [] });
  const { matrix, warnings } = await annotateGenes(bare, annotation, {
    ...pickOptions(options, ANNOTATE_OPTIONS),
    signal,
  });
  return {
    ...results,
    lengths: matrix.lengths,
    symbols: matrix.genes.gene_name,
    warnings: [...results.warnings, ...warnings],
  };
}
