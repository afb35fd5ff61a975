import { TallyseqError } from '../../errors.js';
import type { Input } from '../../io/text-file.js';
import type { Annotation } from '../annotation.js';
import type { AnnotationReadOptions, FeatureSelection } from '../options.js';
import { withAnnotationFile } from '../read-annotation.js';
import type { Lookups } from '../scan-plan.js';
import { isIndex } from './container.js';
import { parseToIndex } from './index-annotation.js';
import { readIndex } from './read-index.js';

/**
 * Reads `file` by way of the index `kept`, which is made if it is missing or damaged. The caller
 * gives another name whenever the file or the options change.
 */
export async function readWithKeptIndex(
  file: string,
  kept: string,
  wish: FeatureSelection & Lookups,
  options: AnnotationReadOptions,
): Promise<Annotation[]> {
  const read = (input: Input): Promise<Annotation[]> => readIndex(file, input, [wish], options);
  try {
    return await withAnnotationFile(kept, options, read);
  } catch (error) {
    if (!(error instanceof TallyseqError) || options.signal?.aborted) throw error;
    return withAnnotationFile(file, options, async (input) =>
      isIndex(input)
        ? read(input)
        : [await parseToIndex(file, input, kept, { ...wish, ...options })],
    );
  }
}
