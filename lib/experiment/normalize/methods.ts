// The methods of `normalize`.
import { combatSeq } from '../../de/combat-seq/combat-seq.js';
import { rlog } from '../../de/deseq2/transform/rlog.js';
import { vst } from '../../de/deseq2/transform/vst.js';
import type { Design } from '../../design/design.js';
import type { DesignOptions } from '../../design/options.js';
import { invalidOption, type Warning } from '../../errors.js';
import { mean } from '../../math/moments.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { type LibraryFactorMethod, libraryFactors } from '../../normalize/library-factors.js';
import { librarySizes } from '../../normalize/library-sizes.js';
import { lengthNormalization } from '../../normalize/offsets.js';
import { fpkm, tpm } from '../../normalize/per-length.js';
import { cpm, type CpmOptions, logCpm } from '../../normalize/per-million.js';
import { qsmooth } from '../../normalize/qsmooth.js';
import { quantileNormalize } from '../../normalize/quantile.js';
import {
  divideByFactors,
  type SizeFactorMethod,
  sizeNormalization,
} from '../../normalize/size-factors.js';
import type { OptionsOf } from '../../option-kinds.js';
import { type ComputeOptions, computeOptionsOf } from '../../parallel/run-kernel.js';
import type { METHOD_OPTIONS, NormalizeMethod } from './options.js';

interface MethodInput
  extends Omit<OptionsOf<typeof METHOD_OPTIONS>, 'controlGenes'>, DesignOptions, ComputeOptions {
  /** Filtered, and with the columns of any sample sheet. */
  readonly matrix: CountMatrix;
  readonly design: Design | undefined;
  /** Rows of the matrix. */
  readonly controlGenes: readonly number[] | undefined;
}

interface MethodResult {
  readonly values: GeneMatrix;
  /** The columns of --write-factors. `library_size` is the total count unless it is given. */
  readonly factors?: Readonly<Record<string, Float64Array>>;
  readonly warnings?: readonly Warning[];
}

interface Method {
  /** One line of the help. */
  readonly help: string;
  readonly run: (input: MethodInput) => MethodResult | Promise<MethodResult>;
}

const MOST_DEPTH_RATIO = 1.25;

function lengthNotice({ averageLengths }: CountMatrix): Warning[] {
  const message =
    "Each value is also corrected for its gene's average transcript length in that sample, " +
    'which the factors alone do not show. --ignore-average-lengths turns that off.';
  return averageLengths ? [{ code: 'LENGTHS_CORRECTED', level: 'notice', message }] : [];
}

function perMillion({ matrix, log, priorCount }: MethodInput, sizes?: CpmOptions): GeneMatrix {
  return log ? logCpm(matrix, { ...sizes, priorCount }) : cpm(matrix, sizes);
}

async function scaleLibraries(
  method: LibraryFactorMethod,
  input: MethodInput,
): Promise<MethodResult> {
  const { matrix, controlGenes, referenceSample, logRatioTrim, abundanceTrim, quantile } = input;
  const tuning = { controlGenes, referenceSample, logRatioTrim, abundanceTrim, quantile };
  const options = { method, ...tuning, ...computeOptionsOf(input) };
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

async function divideBySizes(method: SizeFactorMethod, input: MethodInput): Promise<MethodResult> {
  const { matrix } = input;
  const normalization = await sizeNormalization(matrix, { ...input, method });
  return {
    values: divideByFactors(matrix, normalization),
    factors: { size_factor: normalization.sizeFactors },
    warnings: lengthNotice(matrix),
  };
}

function countsOrLogs(input: MethodInput): GeneMatrix {
  librarySizes(input.matrix); // Refuses a sample without reads.
  return input.log ? perMillion(input) : input.matrix;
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
    window: input.window,
    ...computeOptionsOf(input),
  };
  if (!input.log && !input.keepDepths) checkLikeDepths(input.matrix, options.groups);
  return { values: (await qsmooth(countsOrLogs(input), options)).normalized };
}

async function stabilize(transform: typeof rlog, input: MethodInput): Promise<MethodResult> {
  const { matrix, controlGenes, fitType } = input;
  const design = input.blind ? undefined : input.design;
  const values = await transform(matrix, {
    design,
    fitType,
    controlGenes,
    ...computeOptionsOf(input),
  });
  return { values, warnings: values.warnings };
}

async function adjustBatches(input: MethodInput): Promise<MethodResult> {
  const { matrix, design, levelCase, batch } = input;
  if (batch === undefined) {
    throw invalidOption(
      "combat-seq needs the batches, and should be told what to keep: --samples SHEET --batch COLUMN --design '~ condition'.",
    );
  }
  const adjusted = await combatSeq(matrix, {
    batch,
    design,
    levelCase,
    ...computeOptionsOf(input),
  });
  return { values: adjusted.matrix, warnings: adjusted.warnings };
}

export const METHODS: Record<NormalizeMethod, Method> = {
  cpm: {
    help: 'Counts per million.',
    run: (input) => ({ values: perMillion(input) }),
  },
  logcpm: {
    help: "log2 CPM, with edgeR's prior count.",
    run: ({ matrix, priorCount }) => ({ values: logCpm(matrix, { priorCount }) }),
  },
  tpm: {
    help: 'Transcripts per million. Needs lengths: a Length column, or -a.',
    run: ({ matrix }) => ({ values: tpm(matrix) }),
  },
  fpkm: {
    help: 'Fragments per kilobase and million. Needs lengths too.',
    run: ({ matrix }) => ({ values: fpkm(matrix) }),
  },
  tmm: {
    help: "CPM on library sizes scaled by edgeR's TMM.",
    run: (input) => scaleLibraries('tmm', input),
  },
  tmmwsp: {
    help: 'The same by TMMwsp, for counts with many zeros.',
    run: (input) => scaleLibraries('tmmwsp', input),
  },
  rle: {
    help: 'The same by relative log expression.',
    run: (input) => scaleLibraries('rle', input),
  },
  'upper-quartile': {
    help: 'The same by the upper quartile.',
    run: (input) => scaleLibraries('upper-quartile', input),
  },
  'size-factors': {
    help: "DESeq2's normalized counts, by the median of ratios.",
    run: (input) => divideBySizes('ratio', input),
  },
  poscounts: {
    help: 'The same from positive counts, for when every gene has a zero.',
    run: (input) => divideBySizes('poscounts', input),
  },
  quantile: {
    help: 'Give every sample the same distribution.',
    run: async (input) => ({
      values: await quantileNormalize(countsOrLogs(input), computeOptionsOf(input)),
    }),
  },
  qsmooth: {
    help: 'The same, but keep differences between the groups of --design.',
    run: smoothQuantiles,
  },
  vst: {
    help: "DESeq2's variance stabilizing transformation, blind unless there is a --design.",
    run: (input) => stabilize(vst, input),
  },
  rlog: {
    help: "DESeq2's regularized logarithm, likewise.",
    run: (input) => stabilize(rlog, input),
  },
  'combat-seq': {
    help: 'Whole counts without the effect of --batch, but with those of --design.',
    run: adjustBatches,
  },
};
