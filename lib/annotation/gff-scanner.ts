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
import { GeneIdShortcut } from './gene-id-shortcut.js';
import { NO_NAME } from './name-table.js';
import { RowLog } from './row-log.js';
import { Key, LEAF_TYPE, type ScanPlan } from './scan-plan.js';
import { isRemark, MAX_SAMPLES, sampleKey, Scanner } from './scanner.js';

const [CONTIG, TYPE, START, END, STRAND, ATTRIBUTES] = [0, 2, 3, 4, 6, 8];
const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const HASH = 0x23;
const ZERO = 0x30;
const FIRST_BYTE_OF_MARK = 0xef;
const MAX_DIGITS = 15;
const RECENT_TYPES = 64;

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

/** The place of the first tab or line feed from `at` on. */
function columnEnd(bytes: Buffer, at: number): number {
  while (bytes[at] > LF) at++;
  return at;
}

/** Reads GTF and GFF3. */
export class GffScanner extends Scanner {
  private readonly attributes: AttributeReader;
  private readonly shortcut = new GeneIdShortcut();
  private readonly types = new Map<number, FeatureType>();
  private readonly groupKeys: readonly number[];
  private readonly isGff3: boolean;
  /** A direct-mapped cache in front of `types`. */
  private readonly recentTypes: FeatureType[];
  /** How many bytes lay between the type and the attributes in the last row. */
  private lastMiddleWidth = 0;

  constructor(plan: ScanPlan) {
    super(plan);
    this.attributes = new AttributeReader(plan.keys, this.names);
    this.groupKeys = plan.groupKeys.map((key) => plan.keys.indexOf(key));
    this.isGff3 = plan.format === 'GFF3';
    this.recentTypes = new Array<FeatureType>(RECENT_TYPES).fill(this.typeNamed(NO_NAME));
  }

  protected override scanChunk({ bytes, end }: LineChunk): void {
    this.shortcut.useBuffer(bytes);
    for (let start = 0; start < end; this.line++) {
      const next = this.scanUsualRow(bytes, start);
      start = next < 0 ? this.scanLineAt(bytes, start) : next;
    }
  }

  /**
   * The hot path: reads a row of nine filled columns, and returns where the next line starts.
   * It returns -1, having logged nothing, for any other line.
   */
  private scanUsualRow(bytes: Buffer, lineStart: number): number {
    const first = bytes[lineStart];
    if (first <= HASH || first === FIRST_BYTE_OF_MARK) return -1;
    const contigEnd = columnEnd(bytes, lineStart);
    if (bytes[contigEnd] !== TAB || bytes[contigEnd - 1] === SPACE) return -1;
    const sourceEnd = columnEnd(bytes, contigEnd + 1);
    if (bytes[sourceEnd] !== TAB) return -1;
    const typeEnd = columnEnd(bytes, sourceEnd + 1);
    if (bytes[typeEnd] !== TAB || bytes[sourceEnd + 1] <= HASH) return -1;

    const lineFeed = bytes.indexOf(LF, typeEnd);
    const type = this.typeAt(bytes, sourceEnd + 1, typeEnd);
    const { shortcut } = this;
    // All that matters of an unselected row is its gene, which is mostly where the last one's was.
    if (!type.isReadWhole && shortcut.startsWithPrefix(typeEnd + this.lastMiddleWidth, lineFeed)) {
      type.rowCount++;
      return lineFeed + 1;
    }

    let at = typeEnd + 1;
    let start = 0;
    for (let digit; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) start = start * 10 + digit;
    if (bytes[at] !== TAB || start === 0) return -1;
    const endStart = ++at;
    let end = 0;
    for (let digit; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) end = end * 10 + digit;
    if (bytes[at] !== TAB || end < start || at - endStart > MAX_DIGITS) return -1;

    at = columnEnd(bytes, at + 1);
    const strandByte = bytes[at + 1];
    if (bytes[at] !== TAB || strandByte <= SPACE || bytes[at + 2] !== TAB) return -1;
    if (bytes[at + 3] <= SPACE || bytes[at + 4] !== TAB) return -1;
    const attributesStart = at + 5;
    if (bytes[attributesStart] <= HASH && bytes[attributesStart] !== SPACE) return -1;

    this.lastMiddleWidth = attributesStart - typeEnd;
    const lineEnd = lineFeed - Number(bytes[lineFeed - 1] === CR);
    if (bytes[lineEnd - 1] === CR) return -1;
    type.rowCount++;
    if (type.isSelected) this.readUsualValues(type, bytes, attributesStart, lineEnd);
    else if (!this.readOtherValues(type, bytes, attributesStart, lineEnd)) return lineFeed + 1;
    const contig = this.contigAt(bytes, lineStart, contigEnd);
    const log = type.isSelected ? this.rows : this.logOfOther(type);
    log.add(this.line, contig, type.name, start, end, STRAND_OF_BYTE[strandByte], this.values);
    return lineFeed + 1;
  }

  /** After a gene or a transcript of GFF3, the same Parent may mean another row, since IDs can repeat. */
  private logOfOther(type: FeatureType): RowLog {
    if (this.isGff3 && type.text !== 'CDS') {
      this.rows.endRun();
      this.otherRows.endRun();
    }
    return this.otherRows;
  }

  /** Returns whether a row that is not selected says anything new. */
  private readOtherValues(type: FeatureType, bytes: Buffer, start: number, end: number): boolean {
    const { shortcut } = this;
    if (type.isLeaf || (!type.isReadWhole && shortcut.startsWithPrefix(start, end))) return false;
    if (!this.isGff3 && !type.isReadWhole && shortcut.learnPrefix(bytes, start, end, this.names)) {
      this.values[Key.GeneId] = shortcut.gene;
    } else {
      this.readValues(type, bytes, start, end);
    }
    return true;
  }

  private readUsualValues(type: FeatureType, bytes: Buffer, start: number, end: number): void {
    const { shortcut, values } = this;
    const prefixSuffices =
      values.length === 1 &&
      (shortcut.startsWithPrefix(start, end) ||
        shortcut.learnPrefix(bytes, start, end, this.names)) &&
      !shortcut.mentionsKey(start + shortcut.prefixLength, end);
    if (prefixSuffices) values[Key.GeneId] = shortcut.gene;
    else this.readValues(type, bytes, start, end);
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

    this.shortcut.prefixLength = 0;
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
