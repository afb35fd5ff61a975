import type { ErrorCode } from '../errors.js';
import { copyChunk, type LineChunk, LineError } from '../io/line-chunks.js';
import { type EncodingDoubt, toUtf8 } from '../io/text-encoding.js';
import { decodeLine } from '../io/text-lines.js';
import { excerpt } from '../wording.js';
import { NameTable, NO_NAME } from './name-table.js';
import { type RowBlock, RowLog } from './row-log.js';
import type { ScanPlan } from './scan-plan.js';

/** What a run of consecutive lines holds. Line numbers count from its own first line. */
export interface Piece {
  lineCount: number;
  /** The rows of the planned feature types. */
  rows: RowBlock[];
  /** Those of the other rows that name a gene or may be a Parent. */
  otherRows: RowBlock[];
  rowsOfType: Map<string, number>;
  /** The attribute columns of some rows that lack a grouping attribute, by {@link sampleKey}. */
  samples: Map<string, string[]>;
  /** Lines that are neither rows nor comments. */
  ignored: { count: number; firstLine: number; firstText: string };
  /** The file's last line, if it has no line break. */
  unterminatedLine?: string;
  encodingDoubt?: EncodingDoubt;
  /** The fault on line `lineCount + 1`, which ended the piece. */
  failure?: { code: ErrorCode; message: string };
}

export const MAX_SAMPLES = 100;

export function sampleKey(featureType: string, attribute: string): string {
  return `${featureType}\t${attribute}`;
}

export function emptyPiece(): Piece {
  return {
    lineCount: 0,
    rows: [],
    otherRows: [],
    rowsOfType: new Map(),
    samples: new Map(),
    ignored: { count: 0, firstLine: 0, firstText: '' },
  };
}

/** Keeps the first doubt, but garbled text before a guess. `doubt` counts from line `offset + 1`. */
export function addDoubt(piece: Piece, doubt: EncodingDoubt | undefined, offset: number): void {
  const known = piece.encodingDoubt;
  if (!doubt || (known && (known.isGarbled || !doubt.isGarbled))) return;
  piece.encodingDoubt = { ...doubt, line: doubt.line + offset };
}

const LF = 0x0a;
const CR = 0x0d;
const HASH = 0x23;

/** Comments, UCSC's display settings, a spreadsheet's delimiter hint, and rows of empty cells. */
export function isRemark(line: string): boolean {
  return /^\s*"?#|^(track|browser)( |$)(?!.*\t\d+\t)|^sep=.$/.test(line) || !/[^\s,;"]/.test(line);
}

/** Turns lines into rows of numbers. One scanner reads any number of pieces, one at a time. */
export abstract class Scanner {
  readonly names = new NameTable();
  protected readonly rows: RowLog;
  protected readonly otherRows: RowLog;
  /** The current row's value of each planned attribute. */
  protected readonly values: Uint32Array;
  protected piece = emptyPiece();
  /** The number of the line being read. */
  protected line = 1;
  /** The latest that {@link contigAt} found. */
  protected contig = NO_NAME;

  constructor(protected readonly plan: ScanPlan) {
    this.rows = new RowLog(plan.keys.length);
    this.otherRows = new RowLog(plan.keys.length);
    this.values = new Uint32Array(plan.keys.length);
  }

  async scan(chunks: AsyncIterable<LineChunk>): Promise<Piece> {
    const piece = (this.piece = emptyPiece());
    this.line = 1;
    try {
      for await (const chunk of chunks) {
        if (chunk.unterminated) piece.unterminatedLine = decodeLine(chunk.bytes, 0, chunk.end - 1);
        // Shows V8 a change of contig early: a first one after it has optimised costs a recompile.
        this.contig = NO_NAME;
        const stored = chunk.bytes.subarray(0, chunk.end);
        const { bytes, doubt } = toUtf8(stored, this.plan.encoding);
        addDoubt(piece, doubt, this.line - 1);
        this.scanChunk(
          bytes === stored ? chunk : copyChunk({ ...chunk, bytes, end: bytes.length }),
        );
      }
      piece.rows = this.rows.take();
      piece.otherRows = this.otherRows.take();
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      piece.failure = { code: error.code, message: error.message };
    }
    piece.lineCount = this.line - 1;
    this.finishPiece?.();
    return piece;
  }

  protected finishPiece?(): void;

  /** Reads the line in bytes [start, end), which is no # comment and has no line end or BOM. */
  protected abstract scanLine(bytes: Buffer, start: number, end: number): void;

  protected scanChunk({ bytes, end }: LineChunk): void {
    for (let start = 0; start < end; this.line++) start = this.scanLineAt(bytes, start);
  }

  /** Reads the line that starts at `start`, and returns where the next one starts. */
  protected scanLineAt(bytes: Buffer, start: number): number {
    const lineFeed = bytes.indexOf(LF, start);
    let end = lineFeed;
    while (end > start && bytes[end - 1] === CR) end--;
    const hasMark = bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf;
    const first = hasMark ? start + 3 : start;
    if (first < end && bytes[first] !== HASH) this.scanLine(bytes, first, end);
    return lineFeed + 1;
  }

  protected contigAt(bytes: Buffer, start: number, end: number): number {
    if (!this.names.equals(this.contig, bytes, start, end)) {
      this.contig = this.names.add(bytes, start, end);
    }
    return this.contig;
  }

  protected contigNamed(text: string): number {
    // No contig name in a read file starts or ends with a space.
    const contig = this.names.addText(text.trim());
    if (contig !== NO_NAME) return contig;
    throw new LineError('INPUT_INVALID', 'the contig name is empty. Fill it in or remove the row.');
  }

  /** Passes over a line that is not a row, such as a title. */
  protected ignoreLine(text: string): void {
    const { ignored } = this.piece;
    if (ignored.count++ > 0) return;
    ignored.firstLine = this.line;
    ignored.firstText = excerpt(text);
  }

  protected incompleteRow(text: string): LineError {
    const problem = `${excerpt(text)} is not a complete ${this.plan.format} row`;
    return new LineError('INPUT_INVALID', `${problem}. Complete or remove it, or check -F.`);
  }
}
