import type { VoomFitOptions } from '../de/limma/options.js';
import type { Warning } from '../errors.js';
import type { TextOptions } from '../io/text-encoding.js';
import { invalidOption, bareFlag } from '../option-checks.js';
import {
  type Declarations,
  fraction,
  kindOf,
  oneOf,
  onOff,
  type OptionsOf,
  repeated,
  text,
  textList,
  wholeNumber,
} from '../option-kinds.js';
import type { ComputeOptions } from '../parallel/run-kernel.js';
import { listed } from '../wording.js';

export const RESULT_METHODS = ['ora', 'camera-pr'] as const;
export const COUNT_METHODS = ['camera', 'fry', 'roast', 'romer'] as const;
export type GeneSetMethod = (typeof RESULT_METHODS)[number] | (typeof COUNT_METHODS)[number];

const BIASES = ['expression', 'length', 'none'] as const;
export type GeneSetBias = (typeof BIASES)[number];

export interface ReadGeneSetsOptions extends OptionsOf<typeof READ_SETS_OPTIONS>, TextOptions {}

export interface GeneSetMatchOptions extends OptionsOf<typeof MATCH_OPTIONS> {
  /** Rows that each list one gene's names, the sets' kind and ours in a column each. */
  readonly mapping?: readonly (readonly string[])[] & { readonly warnings?: readonly Warning[] };
}

type MethodOptions = OptionsOf<typeof METHOD_OPTIONS>;

export interface GeneSetResultsOptions
  extends
    GeneSetMatchOptions,
    ComputeOptions,
    Pick<MethodOptions, 'alpha' | 'direction' | 'bias' | 'correlation'> {
  /** The default is `ora`. */
  readonly method?: (typeof RESULT_METHODS)[number];
}

export interface GeneSetCountsOptions
  extends
    GeneSetMatchOptions,
    ComputeOptions,
    Omit<MethodOptions, 'alpha' | 'direction'>,
    Pick<VoomFitOptions, 'filter' | 'scaling' | 'offsets'> {
  /** The default is `camera`. */
  readonly method?: (typeof COUNT_METHODS)[number];
}

export const SETS_GROUP = 'Gene sets';
export const TEST_GROUP = 'Test';

export const READ_SETS_OPTIONS = {
  ontology: {
    flag: '--obo <file>',
    kind: text,
    group: SETS_GROUP,
    help: 'An ontology such as go-basic.obo, to pass genes on to ancestor terms. GAF needs it.',
  },
  aspect: {
    flag: '--aspect <BP|MF|CC>',
    kind: oneOf(['BP', 'MF', 'CC'], { p: 'BP', f: 'MF', c: 'CC' }),
    group: SETS_GROUP,
    help: 'Keep one branch of the Gene Ontology. Default: all three.',
  },
  excludeEvidence: {
    flag: '--exclude-evidence <codes>',
    kind: repeated(text, textList.parse),
    group: SETS_GROUP,
    help: 'Leave out GO annotations with these evidence codes, such as IEA,ND.',
  },
} satisfies Declarations;

export const MATCH_OPTIONS = {
  ignoreCase: {
    flag: '--ignore-case',
    kind: onOff,
    group: SETS_GROUP,
    help: 'Match names whatever their case, as Actb with ACTB.',
  },
  minMatch: {
    flag: '--min-match <share>',
    kind: fraction,
    group: SETS_GROUP,
    help: 'Stop if less than this share of the genes match, on both sides. Default: 0.1.',
  },
  minSize: {
    flag: '--min-size <genes>',
    kind: wholeNumber(1),
    group: SETS_GROUP,
    help: 'Leave out sets with fewer tested genes. Default: 1.',
  },
  maxSize: {
    flag: '--max-size <genes>',
    kind: wholeNumber(1),
    group: SETS_GROUP,
    help: 'Leave out sets with more tested genes. Default: no limit.',
  },
} satisfies Declarations;

export const METHOD_OPTIONS = {
  alpha: {
    flag: '--alpha <padj>',
    kind: fraction,
    group: TEST_GROUP,
    help: 'ora: genes with a padj below this are the hits. Default: 0.05, or in a program that of the analysis.',
  },
  direction: {
    flag: '--direction <both|up|down>',
    kind: oneOf(['both', 'up', 'down']),
    group: TEST_GROUP,
    help: 'ora: which hits count. Default: both together.',
  },
  bias: {
    flag: '--bias <expression|length|none>',
    kind: oneOf(BIASES),
    group: TEST_GROUP,
    help: "ora, camera, camera-pr and romer: compare a set with genes of like expression (the default) or length. none gives limma's test.",
  },
  correlation: {
    flag: '--correlation <value>',
    kind: kindOf<number | 'estimate'>(
      "a number from 0 to 1, or for camera 'estimate'",
      (value) => value === 'estimate' || fraction.accepts(value),
      fraction.parse,
    ),
    group: TEST_GROUP,
    help: "camera and camera-pr: between the genes of a set, or 'estimate' for camera. Default: 0.01.",
  },
  rotations: {
    flag: '--rotations <number>',
    kind: wholeNumber(1, 1e9),
    group: TEST_GROUP,
    help: 'roast and romer: the least p-value is 1 / (number + 1). Default: 9999.',
  },
  seed: {
    flag: '--seed <number>',
    kind: wholeNumber(0),
    group: TEST_GROUP,
    help: 'roast and romer: the seed of the rotations. Default: 1.',
  },
  shrunk: {
    flag: '--shrunk',
    kind: onOff,
    group: TEST_GROUP,
    help: 'romer: shrink effects before rotating, as limma does. Where many genes change, p-values are then too small.',
  },
  unshrunk: {
    flag: '--unshrunk',
    kind: onOff,
    group: TEST_GROUP,
    help: 'romer: rotate the effects as they are, which is the default.',
  },
} satisfies Declarations;

type MethodOption = keyof typeof METHOD_OPTIONS;

const METHODS_OF_OPTIONS: Record<MethodOption, readonly GeneSetMethod[]> = {
  alpha: ['ora'],
  direction: ['ora'],
  correlation: ['camera', 'camera-pr'],
  rotations: ['roast', 'romer'],
  seed: ['roast', 'romer'],
  bias: ['ora', 'camera', 'camera-pr', 'romer'],
  shrunk: ['romer'],
  unshrunk: ['romer'],
};

/** An option that the method would ignore is refused, since the user expects it to matter. */
export function checkMethodOptions(
  method: GeneSetMethod,
  options: Partial<Record<MethodOption, unknown>>,
): void {
  for (const name of Object.keys(METHODS_OF_OPTIONS) as MethodOption[]) {
    const methods = METHODS_OF_OPTIONS[name];
    // A seed changes nothing that the user could have meant, and scripts pass it to every method.
    if (options[name] === undefined || methods.includes(method) || name === 'seed') continue;
    throw invalidOption(
      `${bareFlag(METHOD_OPTIONS[name])} is for ${listed(methods)}, and means nothing to ` +
        `${method}. Leave it out, or choose another method.`,
    );
  }
  if (options.shrunk && options.unshrunk)
    throw invalidOption('Give --shrunk or --unshrunk, not both.');
  if (method === 'camera-pr' && options.correlation === 'estimate') {
    throw invalidOption(
      'camera-pr cannot estimate a correlation from results. Give a number, or use camera on counts.',
    );
  }
}
