// What version 1 of an index holds. Users have stored it, so a change needs a new version.
import type { Warning } from '../../errors.js';
import type { Alias } from '../aliases.js';
import type { Annotation, AnnotationFormat, AttributeColumn, GeneColumns } from '../annotation.js';
import type { GeneOrder } from '../gene-order.js';
import type { Source } from './source.js';

export interface About {
  /** The release that wrote it. */
  readonly tallyseq: string;
  readonly source: Source;
  readonly format: AnnotationFormat;
  readonly featureTypes: readonly string[];
  readonly geneAttribute: string;
  /** Those that the user asked for. */
  readonly extraAttributes: readonly string[];
  readonly skipMissingAttribute: boolean;
  readonly encoding?: string;
  readonly warnings: readonly Warning[];
}

export interface Rows extends Pick<Annotation, 'contigNames' | 'geneIds' | 'features'> {
  readonly attributes: Readonly<Record<string, Omit<AttributeColumn, 'name'>>>;
  readonly aboutGenes?: GeneColumns;
}

export interface Contents {
  readonly counted: Rows;
  readonly order: Required<GeneOrder>;
  readonly contigAliases?: readonly Alias[];
  readonly transcriptGenes?: Annotation['transcriptGenes'];
  readonly transcriptRows?: Readonly<Record<'exons' | 'coding' | 'rrna', Rows>>;
}
