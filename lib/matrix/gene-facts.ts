// What an annotation says about genes, under the attribute names of each of its common sources.
import type { Annotation } from '../annotation/annotation.js';
import { rowLengths } from '../annotation/lengths.js';
import { readAnnotations } from '../annotation/read-annotation.js';
import type { Warning } from '../errors.js';
import type { TextOptions } from '../io/text-encoding.js';
import { defaultThreads } from '../parallel/default-threads.js';
import type { Metadata } from './metadata.js';

export interface GeneFacts {
  readonly file: string;
  readonly geneIds: readonly string[];
  /** Of the union of each gene's exons. */
  readonly lengths: Float64Array;
  /** `gene_name` and `gene_biotype`, if the annotation has them. */
  readonly genes: Metadata;
  /** Each transcript's gene, if asked for. */
  readonly geneOfTranscript: ReadonlyMap<string, string>;
  readonly warnings: readonly Warning[];
}

export interface GeneFactsOptions extends TextOptions {
  readonly geneAttribute?: string;
  readonly featureTypes?: readonly string[];
  readonly skipMissingAttribute?: boolean;
}

/** In order of preference. Those of `onGene` mean something else on a transcript or an exon. */
const COLUMNS = {
  gene_name: { anywhere: ['gene_name', 'gene_symbol', 'gene'], onGene: ['Name'] },
  gene_biotype: { anywhere: ['gene_biotype', 'gene_type'], onGene: ['biotype'] },
};
const GENE_TYPES = [
  ...['gene', 'pseudogene', 'protein_coding_gene', 'transposable_element_gene', 'mt_gene'],
  'processed_transcript',
  ...['nc', 'linc', 'lnc', 'mi', 'r', 'sn', 'sno', 't'].map((kind) => `${kind}RNA_gene`),
];

type Lookup = (feature: number) => string | undefined;

function firstAttribute({ extraAttributes }: Annotation, names: readonly string[]): Lookup {
  const columns = names.flatMap((name) =>
    extraAttributes.filter((column) => column.name === name && column.values.some(Boolean)),
  );
  return (feature) => {
    for (const { values, valueOfFeature } of columns) {
      const value = values[valueOfFeature[feature]];
      if (value) return value;
    }
    return undefined;
  };
}

/** Each gene's first row without a Parent. Ensembl's transcripts may have a gene's type too. */
function ownRows(rows: Annotation): Map<string, number> {
  const parentOf = firstAttribute(rows, ['Parent']);
  const own = new Map<string, number>();
  rows.features.gene.forEach((gene, row) => {
    const id = rows.geneIds[gene];
    if (parentOf(row) === undefined && !own.has(id)) own.set(id, row);
  });
  return own;
}

function geneColumns(exons: Annotation, genes: Annotation | undefined): Metadata {
  // In miRBase and in bacteria, a counted row may be all that there is of its gene.
  const sources = !genes ? [] : exons.format === 'GFF3' ? [genes, exons] : [genes];
  const rowsOfSources = sources.map(ownRows);
  const columns = Object.entries(COLUMNS).map(([name, { anywhere, onGene }]) => {
    const ofExon = firstAttribute(exons, anywhere);
    const cells = exons.geneIds.map((): string | null => null);
    exons.features.gene.forEach((gene, feature) => (cells[gene] ??= ofExon(feature) ?? null));
    sources.forEach((source, at) => {
      const ofGene = firstAttribute(source, [...anywhere, ...onGene]);
      exons.geneIds.forEach(
        (id, gene) => (cells[gene] ??= ofGene(rowsOfSources[at].get(id) ?? -1) ?? null),
      );
    });
    return [name, cells] as const;
  });
  return Object.fromEntries(columns.filter(([, cells]) => cells.some(Boolean)));
}

function transcriptsOf(exons: Annotation): Map<string, string> {
  const transcriptOf = firstAttribute(exons, ['transcript_id', 'Parent']);
  const genes = new Map(exons.geneOfTranscript);
  let previous: string | undefined;
  exons.features.gene.forEach((gene, feature) => {
    const listed = transcriptOf(feature);
    if (listed === undefined || listed === previous) return;
    previous = listed;
    // A transcript that RefSeq places twice, as on X and Y, stays with its first gene.
    for (const id of listed.split(',')) if (!genes.has(id)) genes.set(id, exons.geneIds[gene]);
  });
  return genes;
}

/** The features, and the genes' own rows, which alone have the biotype in RefSeq and in GFF3. */
function readSelections(
  file: string,
  mapsTranscripts: boolean,
  { geneAttribute, featureTypes, skipMissingAttribute, encoding, signal }: GeneFactsOptions,
): Promise<Annotation[]> {
  const wanted = [
    ...Object.values(COLUMNS).flatMap(({ anywhere, onGene }) => [...anywhere, ...onGene]),
    'Parent',
  ];
  const exons = {
    ...{ geneAttribute, featureTypes, skipMissingAttribute, mapsTranscripts },
    extraAttributes: [...wanted, ...(mapsTranscripts ? ['transcript_id'] : [])],
    optional: 'attributes',
  } as const;
  const genes = {
    geneAttribute,
    featureTypes: GENE_TYPES,
    extraAttributes: wanted,
    optional: 'rows',
  } as const;
  return readAnnotations(file, [exons, genes], { threads: defaultThreads(), encoding, signal });
}

export async function readGeneFacts(
  source: string | Annotation,
  wantsTranscripts: boolean,
  options: GeneFactsOptions,
): Promise<GeneFacts> {
  const annotations =
    typeof source === 'string' ? await readSelections(source, wantsTranscripts, options) : [source];
  const [exons] = annotations;
  return {
    file: exons.file,
    geneIds: exons.geneIds,
    lengths: rowLengths(exons, 'gene'),
    genes: geneColumns(exons, annotations.at(1)),
    geneOfTranscript: wantsTranscripts ? transcriptsOf(exons) : new Map(),
    warnings: typeof source === 'string' ? exons.warnings : [],
  };
}
