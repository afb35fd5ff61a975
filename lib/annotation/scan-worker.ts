/** The entry point of the worker threads that help to scan a large annotation. */
import { parentPort, workerData } from 'node:worker_threads';

import { type ErrorCode, TallyseqError } from '../errors.js';
import type { PackedNames } from './name-table.js';
import { createScanner, type RangeJob, scanRanges } from './scan-ranges.js';
import type { Piece } from './scanner.js';

export type WorkerReport =
  | { readonly pieces: Map<number, Piece>; readonly names: PackedNames }
  | { readonly code: ErrorCode; readonly message: string };

async function scanAndReport(job: RangeJob): Promise<void> {
  const scanner = createScanner(job.plan);
  try {
    const pieces = await scanRanges(job, scanner);
    const blocks = [...pieces.values()].flatMap((piece) => [...piece.rows, ...piece.otherRows]);
    const report: WorkerReport = { pieces, names: scanner.names.pack() };
    parentPort?.postMessage(
      report,
      blocks.flatMap((block) => [block.runs.buffer, block.positions.buffer]),
    );
  } catch (error) {
    if (!(error instanceof TallyseqError)) throw error;
    const report: WorkerReport = { code: error.code, message: error.message };
    parentPort?.postMessage(report);
  }
}

void scanAndReport(workerData as RangeJob);
