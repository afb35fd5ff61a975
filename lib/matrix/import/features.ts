// Rows that are parts of genes: exon bins, exons, junctions or transcripts. Each gets an ID of its
// own, and its gene in the column gene_id.
import { invalidInput, type Warning } from '../../errors.js';
import { plainHeading } from '../../tables/headings.js';
import { grouped, someNames } from '../../wording.js';
import { type AddedFacts, annotateBlock } from '../annotate.js';
import { type Block, mapMetadata } from '../block.js';
import { groupByName } from '../name-lists.js';
import { sumRows } from '../sum-groups.js';
import type { CountFile } from './count-file.js';

/** As `count --exon-bins` and DEXSeq name them. */
const BIN = /^(.+):E?\d{3,}$/;
/** It tells bins from genes such as MGI:1918911. */
const FIRST_BIN = /:E?001$/;
const PLACE_COLUMNS = {
  featureCounts: ['chr', 'start', 'end'],
  junctions: ['site1chr', 'site1location', 'site2location'],
};

/** An annotation has an exon once for each transcript, and its copies would pass for independent evidence. */
function withoutRepeats(file: string, block: Block, warnings: Warning[]): Block {
  const { names, groupOf } = groupByName(block.geneIds);
  if (names.length === block.geneIds.length) return block;
  let next = 0;
  const firstOnly = groupOf.map((group) => (group === next ? next++ : -1));
  const message = `${file} repeats ${grouped(groupOf.length - names.length)} of its features, which are taken once. count --exon-bins gives features that do not overlap.`;
  warnings.push({ code: 'FEATURES_REPEATED', level: 'notice', message, file });
  return sumRows(block, { names, groupOf: firstOnly });
}

function namedByPlace(
  { file, block }: CountFile,
  headings: readonly string[],
  warnings: Warning[],
): Block {
  const columns = new Map(
    Object.entries(block.genes).map(([name, cells]) => [plainHeading(name), cells]),
  );
  const [contigs = [], starts = [], ends = []] = headings.map((heading) => columns.get(heading));
  if (starts.some((cell) => typeof cell === 'string' && cell.includes(';')))
    throw invalidInput(
      `${file} has a row for each gene, not for each of its parts. Count again with --exon-bins.`,
    );
  const geneIds = block.geneIds.map(
    (gene, row) => `${gene}:${contigs[row]}:${starts[row]}-${ends[row]}`,
  );
  const names = columns.get('genename');
  return withoutRepeats(
    file,
    { ...block, geneIds, genes: { gene_id: block.geneIds, ...(names && { gene_name: names }) } },
    warnings,
  );
}

/** Transcripts are left as they are, since a map gives their genes. */
export function asFeatures(read: CountFile, warnings: Warning[]): Block {
  const { kind, block } = read;
  if (block.geneIds.every((id) => BIN.test(id)) && block.geneIds.some((id) => FIRST_BIN.test(id))) {
    const names = 'gene_name' in block.genes && { gene_name: block.genes.gene_name };
    return {
      ...block,
      genes: { gene_id: block.geneIds.map((id) => id.replace(BIN, '$1')), ...names },
    };
  }
  return kind === 'featureCounts' || kind === 'junctions'
    ? namedByPlace(read, PLACE_COLUMNS[kind], warnings)
    : block;
}

export function checkHasGenes(file: string, { geneIds, genes }: Block): void {
  if ('gene_id' in genes) return;
  throw invalidInput(
    `${file} does not say which gene each row is a part of. Its IDs are like ${someNames(geneIds.slice(0, 2))}. ` +
      'Give the table of count --exon-bins, -f or -J, or transcripts with --tx2gene.',
  );
}

/** Gives each feature what is known of its gene, but for its length. */
export function annotateFeatures(block: Block, facts: AddedFacts, warnings: Warning[]): Block {
  const ids = block.genes.gene_id.map((gene) => String(gene ?? ''));
  const geneIds = [...new Set(ids)].filter(Boolean);
  const rows = new Map(geneIds.map((id, row) => [id, row]));
  const bare = { geneIds, sampleNames: [], values: new Float64Array(), genes: {}, samples: {} };
  const { genes } = annotateBlock(bare, { ...facts, lengths: undefined }, warnings);
  const added = mapMetadata(genes, (cells) => ids.map((id) => cells[rows.get(id) ?? -1] ?? null));
  return { ...block, genes: { ...added, ...block.genes } };
}
