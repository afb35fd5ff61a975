// Gene sets as a table with a row for each membership.
import { invalidInput, type Warning } from '../../errors.js';
import { isMissing } from '../../io/table/numbers.js';
import type { Table } from '../../io/table/read-table.js';
import { addTo } from '../../lists-by-key.js';
import { examples, type GeneSet, type GeneSetCollection } from '../gene-sets.js';

/** Headings without their punctuation and case, the most telling first. */
const SET_HEADINGS = [
  /^(gsname|(gene)?set(id|name)?|(go)?term(id|accession)?|go(id|all)?|(kegg)?pathway(id)?)$/,
  /^(pathwayname|(go)?termname|category|module|signature|ont)$/,
  /^cluster$/,
];
const GENE_HEADINGS = [
  /^(genes?|(ensembl)?gene(stable)?id(version)?|members?)$/,
  /^((gene|hgnc|mgi)?symbols?|(external)?genename|ensembl(gene|id)?|(entrez|ncbi)(gene)?(id)?)$/,
];
const DESCRIPTION_HEADINGS = [/^((gs)?description|pathwayname|(go)?termname|name)$/];
const QUALIFIER_HEADINGS = [/^qualifiers?$/];
const NEGATION = /^NOT(?![a-z])/i;
const GO_TERMS = /^GO:\d+([,;\s]+GO:\d+)*$/;

interface SetColumns {
  readonly set: number;
  /** One for each kind of ID, the likeliest first. */
  readonly genes: readonly number[];
  readonly description?: number;
  readonly qualifier?: number;
}

function findHeadings(cells: readonly string[], patterns: readonly RegExp[]): number[] {
  const plain = cells.map((cell) => cell.toLowerCase().replace(/[^a-z0-9]/g, ''));
  return patterns.flatMap((each) => [...plain.keys()].filter((at) => each.test(plain[at])));
}

/** The columns, if these cells are a header that names both the sets and the genes. */
function namedColumns(cells: readonly string[]): SetColumns | undefined {
  const set = findHeadings(cells, SET_HEADINGS).at(0);
  const genes = findHeadings(cells, GENE_HEADINGS);
  if (set === undefined || genes.length === 0) return undefined;
  return {
    set,
    genes,
    description: findHeadings(cells, DESCRIPTION_HEADINGS).find((column) => column !== set),
    qualifier: findHeadings(cells, QUALIFIER_HEADINGS).at(0),
  };
}

/** Whether these cells head a table, even one whose sets are under an unknown heading. */
export function isHeader(cells: readonly string[]): boolean {
  const first = cells.find(Boolean) ?? '';
  return namedColumns(cells) !== undefined || findHeadings([first], GENE_HEADINGS).length > 0;
}

function genesIn(cell: string): string[] {
  return cell.split(/\s*[,;]\s*/).filter((gene) => !isMissing(gene) || /^nan$/.test(gene));
}

function setsIn(cell: string): string[] {
  if (GO_TERMS.test(cell)) return cell.split(/[,;\s]+/);
  return cell === '' || cell === 'NA' ? [] : [cell.normalize('NFKC')];
}

/** Of two columns, the sets are the GO terms, or else the one with fewer distinct names. */
function guessColumns({ file, header, rows }: Table): SetColumns {
  if (header.length !== 2) {
    throw invalidInput(
      `${file} has ${header.length} column${header.length === 1 ? '' : 's'}, starting with ` +
        `${examples(rows[0])}. Gene sets need two, the set and the gene, or a header that names ` +
        "them 'set' and 'gene'. GMT has tabs between a set's name, description and genes.",
    );
  }
  const [first, second] = [0, 1].map((column) =>
    rows.filter((row) => GO_TERMS.test(row[column])).length * 2 > rows.length
      ? 0
      : new Set(rows.flatMap((row) => genesIn(row[column]))).size,
  );
  const set = Number(second < first);
  return { set, genes: [1 - set] };
}

/** Such names may be two sets, as the fly's dl and Dl are two genes, so they are not merged. */
function lookalikeWarnings(file: string, names: Iterable<string>): Warning[] {
  const spellings = new Map<string, string[]>();
  for (const name of names) addTo(spellings, name.toLowerCase().replace(/\.$/, ''), name);
  const alike = [...spellings.values()].filter(({ length }) => length > 1).flat();
  const message =
    `${file} has sets whose names differ only in case or a final period: ${examples(alike)}. ` +
    'They are tested separately. If they are one set, spell them alike.';
  return alike.length > 0 ? [{ code: 'SIMILAR_SET_NAMES', level: 'warning', message, file }] : [];
}

function gatherSets(
  rows: Table['rows'],
  { set, description }: SetColumns,
  geneColumn: number,
): GeneSet[] {
  const genesOfSets = new Map<string, string[]>();
  const descriptions = new Map<string, string | undefined>();
  for (const row of rows) {
    for (const name of setsIn(row[set])) {
      for (const gene of genesIn(row[geneColumn])) addTo(genesOfSets, name, gene);
      if (description !== undefined) descriptions.set(name, row[description]);
    }
  }
  return Array.from(genesOfSets, ([name, genes]) => ({
    name,
    description: descriptions.get(name) ?? '',
    genes,
  }));
}

/** The table must have been read without a header, since it may have none. */
export function setsOfTable(table: Table): GeneSetCollection {
  const named = namedColumns(table.rows[0]);
  const columns = named ?? guessColumns(table);
  const { qualifier } = columns;
  // NCBI's gene2go also lists the terms that a gene is known not to have.
  const rows = table.rows
    .slice(named ? 1 : 0)
    .filter((row) => qualifier === undefined || !NEGATION.test(row[qualifier]));
  const [sets, ...inOtherIds] = columns.genes.map((column) => gatherSets(rows, columns, column));
  return {
    sets,
    inOtherIds,
    mayBeTransposed: !named,
    warnings: lookalikeWarnings(
      table.file,
      sets.map(({ name }) => name),
    ),
  };
}
