// featureCounts accepts these flags where they do nothing, so scripts give them, and mean something by it.
import type { Annotation } from '../annotation/annotation.js';
import { hasAttributes } from '../annotation/scan-plan.js';
import type { Warning } from '../errors.js';
import { bareFlag } from '../option-checks.js';
import { listed } from '../wording.js';
import { givenOptions, type OptionName } from './check-options.js';
import { COUNTING_OPTIONS, type CountingOptions } from './options.js';
import type { SampleSummary } from './result.js';
import { countsFragments } from './variants.js';

interface Dependence {
  readonly options: readonly OptionName[];
  /** Completes "has no effect". */
  readonly condition: string;
  readonly holds: boolean;
}

export function idleOptions(
  options: CountingOptions,
  { format }: Annotation,
  summaries: readonly SampleSummary[],
): Warning[] {
  const isSingle = summaries.every(({ layout }) => layout === 'single');
  const dependences: Dependence[] = [
    {
      options: ['minFragmentLength', 'maxFragmentLength'],
      condition: 'without -P',
      holds: !options.checkFragmentLength,
    },
    {
      options: ['checkFragmentLength', 'excludeChimeras', 'donotsort'],
      condition: isSingle ? 'on single-end reads' : 'with -p but without --countReadPairs',
      holds: isSingle
        ? !options.countReadPairs || options.paired === true
        : !countsFragments(options),
    },
    {
      options: ['fraction'],
      condition: 'without -M or -O',
      holds: !options.multiMapping && !options.multiOverlap,
    },
    {
      options: ['readShiftType'],
      condition: 'without --readShiftSize',
      holds: !options.readShiftSize,
    },
    { options: ['genome'], condition: 'without -J', holds: !options.junctions },
    { options: ['maxMOp'], condition: 'with -L', holds: options.longReads === true },
    {
      options: ['featureTypes', 'geneAttribute', 'skipMissingAttribute'],
      condition: `on ${format}, which has no types or attributes`,
      holds: !hasAttributes(format),
    },
  ];
  return dependences.flatMap(({ options: names, condition, holds }) => {
    const given = holds ? givenOptions(options, names) : [];
    const flags = listed(given.map((name) => bareFlag(COUNTING_OPTIONS[name])));
    const message = `${flags} ${given.length > 1 ? 'have' : 'has'} no effect ${condition}.`;
    return given.length > 0
      ? ({ code: 'OPTION_WITHOUT_EFFECT', level: 'notice', message } as const)
      : [];
  });
}
