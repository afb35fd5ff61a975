// Gene sets as a table, in which each row has one or more sets and one or more genes.
import type { Warning } from '../../errors.js';
import { addTo } from '../../lists-by-key.js';
import { isPlaceholder, splitterOfGenes, splitterOfSets, termsIn } from '../../tables/cells.js';
import {
  ColumnChooser,
  type GivenRoles,
  type Instructions,
  namesAnyOf,
  type Role,
} from '../../tables/choose-columns.js';
import { type Column, type Grid, gridOf, type Rows, TOP_ROWS } from '../../tables/columns.js';
import {
  groupAlike,
  headed,
  identifies,
  isText,
  notGenes,
  notSymbols,
  shareOf,
} from '../../tables/evidence.js';
import { findLayout, tidying } from '../../tables/find-layout.js';
import { means, namesFact, plainness } from '../../tables/headings.js';
import { isStableId } from '../../tables/id-forms.js';
import type { Layout } from '../../tables/layouts.js';
import { holdsRowNumbers } from '../../tables/row-numbers.js';
import { examples } from '../gene-sets.js';
import type { SetReading } from '../set-readings.js';

const NEGATION = /^NOT(?![a-z])/i;
/** A header may lie below a title or two. */
const HEADER_ROWS = 5;

function namesGenes(heading: string): boolean {
  return means(heading, 'gene', 'geneId', 'geneName');
}

/** Whether these cells head a table, even one whose sets are under an unknown heading. */
export function isHeader(cells: readonly string[]): boolean {
  const namesBoth = cells.some(namesGenes) && cells.some((cell) => means(cell, 'set'));
  return (
    namesBoth ||
    namesGenes(cells.find(Boolean) ?? '') ||
    (cells.length === 2 && namesGenes(cells[1]))
  );
}

/** Most genes may have no term, so the first rows are not enough. */
function holdsTerms({ cells }: Column, prefix = ''): boolean {
  const filled: string[] = [];
  for (const cell of cells) if (!isPlaceholder(cell) && filled.push(cell) === TOP_ROWS) break;
  return shareOf(filled, (cell) => termsIn(cell).some((term) => term.startsWith(prefix))) > 0.5;
}

const SET_ROLE: Role = {
  name: 'set',
  label: 'the sets',
  evidence: [
    (column) => means(column.heading, 'set') && holdsTerms(column),
    headed('set'),
    (column) => holdsTerms(column, 'GO:'),
    (column) => holdsTerms(column),
  ],
  objection: ({ cells }) => (cells.every(isPlaceholder) ? 'is empty' : undefined),
  areAlike: groupAlike,
};

const GENE_ROLE: Role = {
  name: 'gene',
  label: 'the genes',
  evidence: [
    headed('gene'),
    ({ heading }) => plainness(heading, 'geneId') === 1,
    ({ heading }) => namesGenes(heading),
    ({ top }) => shareOf(top, isStableId) > 0.5,
    (column) =>
      isText(column) && !namesFact(column.heading) && !notSymbols(column) && !holdsTerms(column),
  ],
  objection: notGenes,
};

const QUALIFIER_ROLE: Role = {
  name: 'qualifier',
  label: 'qualifiers',
  evidence: [headed('qualifier')],
};

