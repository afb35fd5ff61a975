import { TEXT_OPTIONS } from '../io/text-encoding.js';
import {
  inGroup,
  kindOf,
  oneOf,
  onOff,
  type OptionsOf,
  text,
  textList,
  wholeNumber,
} from '../option-kinds.js';
import type { Annotation } from './annotation.js';

export const annotationSource = kindOf<string | Annotation>(
  'a path, or what readAnnotation returned',
  (value) => text.accepts(value) || (value instanceof Object && 'features' in value),
  text.parse,
);

/** Which rows of a GTF or GFF3 file are features, and how they group. SAF and BED use all rows. */
export const SELECTION_OPTIONS = inGroup('Annotation', {
  featureTypes: {
    flag: '-t, --feature-types <types>',
    kind: textList,
    help: 'The types of row whose union is a gene, separated by commas. Default: exon.',
  },
  geneAttribute: {
    flag: '-g, --gene-attribute <name>',
    kind: text,
    help: "The attribute that holds each feature's gene ID. Default: gene_id.",
  },
  extraAttributes: {
    flag: '--extraAttributes <names>',
    kind: textList,
    help: 'Attributes to add to the table as columns, separated by commas.',
  },
  skipMissingAttribute: {
    flag: '--skip-missing-attribute',
    kind: onOff,
    help: 'Leave out the features that lack the -g attribute, rather than stop.',
  },
});
export type FeatureSelection = OptionsOf<typeof SELECTION_OPTIONS>;

export const READ_OPTIONS = {
  /** `-F`. Detected from the content when absent. GTF admits GFF3, and BED covers narrowPeak. */
  format: oneOf(['GTF', 'GFF3', 'SAF', 'BED'], { gff: 'GFF3', narrowpeak: 'BED' }),
  /** How many cores to keep busy. The default is 1. */
  threads: wholeNumber(1),
  /** `--ignore-missing-eof`: accept a bgzip file that lacks its end-of-file block. */
  ignoreMissingEof: onOff,
  ...TEXT_OPTIONS,
};
export type AnnotationReadOptions = OptionsOf<typeof READ_OPTIONS>;
