// The boundary with native/core/annotation.
import { loadAddon } from '../load-addon.js';
import type { Annotation } from './annotation.js';

/** Names as one string, each followed by a line break. */
export type NameLines = string;

export function toNameLines(names: readonly string[]): NameLines {
  // A percent escape in GFF3 can put a line break in a name, which would shift all later ones.
  return names.map((name) => `${name.replaceAll('\n', ' ')}\n`).join('');
}

export function fromNameLines(lines: NameLines): string[] {
  return lines.split('\n').slice(0, -1);
}

export function nativeAnnotation(annotation: Annotation, withGeneIds: boolean): object {
  const { contig, start, end, strand, gene } = annotation.features;
  const geneCount = annotation.geneIds.length;
  const contigNames = toNameLines(annotation.contigNames);
  const geneIds = toNameLines(withGeneIds ? annotation.geneIds : []);
  return { contig, start, end, strand, gene, geneCount, contigNames, geneIds };
}

/** The places of a found row's fields, which row_finder.hpp explains. */
export const Found = {
  ...{ LineFeed: 0, AttributesStart: 1, ContigEnd: 2, TypeStart: 3, TypeEnd: 4 },
  ...{ OpeningEnd: 5, MayRepeatGeneId: 6, Model: 7 },
} as const;
export const FOUND_FIELDS = 8;

interface AnnotationCalls {
  /** Fills `rows` for as many lines of bytes [from, end) as fit, and returns their number. */
  findRows(text: { bytes: Buffer; from: number; end: number }, rows: Int32Array): number;
  orderGenes(annotation: object): Record<'order' | 'offsets', Uint32Array>;
  preferHugePages(memory: Uint8Array): void;
  readonly crc32: (bytes: Uint8Array, soFar: number) => number;
}

/** `undefined` where the addon does not load. An annotation is then read all the same, if slowly. */
export function annotationCalls(): AnnotationCalls | undefined {
  try {
    return loadAddon() as AnnotationCalls;
  } catch {
    return undefined;
  }
}
