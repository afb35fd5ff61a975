// Names and descriptions of genes from a table, such as BioMart's or NCBI's gene_info.
import { invalidInput, invalidOption, type Warning } from '../errors.js';
import { readTable, type Table, TABLE_OF_IDS } from '../io/table/read-table.js';
import type { TextOptions } from '../io/text-encoding.js';
import { inGroup, onlyOnce, type OptionsOf } from '../option-kinds.js';
import { isPlaceholder } from '../tables/cells.js';
import { ColumnChooser, namesAnyOf, type Role, rolesKind } from '../tables/choose-columns.js';
import { type Column, gridOfRows } from '../tables/columns.js';
import { headed, isText, mostly, shareOf } from '../tables/evidence.js';
import { NAME_ROLE } from '../tables/gene-roles.js';
import { means, namesAnnotation, plainHeading } from '../tables/headings.js';
import { isGeneAccession } from '../tables/id-forms.js';
import { matchIds } from '../tables/match-ids.js';
import { counted, someNames } from '../wording.js';
import type { AddedFacts } from './annotate.js';
import { type Cell, GENE_DESCRIPTORS } from './metadata.js';
import { groupByName } from './name-lists.js';

export const GENE_TABLE_OPTIONS = inGroup('Annotation', {
  geneTable: {
    flag: '--gene-table <file>',
    kind: onlyOnce('--gene-table', 'Join the tables.'),
    help: "A table of the genes' IDs with their names, descriptions or biotypes, such as BioMart's.",
  },
  geneTableRoles: {
    flag: '--gene-table-roles <role=column,...>',
    kind: rolesKind(['id', 'name', 'description', 'biotype']),
    help: 'The columns of --gene-table, by heading or number, as in id=2,name=Symbol,description=4.',
  },
});
type GeneTableOptions = OptionsOf<typeof GENE_TABLE_OPTIONS> & TextOptions;

export interface GeneTable {
  readonly warnings: readonly Warning[];
  /** The IDs of the counts show which column has the table's. */
  factsFor(
    geneIds: readonly string[],
  ): AddedFacts & { readonly columns: string; readonly warnings: readonly Warning[] };
}

const EXPECTED = 'a table of genes';

function isVaried({ top }: Column): boolean {
  const filled = top.filter((cell) => !isPlaceholder(cell));
  return 2 * new Set(filled).size > filled.length;
}

function idRole(geneIds: readonly string[]): Role {
  const matched = ({ cells }: Column): number => matchIds(geneIds, [...new Set(cells)]).matched;
  // Entrez IDs are small numbers, as are row numbers and positions.
  const evidence = [
    (column: Column) => means(column.heading, 'geneId') && matched(column),
    matched,
    headed('geneId'),
  ];
  return { name: 'id', label: "the counts' gene IDs", evidence, areAlike: () => true };
}

const OTHER_ROLES: Readonly<Record<string, Role>> = {
  gene_biotype: {
    name: 'biotype',
    label: 'their biotypes',
    evidence: [
      headed('biotype'),
      ({ heading }) => plainHeading(heading) === 'typeofgene',
      ({ top }) => top.includes('protein_coding'),
    ],
    areAlike: () => true,
  },
  gene_name: {
    ...NAME_ROLE,
    evidence: [
      ...NAME_ROLE.evidence,
      ({ heading }) => /^(gene|name)$/i.test(heading),
      (column) =>
        column.heading === '' &&
        isText(column) &&
        isVaried(column) &&
        shareOf(column.top, isGeneAccession) < 0.5,
    ],
  },
  description: {
    name: 'description',
    label: 'their descriptions',
    evidence: [
      ({ heading }) => /^((gene)?desc(ription)?|product)$/.test(plainHeading(heading)),
      // Bioconductor's GENENAME and HGNC's name are descriptions.
      (column) => /^$|name$/i.test(column.heading) && mostly(column.top, / /) && isVaried(column),
    ],
    areAlike: () => true,
  },
};

/** Of a gene with several rows, the first value. */
function firstValues(cells: readonly string[], groupOf: ArrayLike<number>, genes: number): Cell[] {
  const values = new Array<Cell>(genes).fill(null);
  cells.forEach((cell, row) => (values[groupOf[row]] ??= isPlaceholder(cell) ? null : cell));
  return values;
}

function factsOf(
  { file, rows }: Table,
  geneIds: readonly string[],
  given: GeneTableOptions['geneTableRoles'],
): ReturnType<GeneTable['factsFor']> {
  const grid = gridOfRows(file, rows, rows[0].some(namesAnnotation) || namesAnyOf(given, rows[0]));
  if (grid.start === rows.length)
    throw invalidInput(`${file} has a header but no genes. Export it again.`);
  const chooser = new ColumnChooser(grid, { flag: '--gene-table-roles', given });
  const { names: ids, groupOf } = groupByName(chooser.required(idRole(geneIds)).cells);
  const found = Object.entries(OTHER_ROLES).flatMap(([name, role]) => {
    const cells = chooser.optional(role)?.cells;
    return cells ? [{ name, cells, values: firstValues(cells, groupOf, ids.length) }] : [];
  });
  if (found.length === 0) {
    throw invalidInput(
      `${file} has no column that is sure to hold the genes' names or descriptions. If there is one, give --gene-table-roles name=COLUMN.`,
    );
  }
  const { cells = [], values = [] } = found.find(({ name }) => name === 'gene_name') ?? {};
  const ours = new Set(geneIds);
  const disputed = new Set(
    cells.flatMap((cell, row) =>
      isPlaceholder(cell) || cell === values[groupOf[row]] || !ours.has(ids[groupOf[row]])
        ? []
        : ids[groupOf[row]],
    ),
  );
  const message = `${file} gives several names to ${counted(disputed.size, 'gene')}, and the first is used: ${someNames([...disputed])}.`;
  found.sort((a, b) => GENE_DESCRIPTORS.indexOf(a.name) - GENE_DESCRIPTORS.indexOf(b.name));
  return {
    file,
    geneIds: ids,
    genes: Object.fromEntries(found.map((each) => [each.name, each.values])),
    columns: `${file}: ${chooser.describe()}.`,
    warnings:
      disputed.size > 0 ? [{ code: 'SEVERAL_GENE_NAMES', level: 'notice', message, file }] : [],
  };
}

/** Reads the table that the options name, if any. Its header is optional. */
export async function openGeneTable({
  geneTable,
  geneTableRoles,
  encoding,
  signal,
}: GeneTableOptions): Promise<GeneTable | undefined> {
  if (geneTable === undefined && geneTableRoles)
    throw invalidOption('--gene-table-roles needs --gene-table.');
  if (geneTable === undefined) return undefined;
  const table = await readTable(geneTable, {
    ...TABLE_OF_IDS,
    expected: EXPECTED,
    encoding,
    signal,
  });
  return {
    warnings: table.warnings,
    factsFor: (geneIds) => factsOf(table, geneIds, geneTableRoles),
  };
}
