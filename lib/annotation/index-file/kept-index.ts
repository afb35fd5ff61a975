import { TallyseqError } from '../../errors.js';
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
  options: FeatureSelection & AnnotationReadOptions,
  lookups: Lookups,
): Promise<Annotation> {
  const wishes = [{ ...options, ...lookups }];
  const [annotation] = await withAnnotationFile(kept, options, (input) =>
    readIndex(file, input, wishes, options),
  ).catch((error: unknown) => {
    if (!(error instanceof TallyseqError) || options.signal?.aborted) throw error;
    return withAnnotationFile(file, options, async (input) =>
      isIndex(input)
        ? readIndex(file, input, wishes, options)
        : [await parseToIndex(file, input, kept, options)],
    );
  });
  return annotation;
}
