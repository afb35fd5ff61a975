import type { Annotation } from '../annotation/annotation.js';
import type { Warning } from '../errors.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import type { SparseCounts } from '../matrix/sparse/sparse-counts.js';
import type { Strandedness } from './options.js';
import type { StrandEvidence } from './strandedness.js';

/** In the order of Status in native/core/assign/status.hpp. */
export const STATUSES = [
  'Assigned',
  'Unassigned_Unmapped',
  'Unassigned_Read_Type',
  'Unassigned_Singleton',
  'Unassigned_MappingQuality',
  'Unassigned_Chimera',
  'Unassigned_FragmentLength',
  'Unassigned_Duplicate',
  'Unassigned_MultiMapping',
  'Unassigned_Secondary',
  'Unassigned_NonSplit',
  'Unassigned_Split',
  'Unassigned_NoFeatures',
  'Unassigned_Overlapping_Length',
  'Unassigned_Ambiguity',
] as const;

/** What became of a read or a fragment, named as in featureCounts' summary. */
export type Status = (typeof STATUSES)[number];

/** Reads that would be assigned but for their barcode or UMI. In the order of Tally in molecules.cpp. */
export const LABEL_STATUSES = [
  'Unassigned_NoBarcode',
  'Unassigned_NoUMI',
  'Unassigned_UnlistedBarcode',
] as const;
export type LabelStatus = (typeof LABEL_STATUSES)[number];
export const ALL_STATUSES = [...STATUSES, ...LABEL_STATUSES];
/** The last row of a summary of molecules. */
export const READS_PER_MOLECULE = 'Reads_Per_Molecule';

/** What became of one sample's reads: all that featureCounts' summary says. */
export interface Assignment {
  readonly sample: string;
  readonly total: number;
  readonly assigned: number;
  /** They add up to `total`. Those about barcodes and UMIs are there only if the options can cause them. */
  readonly statuses: Readonly<Record<Status, number> & Partial<Record<LabelStatus, number>>>;
  /** With UMIs: the sum of the sample's counts. `assigned` is still of reads. */
  readonly molecules?: number;
  /** With UMIs. It is NaN if there are no molecules. */
  readonly readsPerMolecule?: number;
}

/** About one column of the matrix. */
export interface SampleSummary extends Assignment {
  readonly file: string;
  /** Set when counting by read group; `null` for the reads that have none. */
  readonly readGroup?: string | null;
  /** A file is paired if any of its records is. */
  readonly layout: 'single' | 'paired';
  /** What was counted. */
  readonly unit: 'reads' | 'fragments';
  /** The setting that was used, whether given or inferred. */
  readonly strand: Strandedness;
  /** For the whole file. Gathered only if there is a `strand` option to infer or to check. */
  readonly strandEvidence?: StrandEvidence;
}

/** As much as is known of how a sample was counted: a .summary file has only the assignment. */
export type KnownSummary = Assignment & Partial<SampleSummary>;

/** The rows of a summary file. featureCounts has one for split or for unsplit reads, not both. */
export function summaryRowsOf({ nonSplitOnly }: { readonly nonSplitOnly?: boolean }): Status[] {
  const unused: Status = nonSplitOnly ? 'Unassigned_NonSplit' : 'Unassigned_Split';
  return STATUSES.filter((status) => status !== unused);
}

/** A splice junction that at least one read supports. */
export interface Junction {
  /** As the reads name it. */
  readonly contig: string;
  /** The last base before the intron, counted from 1. */
  readonly left: number;
  /** The first base after the intron. */
  readonly right: number;
  /** From the intron's GT-AG motif; `null` without a `genome`, and for other motifs. */
  readonly strand: '+' | '-' | null;
  /** featureCounts' primary gene, then its secondary ones. */
  readonly genes: readonly string[];
  /** One for each column of the matrix. */
  readonly counts: readonly number[];
}

export interface CountResult {
  /** With barcodes, it has the sum of each file's cells. */
  readonly matrix: CountMatrix;
  /** Set with `cellTag` or `cellFromName`. */
  readonly cells?: SparseCounts;
  /** One for each column of the matrix. */
  readonly summary: readonly SampleSummary[];
  readonly warnings: readonly Warning[];
  /** What was counted against. It can be passed to further calls. */
  readonly annotation: Annotation;
  /** Whether the rows are the annotation's genes or its features. */
  readonly level: 'gene' | 'feature';
  /** The rows of the summary file. */
  readonly summaryRows: readonly Status[];
  /** Contigs that some file's header has but the annotation lacks, and those that no file has. */
  readonly unmatchedContigs: {
    readonly inReads: readonly string[];
    readonly inAnnotation: readonly string[];
  };
  /** Set with the `junctions` option. It can be iterated any number of times. */
  readonly junctions?: Iterable<Junction>;
  /** The file that `readReport` wrote for each input. */
  readonly readReports?: readonly string[];
}
