// Where the gene of each transcript comes from.
import type { Warning } from '../../errors.js';
import { readTable, TABLE_OF_IDS } from '../../io/table/read-table.js';
import { isPlaceholder } from '../../tables/cells.js';
import { ColumnChooser, namesAnyOf, type Role } from '../../tables/choose-columns.js';
import { type Column, gridOfRows } from '../../tables/columns.js';
import {
  groupAlike,
  headed,
  isNumeric,
  isText,
  notGenes,
  notSymbols,
  shareOf,
} from '../../tables/evidence.js';
import { findLayout, refuseLayout } from '../../tables/find-layout.js';
import { NAME_ROLE } from '../../tables/gene-roles.js';
import { means, namesFact, namesRows } from '../../tables/headings.js';
import { isGeneAccession } from '../../tables/id-forms.js';
import { TRANSCRIPT_MAP_LAYOUTS } from '../../tables/layouts.js';
import { IdIndex, matchIds } from '../../tables/match-ids.js';
import type { Block } from '../block.js';
import { TranscriptGenes } from '../transcript-genes.js';
import type { ReadCountsOptions } from './options.js';

export interface TranscriptMap {
  readonly genes: TranscriptGenes;
  readonly nameOfGene?: ReadonlyMap<string, string>;
  /** Of a table: which column was taken as what. */
  readonly columns?: string;
}

const EXPECTED = 'a table of transcripts and genes';
const IDS_TO_TRY = 2000;
/** Few genes have more, so a column of such large groups holds something else. */
const MOST_TRANSCRIPTS_PER_GENE = 100;
const LONGEST_TRANSCRIPT = 100_000;
/** pandas writes `nan` for a missing value, and the fly's gene nan has only a few transcripts. */
const MOST_TRANSCRIPTS_OF_NAN = 20;

/**
 * BioMart puts the gene first and tximport second, so any quantified `ids` decide. Without them it
 * is the column with most different values, since a gene has one transcript or more.
 */
function transcriptRole(ids: readonly string[]): Role {
  const step = Math.ceil(ids.length / IDS_TO_TRY);
  const tried = ids.filter((_, at) => at % step === 0);
  const matched = ({ cells }: Column): number => matchIds(tried, [...new Set(cells)]).matched;
  return {
    name: 'transcript',
    label: 'the transcripts',
    evidence: [
      (column) => means(column.heading, 'transcriptId') && matched(column),
      (column) => !means(column.heading, 'geneId', 'geneName', 'gene') && matched(column),
      headed('transcriptId'),
      (column) => !notGenes(column) && new Set(column.cells).size,
    ],
    // They are the IDs with and without versions, or genes that have the ID of their one transcript.
    areAlike: () => true,
  };
}

/** Entrez IDs run into the millions, or repeat from one transcript to the next. Lengths do neither. */
function mayBeLengths(column: Column): boolean {
  const { heading, cells } = column;
  if (namesRows(heading) || !isNumeric(column)) return false;
  const telling = cells.filter(
    (cell, row) => Number(cell) > LONGEST_TRANSCRIPT || cell === cells[row - 1],
  );
  return telling.length < 0.05 * cells.length;
}

function geneRole(transcripts: Column): Role {
  const known = new IdIndex(transcripts.top);
  const objection = (column: Column): string | undefined => {
    const { heading, top, cells } = column;
    if (namesFact(heading)) return notGenes(column) ?? 'is headed as something else';
    if (means(heading, 'transcriptId')) return 'holds transcripts';
    const isRespelt = (cell: string): boolean => known.find(cell)?.kind === 'version';
    if (shareOf(top, isRespelt) > 0.5) return 'holds transcripts';
    if (mayBeLengths(column)) return 'holds numbers that may be lengths';
    const isCoarse =
      !namesRows(heading) && cells.length > MOST_TRANSCRIPTS_PER_GENE * new Set(cells).size;
    return notGenes(column) ?? (isCoarse ? 'has too few different values' : undefined);
  };
  const isFilled = ({ top }: Column): boolean => !top.every(isPlaceholder);
  return {
    name: 'gene',
    label: 'their genes',
    objection,
    areAlike: groupAlike,
    evidence: [
      headed('geneId'),
      ({ top }) => shareOf(top, isGeneAccession) > 0.5,
      headed('gene'),
      headed('geneName'),
      (column) => isText(column) && !notSymbols(column),
      isFilled,
    ],
  };
}

/** nf-core writes transcript, gene and name without a header. */
function nameRole(genes: Column): Role {
  const namesGenes = (column: Column): boolean =>
    column.heading === '' && isText(column) && groupAlike(genes, column);
  return { ...NAME_ROLE, evidence: [...NAME_ROLE.evidence, namesGenes] };
}

/** `ids` are known to be transcripts, and help to find their column. The header is optional. */
export async function readTx2gene(
  path: string,
  ids: readonly string[],
  { encoding, signal, tx2geneRoles: given }: ReadCountsOptions,
  warnings: Warning[],
): Promise<TranscriptMap> {
  const table = await readTable(path, { ...TABLE_OF_IDS, expected: EXPECTED, encoding, signal });
  const { file, rows } = table;
  warnings.push(...table.warnings);
  const layout = findLayout(TRANSCRIPT_MAP_LAYOUTS, rows.slice(0, 1));
  refuseLayout(file, layout, EXPECTED);
  const grid = gridOfRows(file, rows, rows[0].some(namesRows) || namesAnyOf(given, rows[0]));
  const chooser = new ColumnChooser(grid, { flag: '--tx2gene-roles', given, layout });
  const transcripts = chooser.required(transcriptRole(ids));
  const geneColumn = chooser.required(geneRole(transcripts));
  const names = chooser.optional(nameRole(geneColumn))?.cells;
  const isNanMissing =
    geneColumn.cells.filter((cell) => cell === 'nan').length > MOST_TRANSCRIPTS_OF_NAN;
  const genes = new TranscriptGenes(file);
  const nameOfGene = new Map<string, string>();
  geneColumn.cells.forEach((gene, row) => {
    const transcript = transcripts.cells[row];
    if (transcript === '' || isPlaceholder(gene) || (isNanMissing && gene === 'nan')) return;
    genes.add(transcript, gene, () => table.place(grid.start + row));
    if (names && !isPlaceholder(names[row])) nameOfGene.set(gene, names[row]);
  });
  return { genes, nameOfGene, columns: `${file}: ${chooser.describe()}.` };
}

/** RSEM has a column of genes, and GENCODE's names are `transcript|gene|...|...|...|symbol|...`. */
export function ownMap({ geneIds: ids, genes: about }: Block): TranscriptMap | undefined {
  if ('gene_id' in about) {
    const genes = new TranscriptGenes("RSEM's gene_id column");
    for (const [row, id] of ids.entries()) genes.add(id, String(about.gene_id[row] ?? id));
    return { genes };
  }
  const fields = ids
    .filter((id) => /^ENS\w*T\d[^|]*\|ENS\w*G\d/.test(id))
    .map((id) => id.split('|'));
  if (fields.length === 0) return undefined;
  const genes = new TranscriptGenes("GENCODE's transcript names");
  for (const [id, gene] of fields) genes.add(id, gene);
  const named = fields.filter((each) => each.length > 7);
  return { genes, nameOfGene: new Map(named.map((each) => [each[1], each[5]])) };
}
