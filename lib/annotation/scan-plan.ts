import { invalidOption } from '../errors.js';
import type { AnnotationFormat } from './annotation.js';
import type { FeatureSelection } from './options.js';

/** For looking up what a file says about genes, in whatever format it turns out to be. */
export interface Lookups {
  /** What the file may lack without an error: any `attributes`, or the `rows` too. */
  readonly optional?: 'attributes' | 'rows';
  /** Of GFF3: also find the gene of each of the rows' parents. */
  readonly mapsTranscripts?: boolean;
  /** Also find each gene's name and biotype. */
  readonly describesGenes?: boolean;
  /** Also keep the exons, coding parts and rRNA, with their transcripts. */
  readonly keepsTranscripts?: boolean;
}

/** A choice of rows and of their grouping, with the defaults filled in. */
export interface Selection extends Lookups {
  readonly featureTypes: readonly string[];
  readonly geneAttribute: string;
  readonly extraAttributes: readonly string[];
  readonly skipMissingAttribute: boolean;
}

/** What one pass over a file collects so as to serve all selections. */
export interface ScanPlan {
  readonly format: AnnotationFormat;
  readonly featureTypes: readonly string[];
  /** The attributes to keep, starting with those of {@link Key}. */
  readonly keys: readonly string[];
  /** The attributes that some selection groups by. */
  readonly groupKeys: readonly string[];
  /** Whether some selection groups by `ID` or prints it. */
  readonly reportsId: boolean;
  /** The code page that the user named. */
  readonly encoding?: string;
}

export const GENE_ID = 'gene_id';

/** Places in {@link ScanPlan.keys}. Only GFF3 has those after the first. */
export const Key = {
  ...{ GeneId: 0, Id: 1, Parent: 2, GffreadGeneId: 3 },
  ...{ DerivesFrom: 4, Part: 5, IsCircular: 6 },
} as const;
const GFF3_KEYS = [GENE_ID, 'ID', 'Parent', 'geneID', 'Derives_from', 'part', 'Is_circular'];

export const GENE_TYPE = /(^|_|pseudo)gene$/;
/** The types that are never the Parent of an exon, a CDS or one another. */
export const LEAF_TYPE = /^(exon|.*UTR|(start|stop)_codon)$/;

/** What a transcript's row may call it besides its ID. */
export const TRANSCRIPT_NAMES = ['transcript_id', 'Name'];

export function hasAttributes(format: AnnotationFormat): boolean {
  return format === 'GTF' || format === 'GFF3';
}

export function withDefaults({
  featureTypes = ['exon'],
  geneAttribute = GENE_ID,
  extraAttributes = [],
  skipMissingAttribute = false,
  optional,
  mapsTranscripts,
  describesGenes,
  keepsTranscripts,
}: FeatureSelection & Lookups): Selection {
  if (featureTypes.length === 0) throw invalidOption('-t (featureTypes) must list a type.');
  return {
    featureTypes: [...new Set(featureTypes)].sort(),
    geneAttribute,
    extraAttributes: [...extraAttributes],
    skipMissingAttribute,
    optional,
    mapsTranscripts,
    describesGenes,
    keepsTranscripts,
  };
}

export function requireAttributes(
  file: string,
  format: AnnotationFormat,
  { optional, extraAttributes }: Selection,
): void {
  if (hasAttributes(format) || optional || extraAttributes.length === 0) return;
  throw invalidOption(
    `${file} is ${format}, which has no attributes. Leave out --extraAttributes.`,
  );
}

export function planScan(format: AnnotationFormat, selections: readonly Selection[]): ScanPlan {
  if (!hasAttributes(format)) {
    return { format, featureTypes: [], keys: [GENE_ID], groupKeys: [], reportsId: false };
  }
  const groupKeys = [...new Set(selections.map((selection) => selection.geneAttribute))];
  const extraKeys = selections.flatMap(({ extraAttributes, mapsTranscripts }) =>
    mapsTranscripts ? [...extraAttributes, ...TRANSCRIPT_NAMES] : extraAttributes,
  );
  return {
    format,
    featureTypes: [...new Set(selections.flatMap((selection) => selection.featureTypes))],
    keys: [
      ...new Set([...(format === 'GFF3' ? GFF3_KEYS : [GENE_ID]), ...groupKeys, ...extraKeys]),
    ],
    groupKeys,
    reportsId: groupKeys.includes('ID') || extraKeys.includes('ID'),
  };
}
