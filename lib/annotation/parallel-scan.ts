import type { Worker } from 'node:worker_threads';

import { TallyseqError, throwIfAborted } from '../errors.js';
import { fileSource, type InputFile } from '../io/input-file.js';
import { roomForWorkers, startWorker } from '../parallel/start-worker.js';
import { Field, type RowBlock } from './row-log.js';
import type { ScanPlan } from './scan-plan.js';
import { type RangeJob, scanRanges } from './scan-ranges.js';
import type { WorkerReport } from './scan-worker.js';
import type { Piece, Scanner } from './scanner.js';

/** Each worker costs about 10 MB, and with this many the scan is no longer the slow part. */
const MAX_WORKERS = 3;
const MIN_BYTES_PER_THREAD = 16 << 20;
/** Small enough that the threads finish together, however unequal their speeds. */
const RANGE_BYTES = 8 << 20;
const BOUNDARY_SEARCH_BYTES = 1 << 14;

async function findBoundaries(file: InputFile, signal?: AbortSignal): Promise<number[]> {
  const boundaries = [0];
  const window = Buffer.alloc(BOUNDARY_SEARCH_BYTES);
  for (let target = RANGE_BYTES; target < (file.size ?? 0); target += RANGE_BYTES) {
    const count = await fileSource(file, signal, target).read(window);
    const lineFeed = window.subarray(0, count).indexOf(0x0a);
    // Inside a very long line, two ranges simply stay one.
    if (lineFeed >= 0) boundaries.push(target + lineFeed + 1);
  }
  return [...boundaries, Infinity];
}

/** Never rejects: a worker that fails before it claims a range does no harm. */
function startScanning(job: RangeJob): { worker?: Worker; report: Promise<WorkerReport> } {
  const failure = (error: unknown): WorkerReport => ({
    code: 'INTERNAL',
    message: `A thread failed while reading ${job.file.path} (${String(error)}). Try -T 1.`,
  });
  try {
    const worker = startWorker('annotation/scan-worker.js', {
      workerData: job,
      env: {},
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
    const report = new Promise<WorkerReport>((resolve) => {
      worker.once('message', resolve);
      worker.once('error', (error) => {
        resolve(failure(error));
      });
      worker.once('exit', () => {
        resolve(failure('it was stopped'));
      });
    });
    return { worker, report };
  } catch (error) {
    return { report: Promise.resolve(failure(error)) };
  }
}

function renumberNames({ runs }: RowBlock, width: number, numbers: Uint32Array): void {
  for (let run = 0; run < runs.length; run += width) {
    for (let at = run + Field.Contig; at < run + width; at++) runs[at] = numbers[runs[at]];
  }
}

/** Scans a plain file on this thread and on workers. Names are numbered by `scanner`'s table. */
export async function scanInParallel(
  file: InputFile,
  plan: ScanPlan,
  scanner: Scanner,
  threads: number,
  signal: AbortSignal | undefined,
): Promise<Piece[]> {
  const boundaries = await findBoundaries(file, signal);
  const job = { file, plan, boundaries, nextRange: new Int32Array(new SharedArrayBuffer(4)) };
  const usefulThreads = Math.min(threads, Math.floor((file.size ?? 0) / MIN_BYTES_PER_THREAD));
  const workerCount = Math.min(usefulThreads - 1, MAX_WORKERS, roomForWorkers());
  const helpers = Array.from({ length: workerCount }, () => startScanning(job));
  try {
    const pieces = await scanRanges(job, scanner, signal);
    let failure: TallyseqError | undefined;
    for (const helper of helpers) {
      if (pieces.size === boundaries.length - 1) break;
      const report = await helper.report;
      throwIfAborted(signal);
      if ('code' in report) {
        failure ??= new TallyseqError(report.code, report.message);
        continue;
      }
      const numbers = scanner.names.addAll(report.names);
      for (const [range, piece] of report.pieces) {
        for (const block of [...piece.rows, ...piece.otherRows]) {
          renumberNames(block, Field.FirstValue + plan.keys.length, numbers);
        }
        pieces.set(range, piece);
      }
    }

    const ordered: Piece[] = [];
    while (ordered.length < boundaries.length - 1 && !ordered.at(-1)?.failure) {
      const piece = pieces.get(ordered.length);
      if (!piece)
        throw failure ?? new TallyseqError('INTERNAL', `Part of ${file.path} was missed.`);
      ordered.push(piece);
    }
    return ordered;
  } finally {
    // The caller closes the file next, so no worker may still be reading it.
    await Promise.all(helpers.flatMap(({ worker }) => worker?.terminate() ?? []));
  }
}
