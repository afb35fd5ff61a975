import { type LineChunk, LineError } from '../io/line-chunks.js';
import { splitDelimited } from '../io/text-lines.js';
import { AttributeReader } from './attributes.js';
import {
  parsePosition,
  parseStrand,
  requirePosition,
  startAfterEnd,
  STRAND_OF_BYTE,
} from './columns.js';
import { MALFORMED_NAME, NO_NAME } from './name-table.js';
import { annotationCalls, Found, FOUND_FIELDS } from './native.js';
import { RowLog } from './row-log.js';
import { Key, LEAF_TYPE, type ScanPlan } from './scan-plan.js';
import { isRemark, MAX_SAMPLES, sampleKey, Scanner } from './scanner.js';

const [CONTIG, TYPE, START, END, STRAND, ATTRIBUTES] = [0, 2, 3, 4, 6, 8];
const TAB = 0x09;
const CR = 0x0d;
const SPACE = 0x20;
const HASH = 0x23;
const ZERO = 0x30;
const FIRST_BYTE_OF_MARK = 0xef;
const MAX_DIGITS = 15;
const RECENT_TYPES = 64;
const ROWS_PER_CALL = 1024;
const UNREAD = -1;
/** The bytes from the strand to the attributes. */
const STRAND_TO_END = '+\t.\t'.length;

/** Told line by line, as rows may follow the sequences when GFF3 files have been concatenated. */
export function isSequenceLine(line: string): boolean {
  return /^(>[^\t]*|[A-Za-z*-]+\s*)$/.test(line);
}

interface FeatureType {
  readonly text: string;
  readonly name: number;
  readonly isSelected: boolean;
  /** Whether nothing needs the `ID` of such a row, provided that it has a Parent. */
  readonly isLeaf: boolean;
  /** Whether all its attributes are needed, even if it is not selected. */
  readonly isReadWhole: boolean;
  /** In the current piece. */
  rowCount: number;
  /** In the current piece, for each grouping attribute. */
  samples: string[][];
}

/** Splits a GFF line in any form: quoted by a spreadsheet, with runs of tabs, or with spaces. */
export function splitGff(line: string): string[] {
  const fits = (fields: string[]): boolean =>
    fields.length > ATTRIBUTES &&
    fields[ATTRIBUTES] !== '' &&
    parsePosition(fields[START]) >= 0 &&
    parsePosition(fields[END]) >= 0;
  const byTabs = splitDelimited(line, '\t');
  if (fits(byTabs)) return byTabs;
  const filled = byTabs.filter((field) => field !== '');
  if (fits(filled)) return filled;
  const words = line.trim().split(/\s+/);
  const bySpaces = [...words.slice(0, ATTRIBUTES), words.slice(ATTRIBUTES).join(' ')];
  return byTabs.length < ATTRIBUTES && fits(bySpaces) ? bySpaces : byTabs;
}

/** Reads GTF and GFF3. */
export class GffScanner extends Scanner {
  private readonly attributes: AttributeReader;
  private readonly addon = annotationCalls();
  private readonly found = new Int32Array(ROWS_PER_CALL * FOUND_FIELDS);
  private readonly types = new Map<number, FeatureType>();
  private readonly groupKeys: readonly number[];
  private readonly isGff3: boolean;
  /** A direct-mapped cache in front of `types`. */
  private readonly recentTypes: FeatureType[];
  /** Of the found rows that were usual, and so can serve as models. */
  private readonly typesOfRows = new Array<FeatureType | undefined>(ROWS_PER_CALL).fill(undefined);
  /** The first row of the current group, how its attributes open, and the gene_id given there. */
  private groupRow = 0;
  private openingStart = 0;
  private openingEnd = 0;
  private openingGene = UNREAD;
  /** What {@link readPositions} read. */
  private readonly positions = new Float64Array(2);

  constructor(plan: ScanPlan) {
    super(plan);
    this.attributes = new AttributeReader(plan.keys, this.names);
    this.groupKeys = plan.groupKeys.map((key) => plan.keys.indexOf(key));
    this.isGff3 = plan.format === 'GFF3';
    this.recentTypes = new Array<FeatureType>(RECENT_TYPES).fill(this.typeNamed(NO_NAME));
  }

  protected override scanChunk(chunk: LineChunk): void {
    const { addon, found } = this;
    const { bytes, end } = chunk;
    if (!addon) super.scanChunk(chunk);
    for (let from = 0; addon && from < end;) {
      from = this.scanFoundRows(bytes, from, addon.findRows({ bytes, from, end }, found));
    }
  }

