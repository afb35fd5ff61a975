import { DE_OPTIONS } from '../../de/options.js';
import { trimShare } from '../../normalize/options.js';
import {
  type Declarations,
  fraction,
  inGroup,
  kindOf,
  numberBetween,
  oneOf,
  onOff,
  text,
  textList,
  wholeNumber,
} from '../../option-kinds.js';

const PER_MILLION = ['cpm', 'logcpm'] as const;
const TMM = ['tmm', 'tmmwsp'] as const;
const SCALED = [...TMM, 'rle', 'upper-quartile'] as const;
const DIVIDED = ['size-factors', 'poscounts'] as const;
const QUANTILES = ['quantile', 'qsmooth'] as const;
const STABILIZED = ['vst', 'rlog'] as const;

/** The methods whose values follow from a figure for each sample. */
export const BY_SAMPLE_FACTORS = [...PER_MILLION, 'tpm', 'fpkm', ...SCALED, ...DIVIDED] as const;
const METHOD_NAMES = [...BY_SAMPLE_FACTORS, ...QUANTILES, ...STABILIZED, 'combat-seq'] as const;
export type NormalizeMethod = (typeof METHOD_NAMES)[number];

const WITH_LOG = [...PER_MILLION, ...SCALED, ...QUANTILES];
const WITH_FACTORS = [...SCALED, ...DIVIDED, ...STABILIZED];

export const METHOD_OPTIONS = {
  ...inGroup('Method', {
    method: {
      flag: '--method <method>',
      kind: oneOf(METHOD_NAMES, {
        rpkm: 'fpkm',
        'log-cpm': 'logcpm',
        upperquartile: 'upper-quartile',
      }),
      help: 'One of the methods listed below.',
    },
    log: {
      flag: '--log',
      kind: onOff,
      methods: WITH_LOG,
      help: 'Write log2 CPM. quantile and qsmooth then normalize log2 CPM rather than counts.',
    },
    priorCount: {
      flag: '--prior-count <count>',
      kind: numberBetween(0),
      methods: WITH_LOG,
      help: 'For logcpm and --log: the average count added before the logarithm. Default: 2.',
    },
    controlGenes: {
      flag: '--control-genes <file>',
      kind: kindOf<string | readonly string[]>(
        'a path, or a list of gene IDs or names',
        (value) => text.accepts(value) || textList.accepts(value),
        text.parse,
      ),
      methods: WITH_FACTORS,
      help: 'Take the factors from these genes alone, such as spike-ins: an ID or name on each line.',
    },
    ignoreAverageLengths: {
      flag: '--ignore-average-lengths',
      kind: onOff,
      methods: WITH_FACTORS,
      help: 'Do not correct the factors of imported transcripts for their average lengths.',
    },
    referenceSample: {
      flag: '--reference-sample <name>',
      kind: text,
      methods: TMM,
      help: 'For tmm and tmmwsp: the sample that the others are compared with. Default: chosen.',
    },
    logRatioTrim: {
      flag: '--log-ratio-trim <share>',
      kind: trimShare,
      methods: TMM,
      help: 'For tmm and tmmwsp: the share trimmed from each end of the log-ratios. Default: 0.3.',
    },
    abundanceTrim: {
      flag: '--abundance-trim <share>',
      kind: trimShare,
      methods: TMM,
      help: 'For tmm and tmmwsp: the share trimmed from each end of the abundances. Default: 0.05.',
    },
    quantile: {
      flag: '--quantile <share>',
      kind: fraction,
      methods: ['upper-quartile'],
      help: 'For upper-quartile: the quantile to scale by. Default: 0.75.',
    },
    window: {
      flag: '--window <share>',
      kind: fraction,
      methods: ['qsmooth'],
      help: 'For qsmooth: the share of genes over which weights are smoothed. Default: 0.05.',
    },
    keepDepths: {
      flag: '--keep-depths',
      kind: onOff,
      methods: ['qsmooth'],
      help: "For qsmooth on counts: accept groups that differ in sequencing depth, as R's qsmooth does.",
    },
  }),
  fitType: {
    ...DE_OPTIONS.fitType,
    group: 'Method',
    methods: STABILIZED,
    help: 'For vst and rlog: the trend of the dispersions, parametric (the default), local or mean.',
  },
  blind: {
    flag: '--blind',
    kind: onOff,
    group: 'Method',
    methods: STABILIZED,
    help: 'For vst and rlog: leave --design to the filter.',
  },
  batch: {
    flag: '--batch <column>',
    kind: text,
    group: 'Method',
    methods: ['combat-seq'],
    help: "For combat-seq: the sample sheet's column that names the batches.",
  },
} satisfies Declarations;

const group = 'Filters (applied first; by default every gene is kept)';

export const FILTER_OPTIONS = {
  filterByExpression: {
    flag: '--filter-by-expression',
    kind: onOff,
    group,
    help: "edgeR's filterByExpr: enough reads in as many samples as the smallest group of --design.",
  },
  minCount: {
    flag: '--min-count <count>',
    kind: numberBetween(0),
    group,
    help: 'For --filter-by-expression: enough reads, in a library of the median size. Default: 10.',
  },
  minTotal: {
    flag: '--min-total <count>',
    kind: numberBetween(0),
    group,
    help: 'Keep genes with at least this many reads in all. With --filter-by-expression, default: 15.',
  },
  minCpm: {
    flag: '--min-cpm <cpm>',
    kind: numberBetween(0),
    group,
    help: 'Keep genes with a CPM above this in --min-samples samples.',
  },
  minSamples: {
    flag: '--min-samples <number>',
    kind: wholeNumber(1),
    group,
    help: 'For --min-cpm. Default: 1.',
  },
} satisfies Declarations;
