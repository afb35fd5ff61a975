// What the addon's consumer `molecules` makes of one file. Its C++ explains the members.
import type { NameLines } from '../../annotation/native.js';
import type { SparseCounts } from '../../matrix/sparse/sparse-counts.js';

export type Entries = Pick<SparseCounts, 'columnStarts' | 'rows' | 'counts'>;

export interface NativeMatrix extends Entries {
  readonly mostUmis: Uint32Array;
  readonly umiBases: number;
}

export interface LabelSurvey {
  readonly lacksBarcode: boolean;
  readonly lacksUmi: boolean;
  readonly tags: readonly string[];
  readonly firstName: string;
}

export interface NativeMolecules {
  /** Only one of a library's lanes has it. */
  readonly matrix?: NativeMatrix;
  /** Empty if they were listed. */
  readonly cells: NameLines;
  readonly tallies: Float64Array;
  readonly unlistedBarcode: string;
  readonly survey: LabelSurvey;
}

/** The unit in which the addon adds up shares of a count. */
export const WHOLE_SHARE = 65536;
