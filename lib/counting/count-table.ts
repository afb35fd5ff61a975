// Says what each column of featureCounts' table holds. The addon turns that into bytes.
import type { Annotation } from '../annotation/annotation.js';
import { geneOrder, type GeneOrder } from '../annotation/gene-order.js';
import { encodeCell } from '../io/table/cell-text.js';
import { addon } from './native.js';

export interface CountTable {
  readonly annotation: Annotation;
  /** Whether the rows are the genes, in the order of their IDs, or the features, in file order. */
  readonly level: 'gene' | 'feature';
  readonly lengths: Float64Array;
  readonly columnNames: readonly string[];
  /** Column-major: `counts[column * rows + row]`. */
  readonly counts: Float64Array;
}

const STRAND_SIGNS = ['+', '-', '.'];
const FIXED_TITLES = ['Geneid', 'Chr', 'Start', 'End', 'Strand', 'Length'];
const CHUNK_BYTES = 1 << 18;
/** The addon reads a little past a short text. */
const PADDING = '\0'.repeat(16);
/** Text without any of these is the same in a cell, and in a list. */
const MAY_NEED_ENCODING = /["\t\r\n]|(^|\0)[\s'=+\-@]/;

export function asCell(text: string): string {
  return encodeCell(text, '\t');
}

function arePlain(values: readonly string[]): boolean {
  return !MAY_NEED_ENCODING.test(values.join('\0'));
}

/** `choices` says which of the values each feature has. Without them, each row has its own. */
function texts(values: readonly string[], choices?: Uint8Array | Uint32Array): object {
  const joined = values.join('') + PADDING;
  const bytes = Buffer.from(joined);
  const isAscii = bytes.length === joined.length;
  const bounds = new Uint32Array(values.length + 1);
  for (let at = 0; at < values.length; at++) {
    bounds[at + 1] = bounds[at] + (isAscii ? values[at].length : Buffer.byteLength(values[at]));
  }
  return { texts: bytes, bounds, choices };
}

function cells(values: readonly string[], choices?: Uint32Array): object {
  return texts(arePlain(values) ? values : values.map(asCell), choices);
}

/** A text for each feature. With `once`, one that all of a gene's features share stands once. */
function featureTexts(
  values: readonly string[],
  valueOfFeature: Uint32Array,
  genes: GeneOrder | undefined,
  once: boolean,
): object {
  if (!genes) return cells(values, valueOfFeature);
  if (arePlain(values)) return { shape: 'list', once, ...texts(values, valueOfFeature) };
  // Quotes and apostrophes apply to a whole cell, so a list that may need them is joined here.
  const { order, offsets } = genes;
  return cells(
    Array.from(offsets.subarray(1), (end, gene) => {
      const list = Array.from(
        order.subarray(offsets[gene], end),
        (at) => values[valueOfFeature[at]],
      );
      return once && list.every((text) => text === list[0]) ? list[0] : list.join(';');
    }),
  );
}

function columnsOf({ annotation, lengths, counts }: CountTable, genes?: GeneOrder): object[] {
  const { geneIds, contigNames, features, extraAttributes } = annotation;
  const shape = genes ? 'list' : 'one';
  return [
    cells(geneIds, genes ? undefined : features.gene),
    featureTexts(contigNames, features.contig, genes, false),
    { shape, numbers: features.start },
    { shape, numbers: features.end },
    { shape, ...texts(STRAND_SIGNS, features.strand) },
    { numbers: lengths },
    ...extraAttributes.map(({ values, valueOfFeature }) =>
      featureTexts(
        values.map((value) => value ?? 'NA'),
        valueOfFeature,
        genes,
        true,
      ),
    ),
    { shape: 'several', numbers: counts },
  ];
}

/**
 * All that featureCounts writes below its first comment line. The chunks share one buffer, so
 * consume each before asking for the next.
 */
export function* countTableChunks(table: CountTable): Iterable<Uint8Array> {
  const { annotation, level, lengths, columnNames } = table;
  const extraTitles = annotation.extraAttributes.map((attribute) => attribute.name);
  yield Buffer.from(
    `${[...FIXED_TITLES, ...extraTitles, ...columnNames].map(asCell).join('\t')}\n`,
  );

  const genes = level === 'gene' ? geneOrder(annotation) : undefined;
  const request = { ...genes, columns: columnsOf(table, genes), rows: lengths.length };
  let out = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  for (let place = { size: 0, row: 0 }; place.row < request.rows;) {
    place = addon().writeTableRows({ ...request, ...place }, out);
    if (place.size > 0) yield out.subarray(0, place.size);
    else out = Buffer.allocUnsafeSlow(out.length * 2);
  }
}
