// What an annotation says about genes, under the attribute names of each of its common sources.
import type { Annotation } from '../annotation/annotation.js';
import { rowLengths } from '../annotation/lengths.js';
import { type FeatureSelection, readAnnotations } from '../annotation/read-annotation.js';
import { TallyseqError, type Warning } from '../errors.js';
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

export interface GeneFactsOptions {
  readonly geneAttribute?: string;
  readonly featureTypes?: readonly string[];
  readonly skipMissingAttribute?: boolean;
  readonly signal?: AbortSignal;
}

/** In order of preference. Those of `onGene` mean something else on a transcript or an exon. */
const COLUMNS = {
  gene_name: { anywhere: ['gene_name', 'gene_symbol', 'gene'], onGene: ['Name'] },
  gene_biotype: { anywhere: ['gene_biotype', 'gene_type'], onGene: ['biotype'] },
};
const TRANSCRIPT_ATTRIBUTES = ['transcript_id', 'Parent'];
const GENE_TYPES = ['gene', 'ncRNA_gene', 'pseudogene', 'transposable_element_gene'];
const NOT_GFF3 = /\.(gtf|saf|bed)(\.b?gz)?$/i;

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

/** Each gene's longest row: the gene's own, where there is one. */
function longestRows({ geneIds, features }: Annotation): Map<string, number> {
  const { gene, start, end } = features;
  const longest = new Int32Array(geneIds.length).fill(-1);
  for (let row = 0; row < gene.length; row++) {
    const best = longest[gene[row]];
    if (best < 0 || end[row] - start[row] > end[best] - start[best]) longest[gene[row]] = row;
  }
  return new Map(geneIds.map((id, at) => [id, longest[at]]));
}

function geneColumns(exons: Annotation, withGenes: Annotation | undefined): Metadata {
  const geneRows = withGenes?.format === 'GFF3' ? longestRows(withGenes) : undefined;
  const columns = Object.entries(COLUMNS).map(([name, { anywhere, onGene }]) => {
    const ofExon = firstAttribute(exons, anywhere);
    const cells = exons.geneIds.map((): string | null => null);
    exons.features.gene.forEach((gene, feature) => (cells[gene] ??= ofExon(feature) ?? null));
    if (withGenes && geneRows) {
      const ofGene = firstAttribute(withGenes, [...anywhere, ...onGene]);
      exons.geneIds.forEach((id, gene) => (cells[gene] ??= ofGene(geneRows.get(id) ?? -1) ?? null));
    }
    return [name, cells] as const;
  });
  return Object.fromEntries(columns.filter(([, cells]) => cells.some(Boolean)));
}

function transcriptsOf(exons: Annotation): Map<string, string> {
  const transcriptOf = firstAttribute(exons, TRANSCRIPT_ATTRIBUTES);
  const genes = new Map<string, string>();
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

async function readSelections(
  file: string,
  wantsTranscripts: boolean,
  options: GeneFactsOptions,
): Promise<Annotation[]> {
  const { geneAttribute, featureTypes = ['exon'], skipMissingAttribute, signal } = options;
  const read = (...selections: FeatureSelection[]): Promise<Annotation[]> =>
    readAnnotations(file, selections, { threads: defaultThreads(), signal });
  const anywhere = Object.values(COLUMNS).flatMap((column) => column.anywhere);
  const exons = {
    geneAttribute,
    featureTypes,
    skipMissingAttribute,
    extraAttributes: [...anywhere, ...(wantsTranscripts ? TRANSCRIPT_ATTRIBUTES : [])],
  };
  const withGenes = {
    geneAttribute,
    featureTypes: [...featureTypes, ...GENE_TYPES],
    extraAttributes: [...anywhere, ...Object.values(COLUMNS).flatMap((column) => column.onGene)],
    skipMissingAttribute: true,
  };
  try {
    return await (NOT_GFF3.test(file) ? read(exons) : read(exons, withGenes));
  } catch (error) {
    // SAF and BED have no attributes, and still give lengths.
    if (error instanceof TallyseqError && error.code === 'INVALID_OPTION')
      return read({ geneAttribute, featureTypes });
    throw error;
  }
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
