import { takeTurns } from '../take-turns.js';

const ITEMS_PER_TURN = 2048;

/** For work that is too light for workers, but for a whole genome would hold up the event loop. */
export async function mapInTurns(
  items: number,
  valueOf: (item: number) => number,
  signal: AbortSignal | undefined,
): Promise<Float64Array> {
  const pause = takeTurns(signal);
  const values = new Float64Array(items);
  // V8 optimizes a loop sooner outside an async function.
  const fill = (from: number, end: number): void => {
    for (let item = from; item < end; item++) values[item] = valueOf(item);
  };
  for (let from = 0; from < items; from += ITEMS_PER_TURN) {
    await pause();
    fill(from, Math.min(items, from + ITEMS_PER_TURN));
  }
  return values;
}
