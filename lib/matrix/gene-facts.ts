// What an annotation adds to a matrix.
import type { Annotation } from '../annotation/annotation.js';
import { firstAttribute, geneColumns } from '../annotation/gene-columns.js';
import { rowLengths } from '../annotation/lengths.js';
import { readAnnotations } from '../annotation/read-annotation.js';
import type { Warning } from '../errors.js';
import type { TextOptions } from '../io/text-encoding.js';
import { defaultThreads } from '../parallel/default-threads.js';
import type { Metadata } from './metadata.js';
import { TranscriptGenes } from './transcript-genes.js';

export interface GeneFacts {
  readonly file: string;
  readonly geneIds: readonly string[];
  /** Of the union of each gene's exons. */
  readonly lengths: Float64Array;
  /** `gene_name` and `gene_biotype`, if the annotation has them. */
  readonly genes: Metadata;
  /** Each transcript's gene, if asked for. */
  readonly transcripts: TranscriptGenes;
  readonly warnings: readonly Warning[];
}

export interface GeneFactsOptions extends TextOptions {
  readonly geneAttribute?: string;
  readonly featureTypes?: readonly string[];
  readonly skipMissingAttribute?: boolean;
}

function addTranscripts(exons: Annotation, genes: TranscriptGenes): void {
  for (const [id, gene] of exons.transcriptGenes ?? []) genes.add(id, gene);
  const linked = new Set(genes.geneOf.keys());
  const transcriptOf = firstAttribute(exons, ['transcript_id', 'Parent']);
  let previous = '';
  exons.features.gene.forEach((gene, feature) => {
    const listed = transcriptOf(feature) ?? '';
    if (listed === previous && gene === exons.features.gene[feature - 1]) return;
    previous = listed;
    for (const id of listed.split(','))
      if (id && !linked.has(id)) genes.add(id, exons.geneIds[gene]);
  });
}

export function geneFactsOf(exons: Annotation): GeneFacts {
  const transcripts = new TranscriptGenes(exons.file);
  addTranscripts(exons, transcripts);
  const { file, geneIds, warnings, aboutGenes: genes = geneColumns(exons) } = exons;
  return { file, geneIds, lengths: rowLengths(exons, 'gene'), genes, transcripts, warnings };
}

export async function readGeneFacts(
  source: string | Annotation,
  mapsTranscripts: boolean,
  options: GeneFactsOptions,
): Promise<GeneFacts> {
  if (typeof source !== 'string') return { ...geneFactsOf(source), warnings: [] };
  const { geneAttribute, featureTypes, skipMissingAttribute, encoding, signal } = options;
  const selection = {
    ...{ geneAttribute, featureTypes, skipMissingAttribute, mapsTranscripts },
    extraAttributes: mapsTranscripts ? ['transcript_id', 'Parent'] : [],
    optional: 'attributes',
    describesGenes: true,
  } as const;
  const reading = { threads: defaultThreads(), encoding, signal };
  const [exons] = await readAnnotations(source, [selection], reading);
  return geneFactsOf(exons);
}
