import type { NativeCounting } from './native.js';
import type { CountingOptions, Strandedness, StrandSetting } from './options.js';
import { STRAND_NAMES } from './strandedness.js';

/**
 * One way in which a file may have to be counted. Strandedness and layout are known only once the
 * whole file has been seen, so each possibility is counted in the same pass and one is kept. That
 * works for pipes too, and no guess from the first reads can be wrong.
 */
export interface Variant {
  readonly strand: Strandedness;
  /** The layout for which it holds, if not for both. */
  readonly layout?: 'paired' | 'single';
  readonly native: Omit<NativeCounting, 'annotation' | 'aliases' | 'report'>;
}

const NO_LIMIT = -1;
const EVERY_BLOCK = 2 ** 32 - 1;
/** Enough to check a stated strandedness. It is odd, so that it meets both reads of a pair. */
const CHECKING_STRIDE = 31;

export const DEFAULT_MAX_BLOCKS = 10;

/** `undefined` if nothing says that the library has a strand, not even a default. */
export function strandSettingOf(options: CountingOptions, file: number): StrandSetting | undefined {
  const { strand = options.mode ? 1 : undefined } = options;
  return typeof strand === 'object' ? strand[file] : strand;
}

function pairingOf(options: CountingOptions): NativeCounting['pairing'] {
  if (options.mode) return 'htseq';
  if (options.paired && !options.countReadPairs) return 'none';
  return options.donotsort ? 'neighbours' : 'featurecounts';
}

export function countsFragments(options: CountingOptions): boolean {
  return pairingOf(options) !== 'none';
}

export function filterOf(options: CountingOptions): NativeCounting['filter'] {
  return {
    minQuality: options.minMappingQuality ?? (options.mode ? 10 : 0),
    allowMultiMapping: options.multiMapping ?? false,
    primaryOnly: options.primary ?? false,
    ignoreDuplicates: options.ignoreDup ?? false,
    splitOnly: options.splitOnly ?? false,
    nonSplitOnly: options.nonSplitOnly ?? false,
    requireBothEnds: options.requireBothEnds ?? false,
    excludeChimeras: options.excludeChimeras ?? false,
    checkFragmentLength: options.checkFragmentLength ?? false,
    minFragmentLength: options.minFragmentLength ?? 50,
    maxFragmentLength: options.maxFragmentLength ?? 600,
  };
}

function footprintOf(options: CountingOptions): NativeCounting['footprint'] {
  const { minOverlap = 1 } = options;
  // featureCounts allows a gap by lengthening both ends, in place of any stated extension.
  const acrossGap = minOverlap < 1 ? 1 - minOverlap : undefined;
  return {
    maxBlocks: options.longReads ? EVERY_BLOCK : (options.maxMOp ?? DEFAULT_MAX_BLOCKS),
    shift: options.readShiftSize ?? 0,
    shiftDirection: options.readShiftType ?? 'upstream',
    extension5: acrossGap ?? options.readExtension5 ?? 0,
    extension3: acrossGap ?? options.readExtension3 ?? 0,
    reduceTo: options.read2pos ? `${options.read2pos}` : 'none',
  };
}

function overlapOf(options: CountingOptions): NativeCounting['overlap'] {
  return {
    minBases: Math.max(1, options.minOverlap ?? 1),
    minFractionOfRead: options.fracOverlap ?? 0,
    minFractionOfFeature: options.fracOverlapFeature ?? 0,
    maxReadBasesOutside: options.nonOverlap ?? NO_LIMIT,
    maxFeatureBasesUncovered: options.nonOverlapFeature ?? NO_LIMIT,
    preferLargest: options.largestOverlap ?? false,
  };
}

/** Whether an unpaired record fares differently in a paired file than in a single-end one. */
function dependsOnLayout(options: CountingOptions): boolean {
  const { paired, countReadPairs, requireBothEnds, splitOnly, minMappingQuality = 0 } = options;
  // With this flag alone, featureCounts judges even a single-end file as pairs with one end.
  if (countReadPairs && !paired) return false;
  if (pairingOf(options) === 'neighbours') return true;
  if (!paired || options.mode) return false;
  return (
    Boolean(requireBothEnds) ||
    (Boolean(countReadPairs) && (Boolean(splitOnly) || minMappingQuality > 0))
  );
}

/** The first variant is the one that gathers any strand evidence. */
export function variantsOf(options: CountingOptions, file: number): Variant[] {
  const setting = strandSettingOf(options, file);
  const strands = setting === 'auto' ? ([0, 1, 2] as const) : [setting ?? 0];
  const layouts = dependsOnLayout(options) ? (['paired', 'single'] as const) : [undefined];
  const stride = setting === 'auto' ? 1 : CHECKING_STRIDE;
  return layouts.flatMap((layout) =>
    strands.map((strand): Variant => {
      const gathersEvidence = setting !== undefined && layout !== 'single' && strand === strands[0];
      const native: Variant['native'] = {
        mode: options.mode ?? 'featurecounts',
        pairing: layout === 'single' ? 'none' : pairingOf(options),
        expectsPairs:
          layout !== 'single' && (Boolean(options.paired) || Boolean(options.countReadPairs)),
        onlyIfSingleEnd: layout === 'single',
        strandedness: STRAND_NAMES[strand],
        evidenceStride: gathersEvidence ? stride : 0,
        perFeature: options.perFeature ?? false,
        allowMultiOverlap: options.multiOverlap ?? false,
        fractional: options.fraction ?? false,
        byReadGroup: options.byReadGroup ?? false,
        countJunctions: options.junctions ?? false,
        filter: filterOf(options),
        footprint: footprintOf(options),
        overlap: overlapOf(options),
      };
      return { strand, layout, native };
    }),
  );
}
