// The methods of `normalize`. A new one needs only an entry in METHODS.
import { combatSeq } from '../de/combat-seq/combat-seq.js';
import { rlog } from '../de/deseq2/transform/rlog.js';
import { vst } from '../de/deseq2/transform/vst.js';
import type { Design } from '../design/design.js';
import type { DesignOptions } from '../design/options.js';
import type { Warning } from '../errors.js';
import { mean } from '../math/moments.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { type LibraryFactorMethod, libraryFactors } from '../normalize/library-factors.js';
import { librarySizes } from '../normalize/library-sizes.js';
import { lengthNormalization } from '../normalize/offsets.js';
import { fpkm, tpm } from '../normalize/per-length.js';
import { cpm, type CpmOptions, logCpm } from '../normalize/per-million.js';
import { qsmooth } from '../normalize/qsmooth.js';
import { quantileNormalize } from '../normalize/quantile.js';
import {
  divideByFactors,
  type SizeFactorMethod,
  sizeNormalization,
} from '../normalize/size-factors.js';
import { invalidOption } from '../option-checks.js';
import type { OptionsOf } from '../option-kinds.js';
import type { ComputeOptions } from '../parallel/run-kernel.js';
import type { TUNING_FLAGS } from './normalize-flags.js';

export type Tuning = OptionsOf<typeof TUNING_FLAGS>;

export interface MethodInput {
  /** Filtered, and with the columns of any sample sheet. */
  readonly matrix: CountMatrix;
  readonly design: Design | undefined;
  readonly levelCase: DesignOptions['levelCase'];
  /** Rows of the matrix. */
  readonly controlGenes: readonly number[] | undefined;
  readonly tuning: Tuning;
  readonly threads: number | undefined;
  readonly onProgress?: ComputeOptions['onProgress'];
}

export interface MethodResult {
  readonly values: GeneMatrix;
  /** The columns of --write-factors. `library_size` is the total count unless it is given. */
  readonly factors?: Readonly<Record<string, Float64Array>>;
  readonly warnings?: readonly Warning[];
}

export interface Method {
  /** One line of the help. */
  readonly help: string;
  readonly flags: readonly (keyof Tuning)[];
  readonly run: (input: MethodInput) => MethodResult | Promise<MethodResult>;
}

const MOST_DEPTH_RATIO = 1.25;
const LOG_FLAGS = ['log', 'priorCount'] as const;
const FACTOR_FLAGS = ['factorsFile', 'controlGenesFile', 'ignoreLengths'] as const;
const TRANSFORM_FLAGS = ['controlGenesFile', 'ignoreLengths', 'fitType', 'blind'] as const;
const TMM_FLAGS = ['referenceSample', 'logRatioTrim', 'abundanceTrim'] as const;

function lengthNotice({ averageLengths }: CountMatrix): Warning[] {
  const message =
    "Each value is also corrected for its gene's average transcript length in that sample, " +
    'which the factors alone do not show. --ignore-average-lengths turns that off.';
  return averageLengths ? [{ code: 'LENGTHS_CORRECTED', level: 'notice', message }] : [];
}

function perMillion(
  { matrix, tuning: { log, priorCount } }: MethodInput,
  sizes?: CpmOptions,
): GeneMatrix {
  return log ? logCpm(matrix, { ...sizes, priorCount }) : cpm(matrix, sizes);
}

async function scaleLibraries(
  method: LibraryFactorMethod,
  input: MethodInput,
): Promise<MethodResult> {
  const { matrix, controlGenes, threads } = input;
  const { referenceSample, logRatioTrim, abundanceTrim, quantile } = input.tuning;
  const options = {
    method,
    controlGenes,
    threads,
    referenceSample,
    logRatioTrim,
    abundanceTrim,
    quantile,
  };
  const corrected = matrix.averageLengths && (await lengthNormalization(matrix, options));
  const scaling = corrected ?? (await libraryFactors(matrix, options));
  const sizes = corrected
    ? { offsets: corrected.offsets }
    : { librarySizes: scaling.effectiveSizes };
  return {
    values: perMillion(input, sizes),
    factors: {
      library_size: scaling.librarySizes,
      norm_factor: scaling.factors,
      effective_library_size: scaling.effectiveSizes,
    },
    warnings: [...scaling.warnings, ...lengthNotice(matrix)],
  };
}

async function divideBySizes(
  method: SizeFactorMethod,
  { matrix, controlGenes, threads }: MethodInput,
): Promise<MethodResult> {
  const normalization = await sizeNormalization(matrix, { method, controlGenes, threads });
  return {
    values: divideByFactors(matrix, normalization),
    factors: { size_factor: normalization.sizeFactors },
    warnings: lengthNotice(matrix),
  };
}

function countsOrLogs(input: MethodInput): GeneMatrix {
  librarySizes(input.matrix); // Refuses a sample without reads.
  return input.tuning.log ? perMillion(input) : input.matrix;
}

/** Each sample's combination of the levels of the design's factors. */
function groupsOf(design: Design | undefined): string[] {
  if (!design?.variables.length) {
    throw invalidOption("qsmooth needs the samples' groups: --samples SHEET --design '~ tissue'.");
  }
  const levels = design.variables.map((variable) => {
    if (variable.kind === 'factor') return variable.levelOfSample;
    throw invalidOption(
      `qsmooth needs groups, but ${variable.name} is a number. ` +
        'Take it out of --design, or name it in --factors.',
    );
  });
  return design.sampleNames.map((_, sample) => levels.map((each) => each[sample]).join());
}

