import { type Alias, readAliases } from '../annotation/aliases.js';
import type { Annotation } from '../annotation/annotation.js';
import { exonBins } from '../annotation/exon-bins.js';
import type { AnnotationReadOptions } from '../annotation/options.js';
import { readAnnotations } from '../annotation/read-annotation.js';
import type { Warning } from '../errors.js';
import { type CheckedInput, checkInput } from '../io/paths.js';
import type * as Barcodes from './molecules/barcode-list.js';
import { hasCells } from './molecules/options.js';
import type { CountingOptions } from './options.js';

/** What a counting reads besides the alignments. */
export interface Reference {
  readonly annotation: Annotation;
  /** Those of -A. */
  readonly aliases: readonly Alias[];
  /** About the file of aliases. */
  readonly warnings: readonly Warning[];
  readonly barcodes?: Barcodes.BarcodeList;
}

const NO_ALIASES: Omit<Reference, 'annotation'> = { aliases: [], warnings: [] };

/** The user's come last, and so overrule the annotation's own. */
export function allAliases({ annotation, aliases }: Reference): Alias[] {
  return [...(annotation.contigAliases ?? []), ...aliases];
}

export function checkReferencePaths(countings: readonly CountingOptions[]): CheckedInput[] {
  return countings
    .flatMap(({ annotation, aliases, barcodes, genome, junctions }) => [
      annotation,
      aliases,
      barcodes,
      junctions ? genome : undefined,
    ])
    .filter((source) => typeof source === 'string')
    .map(checkInput);
}

function readBarcodes(
  ...given: Parameters<typeof Barcodes.readBarcodeList>
): Promise<Barcodes.BarcodeList> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- keeps start-up short
  return (require('./molecules/barcode-list.js') as typeof Barcodes).readBarcodeList(...given);
}

/** Reads each file once, however many countings use it, since it may be large or a pipe. */
export async function readReferences(
  countings: readonly CountingOptions[],
  reading: AnnotationReadOptions,
): Promise<Reference[]> {
  const annotations = new Map<CountingOptions, Annotation>();
  const aliasFiles = new Map<string | undefined, typeof NO_ALIASES>([[undefined, NO_ALIASES]]);
  const lists = new Map<string, Barcodes.BarcodeList>();
  const listKey = ({ barcodes, barcodesRoles }: CountingOptions): string =>
    JSON.stringify([barcodes, barcodesRoles]);
  for (const counting of countings) {
    const { annotation, annotationFormat: format, aliases, barcodes } = counting;
    if (barcodes !== undefined && !lists.has(listKey(counting))) {
      lists.set(listKey(counting), await readBarcodes(barcodes, counting.barcodesRoles, reading));
    }
    if (aliases !== undefined && !aliasFiles.has(aliases)) {
      aliasFiles.set(aliases, await readAliases(aliases, reading));
    }
    if (typeof annotation === 'object') annotations.set(counting, annotation);
    if (typeof annotation !== 'string' || annotations.has(counting)) continue;
    const sharing = countings.filter(
      (other) => other.annotation === annotation && other.annotationFormat === format,
    );
    // A matrix of cells is written with the names of its genes.
    const wishes = sharing.map((each) =>
      hasCells(each) ? { ...each, describesGenes: true } : each,
    );
    const parsed = await readAnnotations(annotation, wishes, { ...reading, format });
    sharing.forEach((other, at) => annotations.set(other, parsed[at]));
  }
  return countings.map((counting) => {
    const annotation = annotations.get(counting) as Annotation;
    return {
      annotation: counting.exonBins ? exonBins(annotation) : annotation,
      ...(aliasFiles.get(counting.aliases) ?? NO_ALIASES),
      barcodes: lists.get(listKey(counting)),
    };
  });
}
