import type { Annotation } from '../annotation/annotation.js';
import { geneOrder } from '../annotation/gene-order.js';
import { encodeCell } from '../io/table/cell-text.js';
import { MAX_NUMBER_BYTES } from '../io/table/number-bytes.js';
import { CountTableBuffer, writeCount } from './count-table-bytes.js';

export interface CountTable {
  readonly annotation: Annotation;
  /** Whether the rows are the genes, in the order of their IDs, or the features, in file order. */
  readonly level: 'gene' | 'feature';
  readonly lengths: Float64Array;
  readonly columnNames: readonly string[];
  /** Column-major: `counts[column * rows + row]`. */
  readonly counts: Float64Array;
}

const TAB = 0x09;
const LF = 0x0a;
const SEMICOLON = 0x3b;
const STRAND_SIGNS = ['+', '-', '.'];
const FIXED_TITLES = ['Geneid', 'Chr', 'Start', 'End', 'Strand', 'Length'];
/** A row can list a million features when they are grouped by biotype, so it is written in steps. */
const FEATURES_PER_STEP = 4096;

/** A column of text: its distinct values, and which of them each feature has. */
interface TextColumn {
  readonly values: readonly string[];
  readonly valueOfFeature: ArrayLike<number>;
}

/**
 * Writes the next part of a gene's cell, with a semicolon after each item. The gene's features are
 * `first` up to `end` in the order of genes, of which those before `from` are written already.
 * Returns how far it got.
 */
type CellWriter = (first: number, from: number, end: number) => number;

export function asCell(text: string): string {
  return encodeCell(text, '\t');
}

/** The column of contigs, then those of the extra attributes. */
function textColumnsOf({ contigNames, features, extraAttributes }: Annotation): TextColumn[] {
  return [
    { values: contigNames, valueOfFeature: features.contig },
    ...extraAttributes.map(({ values, valueOfFeature }) => ({
      values: values.map((value) => value ?? 'NA'),
      valueOfFeature,
    })),
  ];
}

function addCounts(out: CountTableBuffer, { counts, lengths }: CountTable, row: number): void {
  const rows = lengths.length;
  out.reserve((counts.length / rows) * MAX_NUMBER_BYTES);
  const { bytes } = out;
  let at = out.length;
  for (let cell = row; cell < counts.length; cell += rows) {
    at = writeCount(bytes, at, counts[cell]);
    bytes[at++] = TAB;
  }
  out.length = at;
  out.endWith(LF);
}

/** Adds the rows from `row` on until the buffer is full, and returns the next row. */
function addFeatureRows(
  out: CountTableBuffer,
  table: CountTable,
  texts: readonly TextColumn[],
  row: number,
): number {
  const { lengths } = table;
  const { start, end, strand } = table.annotation.features;
  const addText = ({ values, valueOfFeature }: TextColumn): void => {
    out.addText(values[valueOfFeature[row]], TAB);
  };
  const [genes, contigs, ...extras] = texts;
  for (; row < lengths.length && !out.isFull; row++) {
    addText(genes);
    addText(contigs);
    out.addInteger(start[row], TAB);
    out.addInteger(end[row], TAB);
    out.addText(STRAND_SIGNS[strand[row]], TAB);
    out.addInteger(lengths[row], TAB);
    extras.forEach(addText);
    addCounts(out, table, row);
  }
  return row;
}

function* featureRows(out: CountTableBuffer, table: CountTable): Iterable<Uint8Array> {
  const { annotation } = table;
  const genes = { values: annotation.geneIds, valueOfFeature: annotation.features.gene };
  const texts = [genes, ...textColumnsOf(annotation)].map((column) => ({
    ...column,
    values: column.values.map(asCell),
  }));
  for (let row = 0; row < table.lengths.length;) {
    row = addFeatureRows(out, table, texts, row);
    yield out.take();
  }
}

function numberList(out: CountTableBuffer, order: Uint32Array, numbers: Float64Array): CellWriter {
  return (_, from, end) => {
    const to = Math.min(end, from + FEATURES_PER_STEP);
    for (let at = from; at < to; at++) out.addInteger(numbers[order[at]], SEMICOLON);
    return to;
  };
}

function plainList(
  out: CountTableBuffer,
  order: Uint32Array,
  { values, valueOfFeature }: TextColumn,
): CellWriter {
  return (_, from, end) => {
    const to = Math.min(end, from + FEATURES_PER_STEP);
    for (let at = from; at < to; at++) out.addText(values[valueOfFeature[order[at]]], SEMICOLON);
    return to;
  };
}

/** With `once`, a value that all of a gene's features share is printed only once. */
function textList(
  out: CountTableBuffer,
  order: Uint32Array,
  column: TextColumn,
  once: boolean,
): CellWriter {
  const textOf = (feature: number): string => column.values[column.valueOfFeature[feature]];
  const inSteps = plainList(out, order, column);
  // Quotes and apostrophes apply to a whole cell, so a column that may need them has no steps.
  const isPlain = column.values.every((value) => asCell(`${value};`) === `${value};`);
  return (first, from, end) => {
    const text = textOf(order[first]);
    if (
      once &&
      from === first &&
      order.subarray(first, end).every((other) => textOf(other) === text)
    ) {
      out.addText(asCell(text), SEMICOLON);
    } else if (isPlain) {
      return inSteps(first, from, end);
    } else {
      out.addText(asCell(Array.from(order.subarray(first, end), textOf).join(';')), SEMICOLON);
    }
    return end;
  };
}

function* geneRows(out: CountTableBuffer, table: CountTable): Iterable<Uint8Array> {
  const { annotation, lengths } = table;
  const { geneIds, features } = annotation;
  const { order, offsets } = geneOrder(annotation);
  const [contigs, ...extras] = textColumnsOf(annotation);
  let gene = 0;
  const cells: CellWriter[] = [
    textList(out, order, contigs, false),
    numberList(out, order, features.start),
    numberList(out, order, features.end),
    plainList(out, order, { values: STRAND_SIGNS, valueOfFeature: features.strand }),
    (_first, _from, end) => {
      out.addInteger(lengths[gene], SEMICOLON);
      return end;
    },
    ...extras.map((column) => textList(out, order, column, true)),
  ];
  for (; gene < geneIds.length; gene++) {
    const [first, end] = [offsets[gene], offsets[gene + 1]];
    out.addText(asCell(geneIds[gene]), TAB);
    for (const continueCell of cells) {
      for (let from = first; from < end; from = continueCell(first, from, end)) {
        if (out.isFull) yield out.take();
      }
      out.endWith(TAB);
    }
    addCounts(out, table, gene);
  }
}

/**
 * All that featureCounts writes below its first comment line. The chunks share one buffer, so
 * consume each before asking for the next.
 */
export function* countTableChunks(table: CountTable): Iterable<Uint8Array> {
  const out = new CountTableBuffer();
  const extraTitles = table.annotation.extraAttributes.map((attribute) => attribute.name);
  out.addText([...FIXED_TITLES, ...extraTitles, ...table.columnNames].map(asCell).join('\t'), LF);
  yield* table.level === 'gene' ? geneRows(out, table) : featureRows(out, table);
  yield out.take();
}
