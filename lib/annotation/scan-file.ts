import { cutShort } from '../io/cut-files.js';
import { copyChunk, type LineChunk, lineChunks, LineError } from '../io/line-chunks.js';
import type { Input } from '../io/text-file.js';
import { decodeLine } from '../io/text-lines.js';
import { detectFormat } from './detect-format.js';
import { faultOfLastRow } from './last-row.js';
import type { NameTable } from './name-table.js';
import type { AnnotationReadOptions } from './options.js';
import { Field, type RowBlock } from './row-log.js';
import { planScan, type ScanPlan, type Selection } from './scan-plan.js';
import { createScanner } from './scan-ranges.js';
import { addDoubt, emptyPiece, isRemark, MAX_SAMPLES, type Piece } from './scanner.js';
import type * as Parallel from './parallel-scan.js';

/** All that one pass over a file found. */
export interface Scan extends Piece {
  readonly file: string;
  readonly plan: ScanPlan;
  readonly names: NameTable;
  /** The number of fields in a run. */
  readonly width: number;
}

const LF = 0x0a;
const CR = 0x0d;
const HASH = 0x23;
const LINES_TO_DETECT_FORMAT = 20;
const MAX_HELD_CHUNKS = 4;
/** Below this, a worker thread takes longer to start than it saves. */
const MIN_PARALLEL_BYTES = 32 << 20;

/** Reads up to the first lines that are not remarks, and returns them and the chunks from there. */
async function readOpening(
  file: string,
  chunks: AsyncGenerator<LineChunk, void>,
): Promise<{ lines: string[]; skippedLines: number; rest: AsyncIterable<LineChunk> }> {
  const lines: string[] = [];
  const held: LineChunk[] = [];
  let skippedLines = 0;
  let lineCount = 0;
  while (lines.length < LINES_TO_DETECT_FORMAT) {
    const { value: chunk } = await chunks.next().catch((error: unknown) => {
      throw error instanceof LineError ? error.at(file, lineCount + 1) : error;
    });
    if (!chunk) break;
    const { bytes, end } = chunk;
    for (let start = 0; start < end && lines.length < LINES_TO_DETECT_FORMAT; lineCount++) {
      const lineFeed = bytes.indexOf(LF, start);
      if (start < lineFeed && bytes[start] !== HASH && bytes[start] !== CR) {
        const line = decodeLine(bytes, start, lineFeed);
        if (!isRemark(line)) lines.push(line);
      }
      start = lineFeed + 1;
    }
    if (lines.length === 0) skippedLines = lineCount;
    else if (lines.length === LINES_TO_DETECT_FORMAT) held.push(chunk);
    else held.push(copyChunk(chunk));
    if (held.length === MAX_HELD_CHUNKS) break;
  }
  async function* rest(): AsyncGenerator<LineChunk, void> {
    yield* held;
    yield* chunks;
  }
  return { lines, skippedLines, rest: rest() };
}

function shiftLines(blocks: readonly RowBlock[], width: number, offset: number): void {
  if (offset === 0) return;
  for (const { runs } of blocks) {
    for (let at = Field.Line; at < runs.length; at += width) runs[at] += offset;
  }
}

/** Joins consecutive pieces into one, which ends at the first fault among them. */
function joinPieces(pieces: readonly Piece[], width: number): Piece {
  const whole = emptyPiece();
  for (const piece of pieces) {
    const offset = whole.lineCount;
    whole.lineCount += piece.lineCount;
    whole.unterminatedLine ??= piece.unterminatedLine;
    if (piece.failure) return { ...whole, failure: piece.failure };
    addDoubt(whole, piece.encodingDoubt, offset);
    shiftLines([...piece.rows, ...piece.otherRows], width, offset);
    whole.rows.push(...piece.rows);
    whole.otherRows.push(...piece.otherRows);
    for (const [type, count] of piece.rowsOfType) {
      whole.rowsOfType.set(type, (whole.rowsOfType.get(type) ?? 0) + count);
    }
    for (const [key, samples] of piece.samples) {
      whole.samples.set(key, [...(whole.samples.get(key) ?? []), ...samples].slice(0, MAX_SAMPLES));
    }
    if (whole.ignored.count > 0) whole.ignored.count += piece.ignored.count;
    else whole.ignored = { ...piece.ignored, firstLine: piece.ignored.firstLine + offset };
  }
  return whole;
}

/** Throws the fault that ended a scan, or that of a last row which was cut short. */
function requireWhole(scan: Scan, opening: readonly string[]): void {
  const { file, failure, unterminatedLine, plan } = scan;
  const line = scan.lineCount + (failure ? 1 : 0);
  const lack = unterminatedLine && faultOfLastRow(unterminatedLine, opening, plan);
  if (lack) throw cutShort(`${file}, line ${line}`, lack);
  if (!failure) return;
  const doubt = unterminatedLine ? ' The file ends there, and may have been cut short.' : '';
  throw new LineError(failure.code, failure.message + doubt).at(file, line);
}

/** Reads a file once, collecting what any of the selections needs. */
export async function scanFile(
  file: string,
  { source, plainFile }: Omit<Input, 'head'>,
  selections: readonly Selection[],
  { format, threads = 1, encoding, signal }: AnnotationReadOptions,
): Promise<Scan> {
  const { lines, skippedLines, rest } = await readOpening(file, lineChunks(source));
  const plan = { ...planScan(detectFormat(file, lines, format), selections), encoding };
  const scanner = createScanner(plan);
  let pieces: Piece[];
  if (threads > 1 && plainFile && (plainFile.size ?? 0) >= MIN_PARALLEL_BYTES) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- small files never need it
    const { scanInParallel } = require('./parallel-scan.js') as typeof Parallel;
    pieces = await scanInParallel(plainFile, plan, scanner, threads, signal);
  } else {
    pieces = [{ ...emptyPiece(), lineCount: skippedLines }, await scanner.scan(rest)];
  }
  const width = Field.FirstValue + plan.keys.length;
  const scan = { ...joinPieces(pieces, width), file, plan, names: scanner.names, width };
  requireWhole(scan, lines);
  return scan;
}
