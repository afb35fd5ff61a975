import { isAllocationFailure, TallyseqError } from '../errors.js';
import { ENCODING_OPTION } from '../io/text-encoding.js';
import { checkDeclaredOptions, invalidOption } from '../option-checks.js';
import { libraryOption, oneOf, onOff, text, textList, wholeNumber } from '../option-kinds.js';
import type { Annotation } from './annotation.js';
import { assemble } from './assemble.js';
import { type AnnotationReadOptions, scanFile } from './scan-file.js';
import { GENE_ID, hasAttributes, type Lookups, type Selection } from './scan-plan.js';

export type { AnnotationReadOptions };

/** Which rows of a GTF or GFF3 file are features, and how they group. SAF and BED use all rows. */
export interface FeatureSelection {
  /** `-t`: the values of the third column to keep. The default is `['exon']`. */
  readonly featureTypes?: readonly string[];
  /** `-g`: the attribute that names a feature's gene. The default is `gene_id`. */
  readonly geneAttribute?: string;
  /** `--extraAttributes`: further attributes to keep for each feature. */
  readonly extraAttributes?: readonly string[];
  /** `--skip-missing-attribute`: leave out the rows that lack `geneAttribute`, rather than fail. */
  readonly skipMissingAttribute?: boolean;
}

/** Each command declares its own flags for these, which the messages here name. */
const OPTIONS = {
  format: libraryOption('-F', oneOf(['GTF', 'GFF3', 'SAF', 'BED'])),
  featureTypes: libraryOption('-t', textList),
  geneAttribute: libraryOption('-g', text),
  extraAttributes: libraryOption('--extraAttributes', textList),
  skipMissingAttribute: libraryOption('--skip-missing-attribute', onOff),
  threads: libraryOption('-T', wholeNumber(1)),
  ignoreMissingEof: libraryOption('--ignore-missing-eof', onOff),
  ...ENCODING_OPTION,
};

function withDefaults({
  featureTypes = ['exon'],
  geneAttribute = GENE_ID,
  extraAttributes = [],
  skipMissingAttribute = false,
  optional,
  mapsTranscripts,
}: FeatureSelection & Lookups): Selection {
  if (featureTypes.length === 0) throw invalidOption('-t (featureTypes) must list a type.');
  return {
    featureTypes: [...new Set(featureTypes)].sort(),
    geneAttribute,
    extraAttributes: [...extraAttributes],
    skipMissingAttribute,
    optional,
    mapsTranscripts,
  };
}

async function readDistinct(
  file: string,
  selections: readonly Selection[],
  options: AnnotationReadOptions,
): Promise<Annotation[]> {
  const scan = await scanFile(file, selections, options);
  const { format } = scan.plan;
  if (hasAttributes(format)) return assemble(scan, selections, options.signal);
  if (selections.some(({ optional, extraAttributes }) => !optional && extraAttributes.length > 0)) {
    throw invalidOption(
      `${file} is ${format}, which has no attributes. Leave out --extraAttributes or, for a pipe with --multiqc, give -F ${format}.`,
    );
  }
  const [annotation] = await assemble(scan, selections.slice(0, 1), options.signal);
  return selections.map(() => annotation);
}

/**
 * Reads a file once, so it may be a pipe, and returns an annotation for each selection.
 * Equal selections share one result. The caller has checked the options.
 */
export async function readAnnotations(
  file: string,
  selections: readonly (FeatureSelection & Lookups)[],
  options: AnnotationReadOptions = {},
): Promise<Annotation[]> {
  if (!text.accepts(file)) throw invalidOption('The annotation (-a) must be the path of a file.');
  if (selections.length === 0) return [];

  const complete = selections.map(withDefaults);
  const signatures = complete.map((selection) => JSON.stringify(selection));
  const distinct = [...new Set(signatures)];
  const toRead = distinct.map((signature) => complete[signatures.indexOf(signature)]);
  try {
    const annotations = await readDistinct(file, toRead, options);
    return signatures.map((signature) => annotations[distinct.indexOf(signature)]);
  } catch (error) {
    if (!isAllocationFailure(error)) throw error;
    const message = `There is not enough memory to read ${file}. Allow more, or split the file.`;
    throw new TallyseqError('OUT_OF_MEMORY', message, { cause: error });
  }
}

/** Reads a GTF, GFF3, SAF or BED file or pipe, plain or gzipped. */
export async function readAnnotation(
  file: string,
  options: FeatureSelection & AnnotationReadOptions = {},
): Promise<Annotation> {
  checkDeclaredOptions(options, OPTIONS, ['signal']);
  const [annotation] = await readAnnotations(file, [options], options);
  return annotation;
}
