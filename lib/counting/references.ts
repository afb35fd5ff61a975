import { type Alias, readAliases } from '../annotation/aliases.js';
import type { Annotation } from '../annotation/annotation.js';
import { exonBins } from '../annotation/exon-bins.js';
import type { AnnotationReadOptions } from '../annotation/options.js';
import { readAnnotations } from '../annotation/read-annotation.js';
import type { Warning } from '../errors.js';
import { type CheckedInput, checkInput } from '../io/paths.js';
import type { CountingOptions } from './options.js';

/** What a counting reads besides the alignments. */
export interface Reference {
  readonly annotation: Annotation;
  /** Those of -A. */
  readonly aliases: readonly Alias[];
  /** About the file of aliases. */
  readonly warnings: readonly Warning[];
}

const NO_ALIASES: Omit<Reference, 'annotation'> = { aliases: [], warnings: [] };

/** The user's come last, and so overrule the annotation's own. */
export function allAliases({ annotation, aliases }: Reference): Alias[] {
  return [...(annotation.contigAliases ?? []), ...aliases];
}

export function checkReferencePaths(countings: readonly CountingOptions[]): CheckedInput[] {
  return countings
    .flatMap(({ annotation, aliases, genome, junctions }) => [
      annotation,
      aliases,
      junctions ? genome : undefined,
    ])
    .filter((source) => typeof source === 'string')
    .map(checkInput);
}

/** Reads each file once, however many countings use it, since it may be large or a pipe. */
export async function readReferences(
  countings: readonly CountingOptions[],
  reading: AnnotationReadOptions,
): Promise<Reference[]> {
  const annotations = new Map<CountingOptions, Annotation>();
  const aliasFiles = new Map<string | undefined, typeof NO_ALIASES>([[undefined, NO_ALIASES]]);
  for (const counting of countings) {
    const { annotation, annotationFormat: format, aliases } = counting;
    if (aliases !== undefined && !aliasFiles.has(aliases)) {
      aliasFiles.set(aliases, await readAliases(aliases, reading));
    }
    if (typeof annotation === 'object') annotations.set(counting, annotation);
    if (typeof annotation !== 'string' || annotations.has(counting)) continue;
    const sharing = countings.filter(
      (other) => other.annotation === annotation && other.annotationFormat === format,
    );
    const parsed = await readAnnotations(annotation, sharing, { ...reading, format });
    sharing.forEach((other, at) => annotations.set(other, parsed[at]));
  }
  return countings.map((counting) => {
    const annotation = annotations.get(counting) as Annotation;
    return {
      annotation: counting.exonBins ? exonBins(annotation) : annotation,
      ...(aliasFiles.get(counting.aliases) ?? NO_ALIASES),
    };
  });
}
