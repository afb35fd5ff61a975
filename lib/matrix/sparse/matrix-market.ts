// Reads the entries of a Matrix Market file as a stream, since it may hold billions.
import { invalidInput, TallyseqError, type Warning } from '../../errors.js';
import { noFinalLineBreak } from '../../io/cut-files.js';
import { LineError, lineChunks } from '../../io/line-chunks.js';
import type { TextOptions } from '../../io/text-encoding.js';
import { withInput } from '../../io/text-file.js';
import { decodeLine } from '../../io/text-lines.js';
import { takeTurns } from '../../take-turns.js';
import { excerpt, grouped } from '../../wording.js';

export interface MatrixSize {
  readonly rows: number;
  readonly columns: number;
}

/** The row and the column count from 0. */
export type EntryVisitor = (row: number, column: number, value: number) => void;

const [LF, SPACE, ZERO] = Buffer.from('\n 0');
const BANNER = /^%%?MatrixMarket\s+matrix\s+coordinate\s+(integer|real|double|pattern)\s+general$/i;
const NUMBER = /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function invalidLine(problem: string): LineError {
  return new LineError('INPUT_INVALID', problem);
}

class EntryParser {
  line = 1;
  entries = 0;
  statedEntries: number | undefined;
  private size: MatrixSize = { rows: 0, columns: 0 };
  private visit: EntryVisitor | undefined;
  /** R writes a matrix of ones as a pattern, without them. */
  private isPattern: boolean | undefined;

  constructor(private readonly start: (size: MatrixSize) => EntryVisitor) {}

  /** Three whole numbers between single spaces are read from the bytes, and all else as text. */
  parse(bytes: Buffer, end: number): void {
    for (let at = 0; at < end; this.line++) {
      const start = at;
      let [row, column, value, fields] = [0, 0, 0, 1];
      for (; ; at++) {
        const digit = bytes[at] - ZERO;
        if (digit >= 0 && digit <= 9) {
          value = 10 * value + digit;
        } else if (bytes[at] === SPACE && value > 0) {
          row = column;
          column = value;
          value = 0;
          fields++;
        } else break;
      }
      if (bytes[at] === LF && fields === 3 && value > 0 && this.visit) {
        this.add(row, column, value);
      } else {
        at = bytes.indexOf(LF, at);
        this.parseText(decodeLine(bytes, start, at).trim());
      }
      at++;
    }
  }

  private parseText(line: string): void {
    if (line === '') return;
    if (this.isPattern === undefined) {
      const field = BANNER.exec(line)?.[1];
      if (field === undefined)
        throw invalidLine(
          `${excerpt(line)} should be like '%%MatrixMarket matrix coordinate integer general'. Write the counts as a general sparse matrix.`,
        );
      this.isPattern = field.toLowerCase() === 'pattern';
    }
    if (line.startsWith('%')) return;
    const fields = line.split(/\s+/);
    if (this.isPattern && this.visit) fields.push('1');
    const [row, column, value] = fields.map(Number);
    const isValid =
      fields.length === 3 && fields.every((field) => NUMBER.test(field)) && value < Infinity;
    if (!isValid || !Number.isInteger(row) || !Number.isInteger(column))
      throw invalidLine(
        `${excerpt(line)} is not a row, a column and a count. Give the raw counts, as they were written.`,
      );
    if (this.visit) {
      this.add(row, column, value);
      return;
    }
    this.size = { rows: row, columns: column };
    this.statedEntries = value;
    this.visit = this.start(this.size);
  }

  private add(row: number, column: number, value: number): void {
    const { rows, columns } = this.size;
    if (row < 1 || row > rows || column < 1 || column > columns)
      throw invalidLine(
        `row ${row}, column ${column} lies outside the matrix of ${rows} by ${columns}. Copy or make the file again.`,
      );
    this.entries++;
    this.visit?.(row - 1, column - 1, value);
  }
}

/** `start` is told the size, and returns what to do with each entry. */
export function readMatrixMarket(
  path: string,
  options: TextOptions,
  warnings: Warning[],
  start: (size: MatrixSize) => EntryVisitor,
): Promise<void> {
  return withInput(
    path,
    { ...options, expected: 'a Matrix Market file' },
    async ({ file, source }) => {
      const parser = new EntryParser(start);
      const pause = takeTurns(options.signal);
      try {
        for await (const { bytes, end, unterminated } of lineChunks(source)) {
          if (unterminated) warnings.push(noFinalLineBreak(file, parser.line));
          parser.parse(bytes, end);
          await pause();
        }
      } catch (error) {
        throw error instanceof LineError ? error.at(file, parser.line) : error;
      }
      const { entries, statedEntries } = parser;
      if (statedEntries === undefined)
        throw invalidInput(`${file} holds no matrix. Check the step that made it.`);
      if (entries === statedEntries) return;
      const message = `${file} has ${grouped(entries)} entries, but its header says ${grouped(statedEntries)}. Copy or make it again.`;
      throw new TallyseqError('INPUT_DAMAGED', message);
    },
  );
}
