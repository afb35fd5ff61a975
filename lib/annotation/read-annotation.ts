import { invalidOption, isAllocationFailure, TallyseqError } from '../errors.js';
import { type Input, withInput } from '../io/text-file.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { text } from '../option-kinds.js';
import type { Annotation } from './annotation.js';
import { isIndex } from './index-file/container.js';
import { readIndex } from './index-file/read-index.js';
import {
  type AnnotationReadOptions,
  type FeatureSelection,
  READ_OPTIONS,
  SELECTION_OPTIONS,
} from './options.js';
import { EXPECTED, parseAnnotations } from './parse-annotation.js';
import { type Lookups, withDefaults } from './scan-plan.js';

/** Opens a file once, so it may be a pipe. */
export async function withAnnotationFile<Result>(
  file: string,
  options: AnnotationReadOptions,
  use: (input: Input) => Promise<Result>,
): Promise<Result> {
  if (!text.accepts(file)) throw invalidOption('The annotation (-a) must be the path of a file.');
  const { threads = 1 } = options;
  try {
    return await withInput(file, { ...options, expected: EXPECTED, readAhead: threads > 1 }, use);
  } catch (error) {
    if (!isAllocationFailure(error)) throw error;
    const message = `There is not enough memory to read ${file}. Allow more, or split the file.`;
    throw new TallyseqError('OUT_OF_MEMORY', message, { cause: error });
  }
}

/**
 * Returns an annotation for each selection. Equal selections share their features. The caller has
 * checked the options.
 */
export async function readAnnotations(
  file: string,
  selections: readonly (FeatureSelection & Lookups)[],
  options: AnnotationReadOptions = {},
): Promise<Annotation[]> {
  const complete = selections.map(withDefaults);
  return withAnnotationFile(file, options, async (input) => {
    if (isIndex(input)) return readIndex(file, input, selections, options);
    const signatures = complete.map((selection) => JSON.stringify(selection));
    const distinct = [...new Set(signatures)];
    const toRead = distinct.map((signature) => complete[signatures.indexOf(signature)]);
    const annotations = await parseAnnotations(file, input, toRead, options);
    return signatures.map((signature) => annotations[distinct.indexOf(signature)]);
  });
}

/** Reads a GTF, GFF3, SAF or BED file or pipe, plain or gzipped, or an index of one. */
export async function readAnnotation(
  file: string,
  options: FeatureSelection & AnnotationReadOptions = {},
): Promise<Annotation> {
  options = checkDeclaredOptions(options, { ...SELECTION_OPTIONS, ...READ_OPTIONS });
  const [annotation] = await readAnnotations(file, [options], options);
  return annotation;
}
