import { DE_OPTIONS } from '../../de/options.js';
import { CONTROL_GENES_FLAG } from '../../normalize/control-genes.js';
import { trimShare } from '../../normalize/options.js';
import {
  type Declarations,
  fraction,
  inGroup,
  numberBetween,
  oneOf,
  onOff,
  text,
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
    controlGenes: { ...CONTROL_GENES_FLAG, methods: WITH_FACTORS },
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
