import type { Annotation, AttributeColumn } from '../annotation/annotation.js';
import { geneOrder } from '../annotation/gene-order.js';
import { MAX_NUMBER_BYTES, TableBuffer, writeCount, writeInteger } from './count-table-bytes.js';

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
const STRAND_SIGNS = Buffer.from('+-.');
const FIXED_TITLES = ['Geneid', 'Chr', 'Start', 'End', 'Strand', 'Length'];
/** A row can list a million features when they are grouped by biotype, so it is written in steps. */
const FEATURES_PER_STEP = 4096;

/** The columns after the gene's ID. Extra attributes follow from `FirstExtra` on. */
const Column = { Contig: 0, Start: 1, End: 2, Strand: 3, Length: 4, FirstExtra: 5 } as const;

function addCounts(out: TableBuffer, { counts, lengths }: CountTable, row: number): void {
  const rows = lengths.length;
  out.reserve((counts.length / rows) * MAX_NUMBER_BYTES);
  const { view } = out;
  let at = out.length;
  for (let cell = row; cell < counts.length; cell += rows) {
    at = writeCount(view, at, counts[cell]);
    view.setUint8(at++, TAB);
  }
  out.length = at;
  out.endWith(LF);
}

function addInteger(out: TableBuffer, value: number): void {
  out.reserve(MAX_NUMBER_BYTES);
  out.length = writeInteger(out.view, out.length, value) + 1;
  out.endWith(TAB);
}

function attributeText({ values, valueOfFeature }: AttributeColumn, feature: number): string {
  return values[valueOfFeature[feature]] ?? 'NA';
}

/** Writes one row for each feature, stopping whenever the buffer is full. */
class FeatureRows {
  private row = 0;

  constructor(private readonly table: CountTable) {}

  /** Returns whether rows remain. */
  fill(out: TableBuffer): boolean {
    const { annotation, lengths } = this.table;
    const { geneIds, contigNames, extraAttributes } = annotation;
    const { gene, contig, start, end, strand } = annotation.features;
    let { row } = this;
    for (; row < lengths.length && !out.isFull; row++) {
      out.addText(geneIds[gene[row]], TAB);
      out.addText(contigNames[contig[row]], TAB);
      out.reserve(MAX_NUMBER_BYTES * 4);
      const { view } = out;
      let at = writeInteger(view, out.length, start[row]);
      view.setUint8(at++, TAB);
      at = writeInteger(view, at, end[row]);
      view.setUint8(at++, TAB);
      view.setUint8(at++, STRAND_SIGNS[strand[row]]);
      view.setUint8(at++, TAB);
      at = writeInteger(view, at, lengths[row]);
      view.setUint8(at++, TAB);
      out.length = at;
      for (let extra = 0; extra < extraAttributes.length; extra++) {
        out.addText(attributeText(extraAttributes[extra], row), TAB);
      }
      addCounts(out, this.table, row);
    }
    this.row = row;
    return row < lengths.length;
  }
}

/** Writes one row for each gene, stopping whenever the buffer is full, even within a row. */
class GeneRows {
  private readonly order: Uint32Array;
  private readonly offsets: Uint32Array;
  private gene = 0;
  private column: number = Column.Contig;
  /** How many of the gene's features the current cell lists so far. */
  private listed = 0;

  constructor(private readonly table: CountTable) {
    ({ order: this.order, offsets: this.offsets } = geneOrder(table.annotation));
  }

  /** Returns whether rows remain. */
  fill(out: TableBuffer): boolean {
    const { geneIds, extraAttributes } = this.table.annotation;
    while (this.gene < geneIds.length && !out.isFull) {
      if (this.column === Column.Contig && this.listed === 0) out.addText(geneIds[this.gene], TAB);
      if (!this.continueCell(out)) continue;
      out.endWith(TAB);
      this.listed = 0;
      if (++this.column === Column.FirstExtra + extraAttributes.length) {
        addCounts(out, this.table, this.gene++);
        this.column = Column.Contig;
      }
    }
    return this.gene < geneIds.length;
  }

