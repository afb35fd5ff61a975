import type { Strandedness, StrandSetting } from './options.js';

/** How a file's reads lie relative to the features that they overlap, and what that implies. */
export interface StrandEvidence {
  /** Uniquely mapped reads, of those examined, whose features all lie on one strand. */
  readonly informativeReads: number;
  /** The share of them that `-s 1` would count. `NaN` if there are none. */
  readonly forwardFraction: number;
  /** The share of them that `-s 2` would count. */
  readonly reverseFraction: number;
  /** The setting that fits. It is 0, which loses no reads, unless one strand clearly dominates. */
  readonly strand: Strandedness;
  /** False if there are few reads, or their shares fit neither kind of library. */
  readonly confident: boolean;
}

export const STRAND_NAMES = ['unstranded', 'forward', 'reverse'] as const;

/** Stranded protocols put over 90% of reads on one strand, and unstranded ones close to half. */
const STRANDED_FROM = 0.8;
const UNSTRANDED_UP_TO = 0.6;
const FEWEST_TO_DECIDE = 20;
export const FEWEST_FOR_CONFIDENCE = 200;

/** Enough to check a stated strandedness. It is odd, so that it meets both reads of a pair. */
const CHECKING_STRIDE = 31;

/** The options of the addon's consumer `strand`, which finishes into {@link NativeStrand}. */
export function strandOptionsFor(setting: StrandSetting | undefined): object | undefined {
  return setting === undefined ? undefined : { stride: setting === 'auto' ? 1 : CHECKING_STRIDE };
}

export type NativeStrand = Readonly<Record<'sense' | 'antisense', number>>;

export function judgeStrand(senseReads: number, antisenseReads: number): StrandEvidence {
  const informativeReads = senseReads + antisenseReads;
  const dominant = Math.max(senseReads, antisenseReads) / informativeReads;
  const isStranded = informativeReads >= FEWEST_TO_DECIDE && dominant >= STRANDED_FROM;
  const dominantStrand = senseReads > antisenseReads ? 1 : 2;
  return {
    informativeReads,
    forwardFraction: senseReads / informativeReads,
    reverseFraction: antisenseReads / informativeReads,
    strand: isStranded ? dominantStrand : 0,
    confident:
      informativeReads >= FEWEST_FOR_CONFIDENCE && (isStranded || dominant <= UNSTRANDED_UP_TO),
  };
}
