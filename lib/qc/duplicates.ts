// What Picard's MarkDuplicates counts, and duplication against expression (Sayols et al. 2016).
import { fromNameLines, type NameLines } from '../annotation/native.js';
import { positionsByKey } from '../lists-by-key.js';
import { sum } from '../math/moments.js';
import { rowsWhere, valuesAt } from '../math/subsets.js';
import type { MetricsFile } from './picard-text.js';

export type NativeDuplicates = { libraries: NameLines } & Record<
  'examined' | 'duplicates' | 'fragmentsByGene' | 'duplicatesByGene',
  Float64Array
>;

export interface LibraryDuplicates {
  /** The LB field of its read groups. */
  readonly library: string;
  /** Also those whose mate is unmapped. */
  readonly unpairedReads: number;
  readonly pairs: number;
  readonly secondaryOrSupplementary: number;
  readonly unmapped: number;
  readonly unpairedDuplicates: number;
  readonly pairDuplicates: number;
  /** The pair duplicates within 100 pixels of a copy, going by Illumina's read names. */
  readonly opticalDuplicates: number;
  /** The distinct molecules that the pairs were drawn from. It needs pair duplicates. */
  readonly estimatedSize?: number;
}

/** For each gene with a uniquely mapped fragment, on either strand. */
export interface GeneDuplicates {
  readonly geneIds: readonly string[];
  readonly lengths: Float64Array;
  readonly fragments: Float64Array;
  readonly duplicates: Float64Array;
}

export interface Duplicates {
  readonly libraries: readonly LibraryDuplicates[];
  readonly byGene: GeneDuplicates;
}

const NO_LIBRARY = 'Unknown Library';

/** Solves Lander and Waterman's distinct = size x (1 - exp(-pairs / size)), by bisection. */
function librarySize(pairs: number, distinct: number): number | undefined {
  if (distinct >= pairs) return undefined;
  const isEnough = (size: number): boolean => -size * Math.expm1(-pairs / size) >= distinct;
  let [low, high] = [distinct, 2 * distinct];
  while (!isEnough(high)) [low, high] = [high, 2 * high];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (isEnough(middle)) high = middle;
    else low = middle;
  }
  return Math.floor(high);
}

export function duplicatesOf(
  native: NativeDuplicates,
  genes: Pick<GeneDuplicates, 'geneIds' | 'lengths'>,
): Duplicates {
  const names = [...fromNameLines(native.libraries), ''].map((name) => name || NO_LIBRARY);
  const all = Array.from(positionsByKey(names), ([library, groups]): LibraryDuplicates => {
    const totals = (counts: Float64Array, width: number): number[] =>
      Array.from({ length: width }, (_, at) =>
        sum(groups.map((group) => counts[group * width + at])),
      );
    const [unpairedReads, pairedReads, secondaryOrSupplementary, unmapped] = totals(
      native.examined,
      4,
    );
    const [unpairedDuplicates, pairDuplicates, opticalDuplicates] = totals(native.duplicates, 3);
    const pairs = Math.floor(pairedReads / 2);
    return {
      ...{ library, unpairedReads, pairs, secondaryOrSupplementary, unmapped },
      ...{ unpairedDuplicates, pairDuplicates, opticalDuplicates },
      estimatedSize: librarySize(pairs - opticalDuplicates, pairs - pairDuplicates),
    };
  });
  const used = all.filter(
    (each) => each.unpairedReads + each.pairs + each.secondaryOrSupplementary + each.unmapped > 0,
  );
  const rows = rowsWhere(genes.geneIds.length, (gene) => native.fragmentsByGene[gene] > 0);
  return {
    libraries: used.length > 0 ? used : all.slice(0, 1),
    byGene: {
      geneIds: Array.from(rows, (gene) => genes.geneIds[gene]),
      lengths: valuesAt(genes.lengths, rows),
      fragments: valuesAt(native.fragmentsByGene, rows),
      duplicates: valuesAt(native.duplicatesByGene, rows),
    },
  };
}

/** Of the mapped primary reads. */
export function duplicateShare(libraries: readonly LibraryDuplicates[]): number {
  const duplicates = libraries.map((each) => each.unpairedDuplicates + 2 * each.pairDuplicates);
  return sum(duplicates) / sum(libraries.map((each) => each.unpairedReads + 2 * each.pairs));
}

export function fragmentsPerKilobase({ fragments, lengths }: GeneDuplicates): Float64Array {
  return fragments.map((count, gene) => (1000 * count) / lengths[gene]);
}

/** The fragments of the genes in a range of fragments per kilobase, and the share of duplicates among them. */
export function duplicationBetween(
  genes: GeneDuplicates,
  from: number,
  to: number,
): { fragments: number; share: number } {
  const densities = fragmentsPerKilobase(genes);
  const rows = rowsWhere(
    densities.length,
    (gene) => densities[gene] >= from && densities[gene] < to,
  );
  const fragments = sum(valuesAt(genes.fragments, rows));
  return { fragments, share: sum(valuesAt(genes.duplicates, rows)) / fragments };
}

export function duplicateFile(libraries: readonly LibraryDuplicates[]): MetricsFile {
  return {
    program: 'MarkDuplicates',
    className: 'picard.sam.DuplicationMetrics',
    rows: libraries.map((each) => ({
      LIBRARY: each.library,
      UNPAIRED_READS_EXAMINED: each.unpairedReads,
      READ_PAIRS_EXAMINED: each.pairs,
      SECONDARY_OR_SUPPLEMENTARY_RDS: each.secondaryOrSupplementary,
      UNMAPPED_READS: each.unmapped,
      UNPAIRED_READ_DUPLICATES: each.unpairedDuplicates,
      READ_PAIR_DUPLICATES: each.pairDuplicates,
      READ_PAIR_OPTICAL_DUPLICATES: each.opticalDuplicates,
      PERCENT_DUPLICATION: duplicateShare([each]) || 0,
      ESTIMATED_LIBRARY_SIZE: each.estimatedSize,
    })),
  };
}