  /** Returns where the next line starts. */
  private scanFoundRows(bytes: Buffer, lineStart: number, count: number): number {
    const { found } = this;
    for (let row = 0; row < count; row++, this.line++) {
      const fields = row * FOUND_FIELDS;
      const type =
        this.scanRepeatedRow(bytes, fields) ?? this.scanUsualRow(bytes, lineStart, fields);
      if (!type) this.scanLineAt(bytes, lineStart);
      this.typesOfRows[row] = type;
      lineStart = found[fields + Found.LineFeed] + 1;
    }
    return lineStart;
  }

  /**
   * The hot path: a row that is like an earlier one of its gene, but for its positions. It is kept
   * small, since V8 runs a function slowly for as long as it takes to optimise it.
   */
  private scanRepeatedRow(bytes: Buffer, fields: number): FeatureType | undefined {
    const { found, values, positions, openingGene } = this;
    const model = found[fields + Found.Model];
    if (model < 0 || found[fields + Found.OpeningEnd] > 0) return undefined;
    const type = this.typesOfRows[model];
    if (!type || openingGene <= MALFORMED_NAME) return undefined;
    if (type.isReadWhole) {
      if (model < this.groupRow || !this.needsOnlyGene(fields)) return undefined;
      if (!this.readPositions(bytes, fields)) return undefined;
      const strand = STRAND_OF_BYTE[bytes[found[fields + Found.AttributesStart] - STRAND_TO_END]];
      values[Key.GeneId] = openingGene;
      this.rows.add(this.line, this.contig, type.name, positions[0], positions[1], strand, values);
    }
    type.rowCount++;
    return type;
  }

  /** Reads a row of nine filled columns and returns its type. It logs nothing of any other line. */
  private scanUsualRow(bytes: Buffer, lineStart: number, fields: number): FeatureType | undefined {
    const { found, values, positions } = this;
    const attributesStart = found[fields + Found.AttributesStart];
    if (attributesStart === 0) return undefined;
    if (found[fields + Found.OpeningEnd] > 0) {
      this.groupRow = fields / FOUND_FIELDS;
      this.openingStart = attributesStart;
      this.openingEnd = found[fields + Found.OpeningEnd];
      this.openingGene = UNREAD;
    }
    const first = bytes[lineStart];
    const contigEnd = found[fields + Found.ContigEnd];
    const typeStart = found[fields + Found.TypeStart];
    if (first <= HASH || first === FIRST_BYTE_OF_MARK) return undefined;
    if (bytes[contigEnd - 1] <= SPACE || bytes[typeStart] <= HASH) return undefined;
    const type = this.typeAt(bytes, typeStart, found[fields + Found.TypeEnd]);
    // All that matters of an unselected row is its gene, which an earlier row may have logged.
    if (!type.isReadWhole && this.openingGene > MALFORMED_NAME) {
      type.rowCount++;
      return type;
    }

    const strandByte = bytes[attributesStart - STRAND_TO_END];
    const lineFeed = found[fields + Found.LineFeed];
    const lineEnd = lineFeed - Number(bytes[lineFeed - 1] === CR);
    if (strandByte <= SPACE || bytes[lineEnd - 1] === CR) return undefined;
    if (bytes[attributesStart] <= HASH && bytes[attributesStart] !== SPACE) return undefined;
    if (!this.readPositions(bytes, fields)) return undefined;

    type.rowCount++;
    if (type.isLeaf && !type.isSelected) return type;
    const mayUseOpening = type.isReadWhole ? this.needsOnlyGene(fields) : !this.isGff3;
    if (mayUseOpening && this.geneOfOpening(bytes) > MALFORMED_NAME) {
      values[Key.GeneId] = this.openingGene;
    } else {
      this.readValues(type, bytes, attributesStart, lineEnd);
    }
    const contig = this.contigAt(bytes, lineStart, contigEnd);
    const strand = STRAND_OF_BYTE[strandByte];
    const log = type.isSelected ? this.rows : this.logOfOther(type);
    log.add(this.line, contig, type.name, positions[0], positions[1], strand, values);
    return type;
  }

  private needsOnlyGene(fields: number): boolean {
    return this.values.length === 1 && this.found[fields + Found.MayRepeatGeneId] === 0;
  }

  /** Returns whether the start and the end are plain digits, and in order. */
  private readPositions(bytes: Buffer, fields: number): boolean {
    let at = this.found[fields + Found.TypeEnd] + 1;
    let start = 0;
    for (let digit; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) start = start * 10 + digit;
    if (bytes[at] !== TAB || start === 0) return false;
    const endStart = ++at;
    let end = 0;
    for (let digit; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) end = end * 10 + digit;
    this.positions[0] = start;
    this.positions[1] = end;
    return bytes[at] === TAB && end >= start && at - endStart <= MAX_DIGITS;
  }

