import { STRUCTURE_OPTIONS } from '../de/limma/sample-structure.js';
import { invalidOption, type Warning } from '../errors.js';
import type { TextOptions } from '../io/text-encoding.js';
import { PREPARATION_OPTIONS } from '../model/prepare-counts.js';
import { refuseIdle } from '../option-checks.js';
import {
  checkedOnUse,
  fraction,
  inGroup,
  kindOf,
  oneOf,
  onOff,
  type OptionsOf,
  repeated,
  text,
  textList,
  wholeNumber,
} from '../option-kinds.js';
import { COMPUTE_OPTIONS } from '../parallel/run-kernel.js';
import { rolesKind } from '../tables/choose-columns.js';

export const RESULT_METHODS = ['ora', 'camera-pr', 'gsea'] as const;
export const COUNT_METHODS = ['camera', 'fry', 'roast', 'romer'] as const;
export type GeneSetMethod = (typeof RESULT_METHODS)[number] | (typeof COUNT_METHODS)[number];

export function takesResults(method: GeneSetMethod): method is (typeof RESULT_METHODS)[number] {
  return (RESULT_METHODS as readonly string[]).includes(method);
}

const BIASES = ['expression', 'length', 'none'] as const;
export type GeneSetBias = (typeof BIASES)[number];

export const SETS_GROUP = 'Gene sets';
export const TEST_GROUP = 'Test';

export const READ_SETS_OPTIONS = inGroup(SETS_GROUP, {
  setsFormat: {
    flag: '--sets-format <format>',
    kind: oneOf(['gmt', 'lists', 'gmx', 'table']),
    help: 'gmt, lists (gmt without descriptions), gmx (a column for each set) or table. Default: by content.',
  },
  setsRoles: {
    flag: '--sets-roles <role=column,...>',
    kind: rolesKind(['set', 'gene', 'description', 'qualifier']),
    help: 'The columns of a table of sets, by heading or number, as in set=KEGG_Pathway,gene=1.',
  },
  ontology: {
    flag: '--obo <file>',
    kind: text,
    help: 'An ontology such as go-basic.obo, to pass genes on to ancestor terms. GAF needs it.',
  },
  aspect: {
    flag: '--aspect <BP|MF|CC>',
    kind: oneOf(['BP', 'MF', 'CC'], { p: 'BP', f: 'MF', c: 'CC' }),
    help: 'Keep one branch of the Gene Ontology. Default: all three.',
  },
  excludeEvidence: {
    flag: '--exclude-evidence <codes>',
    kind: repeated(text, textList.parse),
    help: 'Leave out GO annotations with these evidence codes, such as IEA,ND.',
  },
});

export const MATCH_OPTIONS = inGroup(SETS_GROUP, {
  mappingRoles: {
    flag: '--mapping-roles <role=column,...>',
    kind: rolesKind(['sets', 'data']),
    help: "The columns of --mapping with the sets' IDs and with yours, as in sets=ENTREZID,data=ENSEMBL.",
  },
  ignoreCase: {
    flag: '--ignore-case',
    kind: onOff,
    help: 'Match names whatever their case, as Actb with ACTB.',
  },
  minMatch: {
    flag: '--min-match <share>',
    kind: fraction,
    help: 'Stop if less than this share of the genes match, on both sides. Default: 0.1.',
  },
  minSize: {
    flag: '--min-size <genes>',
    kind: wholeNumber(1),
    help: 'Leave out sets with fewer tested genes. Default: 1.',
  },
  maxSize: {
    flag: '--max-size <genes>',
    kind: wholeNumber(1),
    help: 'Leave out sets with more tested genes. Default: no limit.',
  },
});

export const METHOD_OPTIONS = inGroup(TEST_GROUP, {
  alpha: {
    flag: '--alpha <padj>',
    kind: fraction,
    methods: ['ora'],
    help: 'ora: genes with a padj below this are the hits. Default: 0.05, or in a program that of the analysis.',
  },
  direction: {
    flag: '--direction <both|up|down>',
    kind: oneOf(['both', 'up', 'down']),
    methods: ['ora'],
    help: 'ora: which hits count. Default: both together.',
  },
  bias: {
    flag: '--bias <expression|length|none>',
    kind: oneOf(BIASES),
    methods: ['ora', 'camera', 'camera-pr', 'romer'],
    help: "ora, camera, camera-pr and romer: compare a set with genes of like expression (the default) or length. none gives limma's test.",
  },
  correlation: {
    flag: '--correlation <value>',
    kind: kindOf<number | 'estimate'>(
      "a number from 0 to 1, or for camera 'estimate'",
      (value) => value === 'estimate' || fraction.accepts(value),
      fraction.parse,
    ),
    methods: ['camera', 'camera-pr'],
    help: "camera and camera-pr: between the genes of a set, or 'estimate' for camera. Default: 0.01.",
  },
  rotations: {
    flag: '--rotations <number>',
    kind: wholeNumber(1, 1e9),
    methods: ['roast', 'romer'],
    help: 'roast and romer: the least p-value is 1 / (number + 1). Default: 9999.',
  },
  // Every method accepts it: it changes nothing that the user could have meant, and scripts always pass it.
  seed: {
    flag: '--seed <number>',
    kind: wholeNumber(0),
    help: 'roast, romer and gsea: the seed of the random draws. Default: 1.',
  },
  shrunk: {
    flag: '--shrunk',
    kind: onOff,
    methods: ['romer'],
    help: 'romer: shrink effects before rotating, as limma does. Where many genes change, p-values are then too small.',
  },
  unshrunk: {
    flag: '--unshrunk',
    kind: onOff,
    methods: ['romer'],
    help: 'romer: rotate the effects as they are, which is the default.',
  },
});

const MAPPING_OPTION = {
  /** Rows that each list one gene's names, the sets' kind and ours in a column each. */
  mapping: checkedOnUse<
    readonly (readonly string[])[] & { readonly warnings?: readonly Warning[] }
  >(),
};
const TEST_OPTIONS = { ...MATCH_OPTIONS, ...MAPPING_OPTION, ...METHOD_OPTIONS, ...COMPUTE_OPTIONS };

export const RESULTS_OPTIONS = {
  /** The default is `ora`. */
  method: oneOf(RESULT_METHODS),
  ...TEST_OPTIONS,
};

export const COUNTS_OPTIONS = {
  /** The default is `camera`. */
  method: oneOf(COUNT_METHODS),
  ...PREPARATION_OPTIONS,
  ...STRUCTURE_OPTIONS,
  ...TEST_OPTIONS,
};

type MethodOptions = OptionsOf<typeof METHOD_OPTIONS>;
export type ReadGeneSetsOptions = OptionsOf<typeof READ_SETS_OPTIONS> & TextOptions;
export type GeneSetMatchOptions = OptionsOf<typeof MATCH_OPTIONS & typeof MAPPING_OPTION>;
export type GeneSetResultsOptions = Omit<
  OptionsOf<typeof RESULTS_OPTIONS>,
  'rotations' | 'shrunk' | 'unshrunk'
>;
export type GeneSetCountsOptions = Omit<OptionsOf<typeof COUNTS_OPTIONS>, 'alpha' | 'direction'>;

export function checkMethodOptions(method: GeneSetMethod, options: MethodOptions): void {
  refuseIdle(options, METHOD_OPTIONS, method);
  if (options.shrunk && options.unshrunk)
    throw invalidOption('Give --shrunk or --unshrunk, not both.');
  if (method === 'camera-pr' && options.correlation === 'estimate') {
    throw invalidOption(
      'camera-pr cannot estimate a correlation from results. Give a number, or use camera on counts.',
    );
  }
}
