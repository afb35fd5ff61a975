// Where the gene of each transcript comes from.
import { invalidInput, type Warning } from '../../errors.js';
import { isMissing } from '../../io/table/numbers.js';
import { readTable, type Table } from '../../io/table/read-table.js';
import { excerpt } from '../../wording.js';
import type { Block } from '../block.js';
import { namesGeneId, namesGeneName, namesRows, namesTranscriptId } from '../column-names.js';
import { matchIds } from '../match-ids.js';
import type { ReadCountsOptions } from './options.js';

export interface TranscriptMap {
  /** For messages: a path, or words. */
  readonly source: string;
  readonly geneOfTranscript: ReadonlyMap<string, string>;
  readonly nameOfGene?: ReadonlyMap<string, string>;
}

const IDS_TO_TRY = 2000;

/** The column with most of the IDs, since BioMart puts the gene first and tximport second. */
function transcriptColumn({ header, rows }: Table, ids: readonly string[]): number {
  const step = Math.ceil(ids.length / IDS_TO_TRY);
  const tried = ids.filter((_, at) => at % step === 0);
  let best = { column: Math.max(0, rows[0].findIndex(namesTranscriptId)), matched: 0 };
  if (ids.length === 0) return best.column;
  for (const column of new Set([best.column, ...header.keys()])) {
    const { matched } = matchIds(tried, [...new Set(rows.map((row) => row[column]))]);
    if (matched > best.matched) best = { column, matched };
    if (matched * 2 > tried.length) break;
  }
  return best.column;
}

function otherColumns({ file, rows }: Table, transcript: number): { gene: number; name?: number } {
  const [first] = rows;
  const hasHeader = first.some(namesRows);
  const isRowNumbers = (column: number): boolean => hasHeader && first[column] === '';
  const others = [...first.keys()].filter(
    (column) => column !== transcript && !isRowNumbers(column) && !namesTranscriptId(first[column]),
  );
  const gene = others.find((column) => namesGeneId(first[column])) ?? others.at(0);
  if (gene === undefined) {
    throw invalidInput(`${file} needs two columns for --tx2gene: transcript IDs and gene IDs.`);
  }
  // nf-core writes transcript, gene and name without a header.
  const isName = (column: number): boolean =>
    hasHeader ? namesGeneName(first[column]) : first.length === 3;
  return { gene, name: others.find((column) => column !== gene && isName(column)) };
}

/** `ids` are known to be transcripts, and help to find their column. The header is optional. */
export async function readTx2gene(
  path: string,
  ids: readonly string[],
  { encoding, signal }: ReadCountsOptions,
  warnings: Warning[],
): Promise<TranscriptMap> {
  const table = await readTable(path, {
    expected: 'a table of transcripts and genes',
    header: false,
    encoding,
    signal,
  });
  warnings.push(...table.warnings.filter(({ code }) => code !== 'DECIMAL_POINT_ASSUMED'));
  if (table.header.length === 9 && /^[+.-]$/.test(table.rows[0][6])) {
    throw invalidInput(`${table.file} is an annotation. Give it with -a, not --tx2gene.`);
  }
  const transcript = transcriptColumn(table, ids);
  const { gene, name } = otherColumns(table, transcript);
  const geneOfTranscript = new Map<string, string>();
  const nameOfGene = new Map<string, string>();
  table.rows.forEach((row, at) => {
    if (row[transcript] === '' || isMissing(row[gene]) || (at === 0 && row.some(namesRows))) return;
    const known = geneOfTranscript.get(row[transcript]) ?? row[gene];
    if (known !== row[gene]) {
      throw invalidInput(
        `${table.place(at)}: transcript ${excerpt(row[transcript])} belongs to both ${excerpt(known)} ` +
          `and ${excerpt(row[gene])}. Keep one of the two rows.`,
      );
    }
    geneOfTranscript.set(row[transcript], known);
    if (name !== undefined && row[name]) nameOfGene.set(known, row[name]);
  });
  return { source: table.file, geneOfTranscript, nameOfGene };
}

/** RSEM has a column of genes, and GENCODE's names are `transcript|gene|...|...|...|symbol|...`. */
export function ownMap({ geneIds: ids, genes }: Block): TranscriptMap | undefined {
  if ('gene_id' in genes) {
    const pairs = ids.map((id, row) => [id, String(genes.gene_id[row] ?? id)] as const);
    return { source: "RSEM's gene_id column", geneOfTranscript: new Map(pairs) };
  }
  const fields = ids
    .filter((id) => /^ENS\w*T\d[^|]*\|ENS\w*G\d/.test(id))
    .map((id) => id.split('|'));
  if (fields.length === 0) return undefined;
  return {
    source: "GENCODE's transcript names",
    geneOfTranscript: new Map(fields.map(([id, gene]) => [id, gene])),
    nameOfGene: new Map(fields.filter((each) => each.length > 7).map((each) => [each[1], each[5]])),
  };
}
