import type { Warning } from '../errors.js';
import { addTo } from '../lists-by-key.js';
import { excerpt } from '../wording.js';

export interface GeneSet {
  readonly name: string;
  readonly description?: string;
  /** Gene IDs or symbols. */
  readonly genes: readonly string[];
}

export interface GeneSetCollection {
  readonly sets: readonly GeneSet[];
  /** For members that are database IDs, as in GO annotations, the symbol to try next. */
  readonly symbols?: ReadonlyMap<string, string>;
  /** For the same members, other names to try last. */
  readonly synonyms?: ReadonlyMap<string, readonly string[]>;
  /** Where they are from, for the report's methods. `readGeneSets` gives the names of its files. */
  readonly source?: string;
  /** The tests pass them on. */
  readonly warnings?: readonly Warning[];
}

/** For each gene, the names of its sets. */
export function transposeSets(sets: readonly GeneSet[]): GeneSet[] {
  const namesOfGenes = new Map<string, string[]>();
  for (const { name, genes } of sets) for (const gene of genes) addTo(namesOfGenes, gene, name);
  return Array.from(namesOfGenes, ([name, genes]) => ({ name, genes }));
}

/** The first few of some names, for a message. */
export function examples(names: Iterable<string>): string {
  const shown: string[] = [];
  for (const name of names) {
    if (shown.length === 4) return `${shown.join(', ')}, ...`;
    shown.push(excerpt(name));
  }
  return shown.join(', ');
}
