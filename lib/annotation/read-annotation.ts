import { isAllocationFailure, TallyseqError } from '../errors.js';
import { ENCODING_OPTION } from '../io/text-encoding.js';
import { checkDeclaredOptions } from '../option-checks.js';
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

const OPTION_NAMES: readonly (keyof (FeatureSelection & AnnotationReadOptions))[] = [
  'format',
  'featureTypes',
  'geneAttribute',
  'extraAttributes',
  'skipMissingAttribute',
  'threads',
  'ignoreMissingEof',
  'signal',
];
const FORMATS: readonly unknown[] = ['GTF', 'GFF3', 'SAF', 'BED'];

function requireOption(isValid: boolean, message: string): void {
  if (!isValid) throw new TallyseqError('INVALID_OPTION', message);
}

function isName(value: unknown): boolean {
  return typeof value === 'string' && value !== '';
}

function withDefaults({
  featureTypes = ['exon'],
  geneAttribute = GENE_ID,
  extraAttributes = [],
  skipMissingAttribute = false,
  optional,
  mapsTranscripts,
}: FeatureSelection & Lookups): Selection {
  const areNames = (values: unknown): boolean => Array.isArray(values) && values.every(isName);
  requireOption(
    areNames(featureTypes) && featureTypes.length > 0,
    'featureTypes (-t) must list at least one type, and no empty one.',
  );
  requireOption(isName(geneAttribute), 'geneAttribute (-g) must name an attribute.');
  requireOption(
    areNames(extraAttributes),
    'extraAttributes (--extraAttributes) must list names of attributes, and no empty one.',
  );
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
  requireOption(
    selections.every((selection) => selection.optional ?? selection.extraAttributes.length === 0),
    `${file} is ${format}, which has no attributes. Leave out --extraAttributes or, for a pipe with --multiqc, give -F ${format}.`,
  );
  const [annotation] = await assemble(scan, selections.slice(0, 1), options.signal);
  return selections.map(() => annotation);
}

/**
 * Reads a file once, so it may be a pipe, and returns an annotation for each selection.
 * Equal selections share one result.
 */
export async function readAnnotations(
  file: string,
  selections: readonly (FeatureSelection & Lookups)[],
  options: AnnotationReadOptions = {},
): Promise<Annotation[]> {
  const { format = 'GTF', threads = 1 } = options;
  requireOption(isName(file), 'The annotation (-a) must be the path of a file.');
  requireOption(FORMATS.includes(format), 'format (-F) must be GTF, GFF3, SAF or BED.');
  requireOption(Number.isInteger(threads) && threads >= 1, 'threads (-T) must be 1 or more.');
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
  checkDeclaredOptions(options, ENCODING_OPTION, OPTION_NAMES);
  const [annotation] = await readAnnotations(file, [options], options);
  return annotation;
}