/** A table with a row for each gene may describe the gene instead. */
function descriptionRole(sets: Column): Role {
  return {
    name: 'description',
    label: 'their descriptions',
    evidence: [
      (column) =>
        means(column.heading, 'setDescription') &&
        groupAlike(sets, column) &&
        plainness(column.heading, 'setDescription'),
    ],
    areAlike: () => true,
  };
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

/** Takes two columns for the sets and the genes, with whatever the others say of them. */
function readingOf(
  grid: Grid,
  instructions: Instructions,
  sets: Column,
  genes: Column,
): SetReading {
  const chooser = new ColumnChooser(grid, instructions);
  chooser.take(sets, SET_ROLE);
  chooser.take(genes, GENE_ROLE);
  const [described, qualifiers] = [descriptionRole(sets), QUALIFIER_ROLE].map(
    (role) => chooser.optional(role)?.cells,
  );
  const setsIn = splitterOfSets(sets.cells, () => identifies(genes));
  const genesIn = splitterOfGenes(genes.cells);
  const tidy = tidying(instructions.layout, 'gene');
  const genesOfSets = new Map<string, string[]>();
  const descriptions = new Map<string, string>();
  sets.cells.forEach((cell, row) => {
    // NCBI's gene2go also lists the terms that a gene is known not to have.
    if (qualifiers && NEGATION.test(qualifiers[row])) return;
    const names = setsIn(cell);
    const members = genesIn(genes.cells[row]).map(tidy);
    for (const name of members.length > 0 ? names : []) {
      for (const gene of members) addTo(genesOfSets, name, gene);
      if (described && names.length === 1) descriptions.set(name, described[row]);
    }
  });
  return {
    sets: Array.from(genesOfSets, ([name, members]) => ({
      name,
      description: descriptions.get(name) ?? '',
      genes: members,
    })),
    description: chooser.describe() + (instructions.layout ? ` (${instructions.layout.name})` : ''),
    warnings: lookalikeWarnings(grid.file, genesOfSets.keys()),
  };
}

/** Rows may differ in length, as programs leave out the last cells if they are empty. */
function gridOfSets(file: string, rows: Rows, { layout, given }: Instructions): Grid {
  const isHeaderHere = (cells: readonly string[]): boolean =>
    (layout !== undefined &&
      layout.hasHeader !== false &&
      findLayout([layout], [cells]) !== undefined) ||
    isHeader(cells) ||
    namesAnyOf(given, cells);
  const headerRow =
    layout?.hasHeader === false ? -1 : rows.slice(0, HEADER_ROWS).findIndex(isHeaderHere);
  const header = headerRow < 0 ? [] : rows[headerRow];
  // Tables that were joined end to end repeat their header.
  const body = rows.filter(
    (row, at) => at > headerRow && (row[0] !== header[0] || row[1] !== header[1]),
  );
  const width = body.reduce((most, row) => Math.max(most, row.length), header.length);
  // R writes no heading above its row names.
  const isShort =
    headerRow >= 0 &&
    !layout &&
    body.every((row) => row.length === header.length + 1 && row.at(-1));
  const headings = Array.from({ length: width }, (_, at) => header[at - Number(isShort)] ?? '');
  return gridOf(file, headings, body);
}

/** WEGO's layout has a gene, and then a cell for each of its terms. */
function withTermsJoined(rows: Rows): Rows {
  const isTerm = (cell: string): boolean => cell === '' || termsIn(cell)[0] === cell;
  const areLists =
    rows.some(({ length }) => length > 2) && rows.every(([, ...others]) => others.every(isTerm));
  return areLists ? rows.map(([gene, ...terms]) => [gene, terms.join(',')]) : rows;
}

/** One for each kind of gene ID that the table has, or else one for each order of its two columns. */
export function* tableReadings(
  file: string,
  rows: Rows,
  layout: Layout | undefined,
  given: GivenRoles | undefined,
): Generator<SetReading, void> {
  const instructions = { flag: '--sets-roles', layout, given };
  const grid = gridOfSets(file, given ? rows : withTermsJoined(rows), instructions);
  const chooser = new ColumnChooser(grid, instructions);
  const filled = grid.columns.filter(
    (column) => column.top.some(Boolean) || column.cells.some(Boolean),
  );
  const pair = filled.length === 2 ? filled : filled.filter((column) => !holdsRowNumbers(column));
  const sets = pair.length === 2 ? chooser.optional(SET_ROLE) : chooser.required(SET_ROLE);
  if (sets) {
    const kinds = chooser.candidates(GENE_ROLE);
    const other =
      pair.length === 2 ? pair.filter((column) => column !== sets && !notGenes(column)) : [];
    const columns = [kinds, other].find(({ length }) => length > 0) ?? [
      chooser.required(GENE_ROLE),
    ];
    for (const genes of columns) yield readingOf(grid, instructions, sets, genes);
    return;
  }
  const named = chooser.isTold(GENE_ROLE)
    ? chooser.required(GENE_ROLE)
    : pair.find(({ heading }) => namesGenes(heading));
  const [first, second] = pair.map(
    ({ cells }) => new Set(cells.flatMap(splitterOfGenes(cells))).size,
  );
  // The genes are likelier to be the column with more names.
  for (const genes of named ? [named] : second < first ? pair : pair.toReversed()) {
    const other = pair[Number(genes === pair[0])];
    yield { ...readingOf(grid, instructions, other, genes), isGuess: true };
  }
}
