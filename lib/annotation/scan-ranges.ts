import { fileSource, type InputFile } from '../io/input-file.js';
import { allocateChunkBuffer, lineChunks } from '../io/line-chunks.js';
import { BedScanner } from './bed-scanner.js';
import { GffScanner } from './gff-scanner.js';
import { SafScanner } from './saf-scanner.js';
import type { ScanPlan } from './scan-plan.js';
import type { Piece, Scanner } from './scanner.js';

export function createScanner(plan: ScanPlan): Scanner {
  return new { GTF: GffScanner, GFF3: GffScanner, SAF: SafScanner, BED: BedScanner }[plan.format](
    plan,
  );
}

/** A file cut into ranges of whole lines, which threads claim one at a time. */
export interface RangeJob {
  readonly file: InputFile;
  readonly plan: ScanPlan;
  /** Range `n` is bytes [boundaries[n], boundaries[n + 1]). */
  readonly boundaries: readonly number[];
  /** One shared cell: the next range that nobody has claimed. */
  readonly nextRange: Int32Array;
}

/** Scans ranges until none is left, and returns their pieces by range number. */
export async function scanRanges(
  { file, boundaries, nextRange }: RangeJob,
  scanner: Scanner,
  signal?: AbortSignal,
): Promise<Map<number, Piece>> {
  const rangeCount = boundaries.length - 1;
  const buffer = allocateChunkBuffer();
  const pieces = new Map<number, Piece>();
  for (let range; (range = Atomics.add(nextRange, 0, 1)) < rangeCount;) {
    const source = fileSource(file, signal, boundaries[range], boundaries[range + 1]);
    const piece = await scanner.scan(lineChunks(source, buffer));
    pieces.set(range, piece);
    // Earlier ranges are claimed already, so the first fault of the file will still be found.
    if (piece.failure) Atomics.store(nextRange, 0, rangeCount);
  }
  return pieces;
}
