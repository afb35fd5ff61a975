import type { Warning } from '../errors.js';
import type { MatchKind } from './gene-finder.js';

/** How the sets' genes were found among ours, tested or not. */
export interface GeneSetMatching {
  /** The distinct genes of all sets. */
  readonly setGenes: number;
  readonly matched: number;
  /** `matched` over `setGenes`. */
  readonly share: number;
  /** The share of our genes that are in some set. */
  readonly coverage: number;
  readonly matchedBy: Readonly<Record<MatchKind, number>>;
}

export interface MatchedSet {
  readonly name: string;
  readonly description: string;
  /** Distinct rows of our genes. */
  readonly members: Int32Array;
}

export interface MatchedSets {
  readonly sets: readonly MatchedSet[];
  readonly matching: GeneSetMatching;
  readonly warnings: readonly Warning[];
}

export interface Attempt extends Omit<MatchedSets, 'warnings'> {
  readonly unmatched: readonly string[];
  /** How many sets have one of our genes for a description. */
  readonly describedByGene: number;
}
