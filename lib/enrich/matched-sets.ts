import type { Warning } from '../errors.js';
import type { MatchKind } from './gene-finder.js';
import type { SetReading } from './set-readings.js';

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
  readonly source?: string;
  readonly matching: GeneSetMatching;
  /** Lines that say which columns of the sets and of the mapping were taken as what. */
  readonly columns: readonly string[];
  readonly warnings: readonly Warning[];
}

export interface Attempt extends Pick<MatchedSets, 'sets' | 'matching'> {
  readonly reading: SetReading;
  readonly ofMapping?: string;
  readonly unmatched: readonly string[];
  /** The sets that have one of our genes for a name, and those that have one for a description. */
  readonly namedByGene: readonly string[];
  readonly describedByGene: readonly string[];
}