  private geneOfOpening(bytes: Buffer): number {
    if (this.openingGene !== UNREAD) return this.openingGene;
    const { attributes, openingStart, openingEnd } = this;
    attributes.read(bytes, openingStart, openingEnd - Number(bytes[openingEnd - 1] === CR));
    return (this.openingGene = attributes.value(bytes, Key.GeneId));
  }

  /** After a gene or a transcript of GFF3, the same Parent may mean another row, since IDs can repeat. */
  private logOfOther(type: FeatureType): RowLog {
    if (this.isGff3 && type.text !== 'CDS') {
      this.rows.endRun();
      this.otherRows.endRun();
    }
    return this.otherRows;
  }

  protected scanLine(bytes: Buffer, lineStart: number, lineEnd: number): void {
    const line = bytes.toString('utf8', lineStart, lineEnd);
    if (isRemark(line) || (this.isGff3 && isSequenceLine(line))) return;

    const fields = splitGff(line);
    if (fields.length < ATTRIBUTES) {
      if (this.plan.featureTypes.includes(fields[TYPE])) throw this.incompleteRow(line);
      this.ignoreLine(line);
      return;
    }
    const type = this.typeNamed(this.names.addText(fields[TYPE]));
    type.rowCount++;
    const column = Buffer.from(fields.at(ATTRIBUTES) ?? '');
    this.readValues(type, column, 0, column.length);
    if (!type.isSelected) {
      // Its place only tells apart rows with one ID, so a wrong one is no fault.
      const [start, end] = [START, END].map((at) => Math.max(1, parsePosition(fields[at]) || 1));
      const contig = this.names.addText(fields[CONTIG].trim());
      if (!type.isLeaf)
        this.logOfOther(type).add(this.line, contig, type.name, start, end, 0, this.values);
      return;
    }
    const start = requirePosition(fields[START], 'start');
    const end = requirePosition(fields[END], 'end');
    if (start > end) throw startAfterEnd(start, end);
    if (start === 0) {
      throw new LineError(
        'INPUT_INVALID',
        `the start is 0, but ${this.plan.format} counts from 1. Add 1 to starts taken from BED.`,
      );
    }
    const contig = this.contigNamed(fields[CONTIG]);
    const strand = parseStrand(fields[STRAND]);
    this.rows.add(this.line, contig, type.name, start, end, strand, this.values);
  }

  protected override finishPiece(): void {
    for (const type of this.types.values()) {
      if (type.rowCount > 0) this.piece.rowsOfType.set(type.text, type.rowCount);
      type.samples.forEach((samples, group) => {
        this.piece.samples.set(sampleKey(type.text, this.plan.groupKeys[group]), samples.splice(0));
      });
      type.rowCount = 0;
    }
  }

  private typeAt(bytes: Buffer, start: number, end: number): FeatureType {
    const slot = (bytes[start] + (end - start) * 7) & (RECENT_TYPES - 1);
    const recent = this.recentTypes[slot];
    if (this.names.equals(recent.name, bytes, start, end)) return recent;
    return (this.recentTypes[slot] = this.typeNamed(this.names.add(bytes, start, end)));
  }

  private typeNamed(name: number): FeatureType {
    return this.types.get(name) ?? this.addType(name);
  }

  private addType(name: number): FeatureType {
    const { featureTypes, groupKeys, reportsId } = this.plan;
    const text = this.names.text(name);
    const isSelected = featureTypes.includes(text);
    const isLeaf =
      this.isGff3 &&
      !reportsId &&
      LEAF_TYPE.test(text) &&
      featureTypes.every((selected) => selected === 'CDS' || LEAF_TYPE.test(selected));
    const samples = isSelected ? groupKeys.map((): string[] => []) : [];
    const isReadWhole = isSelected || (text === 'gene' && this.values.length > 1);
    const type = { text, name, isSelected, isLeaf, isReadWhole, rowCount: 0, samples };
    this.types.set(name, type);
    return type;
  }

  private readValues(type: FeatureType, bytes: Buffer, start: number, end: number): void {
    const { attributes, values } = this;
    attributes.read(bytes, start, end);
    // Most IDs in a GFF3 file are those of exons; keeping them would double the memory.
    const skippedKey = type.isLeaf && attributes.has(Key.Parent) ? Key.Id : -1;
    for (let key = 0; key < values.length; key++) {
      values[key] = key === skippedKey ? NO_NAME : attributes.value(bytes, key);
    }
    for (let group = 0; group < type.samples.length; group++) {
      const samples = type.samples[group];
      if (values[this.groupKeys[group]] === NO_NAME && samples.length < MAX_SAMPLES) {
        samples.push(bytes.toString('utf8', start, Math.min(end, start + 4096)));
      }
    }
  }
}
