import { throwIfAborted } from './errors.js';

const TIME_SLICE_NS = 5_000_000n;

/**
 * Returns a function to await between steps of a long task. It gives the event loop a turn every
 * few milliseconds, and throws once the signal has fired.
 */
export function takeTurns(signal: AbortSignal | undefined): () => Promise<void> {
  let sliceEnd = process.hrtime.bigint() + TIME_SLICE_NS;
  return async () => {
    if (process.hrtime.bigint() > sliceEnd) {
      await new Promise((resolve) => setImmediate(resolve));
      sliceEnd = process.hrtime.bigint() + TIME_SLICE_NS;
    }
    throwIfAborted(signal);
  };
}
