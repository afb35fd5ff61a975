import { DE_OPTIONS } from '../de/options.js';
import { trimShare } from '../normalize/options.js';
import { type Declarations, fraction, numberBetween, onOff, text } from '../option-kinds.js';

/** Flags that only some methods take. A method names its own, and any other is refused. */
export const TUNING_FLAGS = {
  factorsFile: {
    flag: '--write-factors <file>',
    kind: text,
    group: 'Output',
    help: "Also write a table of each sample's library size and factor.",
  },
  log: {
    flag: '--log',
    kind: onOff,
    group: 'Method',
    help: 'Write log2 CPM. quantile and qsmooth then normalize log2 CPM rather than counts.',
  },
  priorCount: {
    flag: '--prior-count <count>',
    kind: numberBetween(0),
    group: 'Method',
    help: 'For logcpm and --log: the average count added before the logarithm. Default: 2.',
  },
  controlGenesFile: {
    flag: '--control-genes <file>',
    kind: text,
    group: 'Method',
    help: 'Take the factors from these genes alone, such as spike-ins: an ID or name on each line.',
  },
  ignoreLengths: {
    flag: '--ignore-average-lengths',
    kind: onOff,
    group: 'Method',
    help: 'Do not correct the factors of imported transcripts for their average lengths.',
  },
  referenceSample: {
    flag: '--reference-sample <name>',
    kind: text,
    group: 'Method',
    help: 'For tmm and tmmwsp: the sample that the others are compared with. Default: chosen.',
  },
  logRatioTrim: {
    flag: '--log-ratio-trim <share>',
    kind: trimShare,
    group: 'Method',
    help: 'For tmm and tmmwsp: the share trimmed from each end of the log-ratios. Default: 0.3.',
  },
  abundanceTrim: {
    flag: '--abundance-trim <share>',
    kind: trimShare,
    group: 'Method',
    help: 'For tmm and tmmwsp: the share trimmed from each end of the abundances. Default: 0.05.',
  },
  quantile: {
    flag: '--quantile <share>',
    kind: fraction,
    group: 'Method',
    help: 'For upper-quartile: the quantile to scale by. Default: 0.75.',
  },
  window: {
    flag: '--window <share>',
    kind: fraction,
    group: 'Method',
    help: 'For qsmooth: the share of genes over which weights are smoothed. Default: 0.05.',
  },
  keepDepths: {
    flag: '--keep-depths',
    kind: onOff,
    group: 'Method',
    help: "For qsmooth on counts: accept groups that differ in sequencing depth, as R's qsmooth does.",
  },
  fitType: {
    ...DE_OPTIONS.fitType,
    group: 'Method',
    help: 'For vst and rlog: the trend of the dispersions, parametric (the default), local or mean.',
  },
  blind: {
    flag: '--blind',
    kind: onOff,
    group: 'Method',
    help: 'For vst and rlog: leave --design to the filter.',
  },
  batch: {
    flag: '--batch <column>',
    kind: text,
    group: 'Method',
    help: "For combat-seq: the sample sheet's column that names the batches.",
  },
} satisfies Declarations;
