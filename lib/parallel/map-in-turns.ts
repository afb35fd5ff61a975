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
  for (let item = 0; item < items; item++) {
    values[item] = valueOf(item);
    if (item % ITEMS_PER_TURN === 0) await pause();
  }
  return values;
}
