import type { Position } from '../../io/table/records.js';
import type { CountFileKind, CountLayout } from '../../tables/layouts.js';

/** These hold whatever someone has put in them, which need not be counts. */
const OPEN_KINDS: readonly CountFileKind[] = [
  'table',
  'long table',
  'JSON',
  'h5ad',
  'Matrix Market',
  'GCT',
  'HOMER',
];

export function namesProgram(kind: CountFileKind): boolean {
  return !OPEN_KINDS.includes(kind);
}

/** What the columns of a table hold, by their indices. Those that it does not list are ignored. */
export interface ColumnRoles {
  readonly kind: CountFileKind;
  readonly id: number;
  readonly counts: readonly number[];
  /** Those of `counts` for which nothing speaks but that they hold numbers. */
  readonly guessed?: readonly number[];
  /** Set if the headings of `counts` name samples. */
  readonly namesSamples?: boolean;
  /** Metadata. */
  readonly texts: readonly number[];
  /** Those that had no heading and no content at the top, and must have none below. */
  readonly empty: readonly number[];
  readonly length?: number;
  readonly averageLength?: number;
  readonly abundance?: number;
  /** The genes' symbols. It is among `texts`. */
  readonly name?: number;
  /** Of a long table. It is among `texts`. */
  readonly sample?: number;
}

export interface ColumnPlan extends ColumnRoles {
  readonly layout?: CountLayout;
  /** Where the genes start. */
  readonly body: Position;
  /** One for each column; empty where there is none. */
  readonly headings: readonly string[];
  /** Whether a row of this name holds the reads of all the features that had no ID. */
  readonly isPooled: (id: string) => boolean;
  /** Which column was taken as what. */
  readonly description: string;
}