  /** Returns whether the cell is complete. */
  private continueCell(out: TableBuffer): boolean {
    const { features, extraAttributes } = this.table.annotation;
    const geneEnd = this.offsets[this.gene + 1];
    const from = this.offsets[this.gene] + this.listed;
    const to = Math.min(geneEnd, from + FEATURES_PER_STEP);
    switch (this.column) {
      case Column.Contig:
        this.listContigs(out, from, to);
        break;
      case Column.Start:
      case Column.End:
        this.listPositions(
          out,
          this.column === Column.Start ? features.start : features.end,
          from,
          to,
        );
        break;
      case Column.Strand:
        this.listStrands(out, from, to);
        break;
      case Column.Length:
        addInteger(out, this.table.lengths[this.gene]);
        return true;
      default: {
        const attribute = extraAttributes[this.column - Column.FirstExtra];
        if (this.listed === 0 && this.isUniform(attribute, from, geneEnd)) {
          out.addText(attributeText(attribute, this.order[from]), TAB);
          return true;
        }
        for (let at = from; at < to; at++) {
          out.addText(attributeText(attribute, this.order[at]), SEMICOLON);
        }
      }
    }
    this.listed += to - from;
    return to === geneEnd;
  }

  private listContigs(out: TableBuffer, from: number, to: number): void {
    const { order } = this;
    const { contigNames, features } = this.table.annotation;
    for (let at = from; at < to;) {
      const contig = features.contig[order[at]];
      const first = out.length;
      out.addText(contigNames[contig], SEMICOLON);
      const width = out.length - first;
      const runStart = at++;
      while (at < to && features.contig[order[at]] === contig) at++;
      out.repeatLast(width, at - runStart - 1);
    }
  }

  private listPositions(out: TableBuffer, positions: Float64Array, from: number, to: number): void {
    out.reserve((to - from) * MAX_NUMBER_BYTES);
    const { order } = this;
    const { view } = out;
    let { length } = out;
    for (let at = from; at < to; at++) {
      length = writeInteger(view, length, positions[order[at]]);
      view.setUint8(length++, SEMICOLON);
    }
    out.length = length;
  }

  private listStrands(out: TableBuffer, from: number, to: number): void {
    out.reserve((to - from) * 2);
    const { order } = this;
    const { strand } = this.table.annotation.features;
    const { view } = out;
    let { length } = out;
    for (let at = from; at < to; at++, length += 2) {
      view.setUint16(length, (STRAND_SIGNS[strand[order[at]]] << 8) | SEMICOLON);
    }
    out.length = length;
  }

  /** A value that all features share is printed once; a missing one equals a literal `NA`. */
  private isUniform(attribute: AttributeColumn, from: number, to: number): boolean {
    const text = attributeText(attribute, this.order[from]);
    for (let at = from + 1; at < to; at++) {
      if (attributeText(attribute, this.order[at]) !== text) return false;
    }
    return true;
  }
}

/**
 * All that featureCounts writes below its first comment line. The chunks share one buffer, so
 * consume each before asking for the next.
 */
export function* countTableChunks(table: CountTable): Iterable<Uint8Array> {
  const out = new TableBuffer();
  const extraTitles = table.annotation.extraAttributes.map((attribute) => attribute.name);
  out.addText([...FIXED_TITLES, ...extraTitles, ...table.columnNames].join('\t'), LF);
  const rows = table.level === 'gene' ? new GeneRows(table) : new FeatureRows(table);
  while (rows.fill(out)) yield out.take();
  yield out.take();
}

const countBytes = Buffer.alloc(MAX_NUMBER_BYTES);
const countView = new DataView(countBytes.buffer, countBytes.byteOffset);

/** A count as the table shows it: a whole number bare, any other with two decimals. */
export function formatCount(value: number): string {
  return countBytes.toString('latin1', 0, writeCount(countView, 0, value));
}