/** qsmooth keeps whatever sets the groups apart, and would take their depths for biology. */
function checkLikeDepths(matrix: CountMatrix, groups: readonly string[]): void {
  const sizes = librarySizes(matrix);
  const depths = [...new Set(groups)].map((group) =>
    mean(sizes.filter((_, at) => groups[at] === group)),
  );
  const ratio = Math.max(...depths) / Math.min(...depths);
  if (ratio <= MOST_DEPTH_RATIO) return;
  throw invalidOption(
    `One group has ${ratio.toFixed(1)} times the reads of another, and qsmooth on counts would keep ` +
      'that difference. Give --log, which takes depth out first, or --keep-depths.',
  );
}

async function smoothQuantiles(input: MethodInput): Promise<MethodResult> {
  const options = {
    groups: groupsOf(input.design),
    window: input.tuning.window,
    threads: input.threads,
  };
  if (!input.tuning.log && !input.tuning.keepDepths) checkLikeDepths(input.matrix, options.groups);
  return { values: (await qsmooth(countsOrLogs(input), options)).normalized };
}

async function stabilize(
  transform: typeof rlog,
  { matrix, design, controlGenes, tuning, threads, onProgress }: MethodInput,
): Promise<MethodResult> {
  const values = await transform(matrix, {
    design: tuning.blind ? undefined : design,
    fitType: tuning.fitType,
    controlGenes,
    threads,
    onProgress,
  });
  return { values, warnings: values.warnings };
}

async function adjustBatches({
  matrix,
  design,
  levelCase,
  tuning,
  threads,
  onProgress,
}: MethodInput): Promise<MethodResult> {
  const { batch } = tuning;
  if (batch === undefined) {
    throw invalidOption(
      "combat-seq needs the batches, and should be told what to keep: --samples SHEET --batch COLUMN --design '~ condition'.",
    );
  }
  const adjusted = await combatSeq(matrix, { batch, design, levelCase, threads, onProgress });
  return { values: adjusted.matrix, warnings: adjusted.warnings };
}

export const METHODS = {
  cpm: {
    help: 'Counts per million.',
    flags: ['factorsFile', ...LOG_FLAGS],
    run: (input) => ({ values: perMillion(input) }),
  },
  logcpm: {
    help: "log2 CPM, with edgeR's prior count.",
    flags: ['factorsFile', ...LOG_FLAGS],
    run: ({ matrix, tuning }) => ({ values: logCpm(matrix, { priorCount: tuning.priorCount }) }),
  },
  tpm: {
    help: 'Transcripts per million. Needs lengths: a Length column, or -a.',
    flags: ['factorsFile'],
    run: ({ matrix }) => ({ values: tpm(matrix) }),
  },
  fpkm: {
    help: 'Fragments per kilobase and million. Needs lengths too.',
    flags: ['factorsFile'],
    run: ({ matrix }) => ({ values: fpkm(matrix) }),
  },
  tmm: {
    help: "CPM on library sizes scaled by edgeR's TMM.",
    flags: [...FACTOR_FLAGS, ...LOG_FLAGS, ...TMM_FLAGS],
    run: (input) => scaleLibraries('tmm', input),
  },
  tmmwsp: {
    help: 'The same by TMMwsp, for counts with many zeros.',
    flags: [...FACTOR_FLAGS, ...LOG_FLAGS, ...TMM_FLAGS],
    run: (input) => scaleLibraries('tmmwsp', input),
  },
  rle: {
    help: 'The same by relative log expression.',
    flags: [...FACTOR_FLAGS, ...LOG_FLAGS],
    run: (input) => scaleLibraries('rle', input),
  },
  'upper-quartile': {
    help: 'The same by the upper quartile.',
    flags: [...FACTOR_FLAGS, ...LOG_FLAGS, 'quantile'],
    run: (input) => scaleLibraries('upper-quartile', input),
  },
  'size-factors': {
    help: "DESeq2's normalized counts, by the median of ratios.",
    flags: FACTOR_FLAGS,
    run: (input) => divideBySizes('ratio', input),
  },
  poscounts: {
    help: 'The same from positive counts, for when every gene has a zero.',
    flags: FACTOR_FLAGS,
    run: (input) => divideBySizes('poscounts', input),
  },
  quantile: {
    help: 'Give every sample the same distribution.',
    flags: LOG_FLAGS,
    run: async (input) => ({
      values: await quantileNormalize(countsOrLogs(input), { threads: input.threads }),
    }),
  },
  qsmooth: {
    help: 'The same, but keep differences between the groups of --design.',
    flags: [...LOG_FLAGS, 'window', 'keepDepths'],
    run: smoothQuantiles,
  },
  vst: {
    help: "DESeq2's variance stabilizing transformation, blind unless there is a --design.",
    flags: TRANSFORM_FLAGS,
    run: (input) => stabilize(vst, input),
  },
  rlog: {
    help: "DESeq2's regularized logarithm, likewise.",
    flags: TRANSFORM_FLAGS,
    run: (input) => stabilize(rlog, input),
  },
  'combat-seq': {
    help: 'Whole counts without the effect of --batch, but with those of --design.',
    flags: ['batch'],
    run: adjustBatches,
  },
} satisfies Record<string, Method>;

export type MethodName = keyof typeof METHODS;
