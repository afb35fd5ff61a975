// A file of sets may not say which of its cells are the genes. Then it has several readings, and the
// genes of the data decide among them.
import { TallyseqError } from '../errors.js';
import type { GeneSet, GeneSetCollection } from './gene-sets.js';

export interface SetReading extends Pick<
  GeneSetCollection,
  'sets' | 'symbols' | 'synonyms' | 'warnings'
> {
  /** Which cells were taken as what. */
  readonly description: string;
  /** Set if only the shape of the file speaks for it, so that the data must bear it out. */
  readonly isGuess?: boolean;
  /** Set if nothing but custom says that the second cell of each line is no gene. */
  readonly assumesDescriptions?: boolean;
}

export interface Readings {
  readonly file: string;
  readonly first: SetReading;
  /** What was wrong with a likelier reading, which is the thing to report if none fits. */
  readonly fault?: TallyseqError;
  /** The likelier come first. They are worked out only when they are asked for. */
  others(): AsyncIterable<SetReading>;
}

/** By the list of sets, so that a list which the user has changed has no other readings. */
export const readingsOfSets = new WeakMap<readonly GeneSet[], Readings>();
