import type { Junction } from '../result.js';

/** A junction while its counts, genes and strand are being filled in. */
export interface DraftJunction extends Junction {
  strand: Junction['strand'];
  genes: readonly string[];
  readonly counts: number[];
}
