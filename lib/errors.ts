/** Stable identifiers of what went wrong. Later releases may add codes, and never rename one. */
export type ErrorCode =
  /** An option has an impossible value or contradicts another. */
  | 'INVALID_OPTION'
  /** An input is missing or cannot be opened or read. */
  | 'INPUT_UNREADABLE'
  /** An input is truncated or corrupt. */
  | 'INPUT_DAMAGED'
  /** An input is intact but is not what was asked for, such as FASTQ in place of BAM. */
  | 'INPUT_INVALID'
  /** An input exceeds a documented size limit. */
  | 'LIMIT_EXCEEDED'
  /** The reads and the annotation have no contig name in common. */
  | 'NO_SHARED_CONTIG'
  /** An output or a temporary file cannot be written. */
  | 'OUTPUT_FAILED'
  | 'OUT_OF_MEMORY'
  /** The native addon is missing or does not fit this machine. */
  | 'ADDON_UNAVAILABLE'
  /** The caller's AbortSignal fired. The error's `cause` is the signal's reason. */
  | 'ABORTED'
  | 'INTERNAL';

/** The error that the library throws. Its message names the file, place, cause and remedy. */
export class TallyseqError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    // Node's convention, which lets callers treat every cancellation alike.
    this.name = code === 'ABORTED' ? 'AbortError' : 'TallyseqError';
    this.code = code;
  }
}

export function invalidOption(message: string): TallyseqError {
  return new TallyseqError('INVALID_OPTION', message);
}

export function invalidInput(message: string): TallyseqError {
  return new TallyseqError('INPUT_INVALID', message);
}

/** Something that the user should know about a result that is nevertheless complete. */
export interface Warning {
  /** A stable identifier in UPPER_SNAKE_CASE. */
  readonly code: string;
  /** A notice says what was decided for the user; a warning says that the result may mislead. */
  readonly level: 'notice' | 'warning';
  readonly message: string;
  /** The input that it concerns, if only one. */
  readonly file?: string;
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) {
    throw new TallyseqError('ABORTED', 'The operation was aborted.', { cause: signal.reason });
  }
}

/** Whether V8 refused to allocate a buffer. */
export function isAllocationFailure(error: unknown): boolean {
  return error instanceof RangeError && /allocation failed/i.test(error.message);
}

/** Steps that share work may each say the same. */
export function distinctWarnings(warnings: readonly Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}
