// Fills in each method's defaults, and refuses choices that do not go together.
import { refuseBlock } from '../design/blocks.js';
import type { Design } from '../design/design.js';
import { invalidOption } from '../errors.js';
import { refuseBothScalings } from '../model/prepare-counts.js';
import { checkFilters, GENE_FILTERS } from '../normalize/gene-filters.js';
import { LIBRARY_FACTOR_METHODS } from '../normalize/library-factors.js';
import { SIZE_FACTOR_METHODS } from '../normalize/size-factors.js';
import { pickOptions, refuseIdle } from '../option-checks.js';
import {
  DE_OPTIONS,
  type DeChoices,
  type DeMethod,
  type DeOptions,
  type DeScaling,
  type DeTest,
  QUANTILE_SCALINGS,
} from './options.js';

type Defaulted = 'method' | 'test' | 'alpha' | 'lfcThreshold' | 'adjustment';

/** What was done. `scaling` is absent if the caller gave offsets or size factors. */
export interface DeSettings
  extends Omit<DeChoices, Defaulted>, Required<Pick<DeChoices, Defaulted>> {
  /** The formula of the reduced design. */
  readonly reduced?: string;
}

interface MethodTraits {
  /** The first of each is the default. */
  readonly tests: readonly DeTest[];
  readonly scalings: readonly DeScaling[];
  readonly defaults: DeChoices & { readonly alpha: number };
}

const TRAITS: Record<DeMethod, MethodTraits> = {
  deseq2: {
    tests: ['wald', 'lrt'],
    scalings: [...SIZE_FACTOR_METHODS, ...QUANTILE_SCALINGS],
    defaults: { alpha: 0.1 },
  },
  edger: {
    tests: ['ql', 'lrt', 'exact'],
    scalings: [...LIBRARY_FACTOR_METHODS, ...QUANTILE_SCALINGS],
    defaults: { alpha: 0.05, robust: true },
  },
  voom: {
    tests: ['moderated'],
    scalings: [...LIBRARY_FACTOR_METHODS, ...QUANTILE_SCALINGS],
    defaults: { alpha: 0.05 },
  },
};

/** For every method. The first is the default. */
const BY_CONTROL_GENES = [...SIZE_FACTOR_METHODS, ...LIBRARY_FACTOR_METHODS];

function checkBelongs(method: DeMethod, given: DeChoices): void {
  refuseIdle(given, DE_OPTIONS, method);
  const { tests } = TRAITS[method];
  const scalings = given.controlGenes ? BY_CONTROL_GENES : TRAITS[method].scalings;
  for (const [name, allowed] of [
    ['test', tests],
    ['scaling', scalings],
  ] as const) {
    const value = given[name];
    if (value === undefined || (allowed as readonly string[]).includes(value)) continue;
    const user = allowed === BY_CONTROL_GENES ? 'control genes' : method;
    throw invalidOption(`--${name} cannot be ${value} for ${user}. Give ${allowed.join(', ')}.`);
  }
}

function checkTest(settings: DeSettings): void {
  const { method, test, reduced, joint, lfcThreshold, alternative, legacy } = settings;
  const isOfSeveral = reduced !== undefined || joint;
  const problems = [
    [reduced !== undefined && joint, 'Give --reduced or --joint, not both.'],
    [
      method === 'deseq2' && (test === 'lrt') !== (reduced !== undefined),
      "deseq2's likelihood-ratio test needs a reduced design (--reduced), and its Wald test takes none.",
    ],
    [
      test === 'exact' && (isOfSeveral ?? false),
      'The exact test compares two groups. Leave out --reduced and --joint, or choose another --test.',
    ],
    [
      isOfSeveral && (lfcThreshold > 0 || alternative !== undefined),
      '--lfc-threshold and --alternative apply to one contrast at a time. Leave out --reduced and --joint.',
    ],
    [
      test === 'exact' && lfcThreshold > 0,
      'The exact test has no fold-change threshold. Leave out --lfc-threshold, or choose another --test.',
    ],
    [
      test !== 'ql' && legacy,
      `--legacy applies to the quasi-likelihood test alone. Leave it out with --test ${test}.`,
    ],
    [
      method !== 'deseq2' &&
        settings.keepAllGenes &&
        Object.keys(pickOptions(settings, GENE_FILTERS)).length > 0,
      `For ${method}, --keep-all-genes turns the filter off. Give it or a filter, not both.`,
    ],
    [
      alternative === 'lessAbs' && lfcThreshold === 0,
      '--alternative lessAbs looks for changes smaller than a threshold. Give --lfc-threshold.',
    ],
  ] as const;
  const problem = problems.find(([holds]) => holds);
  if (problem) throw invalidOption(problem[1]);
}

export function settingsOf(
  options: DeOptions,
  design: Design,
  reduced: string | undefined,
): DeSettings {
  const given = pickOptions(options, DE_OPTIONS);
  const { method = design.block || given.sampleWeights ? 'voom' : 'deseq2' } = given;
  if (method !== 'voom') refuseBlock(design, method);
  checkBelongs(method, given);
  refuseBothScalings(options);
  const isScaled = options.offsets ?? options.sizeFactors;
  if (isScaled && given.controlGenes) {
    throw invalidOption('Give control genes, size factors or offsets, but only one of them.');
  }
  const { tests, scalings, defaults } = TRAITS[method];
  const settings: DeSettings = {
    method,
    test: method === 'deseq2' && reduced !== undefined ? 'lrt' : tests[0],
    lfcThreshold: 0,
    adjustment: 'BH',
    ...(!isScaled && { scaling: (given.controlGenes ? BY_CONTROL_GENES : scalings)[0] }),
    ...(given.minCount !== undefined && { filterByExpression: true }),
    ...(given.limmaTrend && { trend: true }),
    ...(reduced !== undefined && { reduced }),
    ...defaults,
    ...given,
  };
  checkTest(settings);
  checkFilters(settings);
  return settings;
}
