// What samtools flagstat and idxstats count.
import { fromNameLines, type NameLines } from '../annotation/native.js';
import { multiqcLabel } from '../counting/labels.js';
import { Flag, FLAG_VALUES, totalWhere } from './flag-bits.js';
import { fixed, singleRatio } from './number-text.js';

export type NativeFlags = Record<'byFlags' | 'byContig' | 'contigLengths', Float64Array>;

/** The lines of samtools flagstat. From `paired` on, they are of primary records. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- so that it is shown by its name
export interface FlagCounts extends Readonly<Record<keyof typeof LINES, number>> {}

export interface ContigCounts {
  /** `*` for the records that have none. */
  readonly name: string;
  readonly length: number;
  readonly mapped: number;
  readonly primaryMapped: number;
  readonly unmapped: number;
}

const LINES = {
  total: 'in total (QC-passed reads + QC-failed reads)',
  primary: 'primary',
  secondary: 'secondary',
  supplementary: 'supplementary',
  duplicates: 'duplicates',
  primaryDuplicates: 'primary duplicates',
  mapped: 'mapped',
  primaryMapped: 'primary mapped',
  paired: 'paired in sequencing',
  first: 'read1',
  second: 'read2',
  properlyPaired: 'properly paired',
  bothMapped: 'with itself and mate mapped',
  singletons: 'singletons',
  mateElsewhere: 'with mate mapped to a different chr',
  mateElsewhereAtQuality5: 'with mate mapped to a different chr (mapQ>=5)',
};

/** The lines that also give a share, each with what it is a share of. */
const SHARE_OF: Partial<Record<keyof FlagCounts, keyof FlagCounts>> = {
  mapped: 'total',
  primaryMapped: 'primary',
  properlyPaired: 'paired',
  singletons: 'paired',
};

export function flagCountsOf({ byFlags }: NativeFlags, hasFailed: boolean): FlagCounts {
  const [failed, passed] = hasFailed ? [Flag.Failed, 0] : [0, Flag.Failed];
  const count = (all: number, none = 0, from = 0): number =>
    totalWhere(byFlags.subarray(from * FLAG_VALUES), all | failed, none | passed);
  const primary = (all: number, none = 0, from = 0): number =>
    count(all, none | Flag.Secondary | Flag.Supplementary, from);
  const bothMapped = (from: number): number =>
    primary(Flag.Paired, Flag.Unmapped | Flag.MateUnmapped, from);
  return {
    total: count(0),
    primary: primary(0),
    secondary: count(Flag.Secondary),
    supplementary: count(Flag.Supplementary, Flag.Secondary),
    duplicates: count(Flag.Duplicate),
    primaryDuplicates: primary(Flag.Duplicate),
    mapped: count(0, Flag.Unmapped),
    primaryMapped: primary(0, Flag.Unmapped),
    paired: primary(Flag.Paired),
    first: primary(Flag.Paired | Flag.First),
    second: primary(Flag.Paired | Flag.Last),
    properlyPaired: primary(Flag.Paired | Flag.Proper, Flag.Unmapped),
    bothMapped: bothMapped(0),
    singletons: primary(Flag.Paired | Flag.MateUnmapped, Flag.Unmapped),
    mateElsewhere: bothMapped(1),
    mateElsewhereAtQuality5: bothMapped(2),
  };
}

export function contigCountsOf(
  { byContig, contigLengths }: NativeFlags,
  names: NameLines,
): ContigCounts[] {
  const countsAt = (name: string, contig: number): ContigCounts => {
    const [primaryMapped, further, unmapped] = byContig.subarray(3 * contig + 3, 3 * contig + 6);
    const length = contigLengths[contig] || 0;
    return { name, length, mapped: primaryMapped + further, primaryMapped, unmapped };
  };
  return [...fromNameLines(names).map(countsAt), countsAt('*', -1)];
}

export function flagstatText(sides: readonly [passed: FlagCounts, failed: FlagCounts]): string {
  const lines = (Object.keys(LINES) as (keyof FlagCounts)[]).map((key) => {
    const whole = SHARE_OF[key];
    const shares =
      whole &&
      sides.map((side) =>
        side[whole] > 0 ? `${fixed(100 * singleRatio(side[key], side[whole]), 2)}%` : 'N/A',
      );
    return `${sides[0][key]} + ${sides[1][key]} ${LINES[key]}${shares ? ` (${shares.join(' : ')})` : ''}\n`;
  });
  return lines.join('');
}

export function idxstatsText(contigs: readonly ContigCounts[]): string {
  const rows = contigs.map(({ name, length, mapped, unmapped }) => [
    multiqcLabel(name),
    length,
    mapped,
    unmapped,
  ]);
  return rows.map((row) => `${row.join('\t')}\n`).join('');
}
