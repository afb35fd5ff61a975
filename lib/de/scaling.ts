// The scalings that are worked out before the fit, and that every method then takes as given.
import { factorsIn } from '../design/level-means.js';
import { invalidOption, type Warning } from '../errors.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { withValues } from '../normalize/cell-values.js';
import { findControlGenes } from '../normalize/control-genes.js';
import { LIBRARY_FACTOR_METHODS, libraryFactors } from '../normalize/library-factors.js';
import { cannotNormalize, countsOf, withUnitProduct } from '../normalize/library-sizes.js';
import { lengthNormalization } from '../normalize/offsets.js';
import { positivePerSample } from '../normalize/options.js';
import { qsmoothOffsets } from '../normalize/qsmooth.js';
import { quantileOffsets } from '../normalize/quantile.js';
import { rowsSeenIn } from '../normalize/sample-summaries.js';
import { sizeNormalization } from '../normalize/size-factors.js';
import type { ComputeOptions } from '../parallel/run-kernel.js';
import { listed } from '../wording.js';
import type { DeOptions } from './options.js';
import { type Plan, testedVariables } from './plan.js';

/** With neither factors nor offsets, the method scales the libraries itself. */
export interface Scaling {
  /** Those that were given, or that control genes gave. */
  readonly sizeFactors?: Float64Array;
  /** Those that were given, or that a quantile scaling gave, or control genes of imported transcripts. */
  readonly offsets?: GeneMatrix;
  /** The IDs of those that decided the scaling. */
  readonly controlGenes?: readonly string[];
}

type Scaled = Scaling & { readonly warnings: readonly Warning[] };

/** The noise of fewer would pass into every gene's fold change. */
const FEWEST_CONTROLS = 5;
/** Factors further than this from 1 on average are library sizes. */
const FAR_FROM_ONE = 100;

async function byQsmooth(
  matrix: CountMatrix,
  plan: Plan,
  compute: ComputeOptions,
): Promise<Scaled> {
  const tested = testedVariables(plan);
  const factors = factorsIn(plan.design).filter(({ name }) => tested.includes(name));
  if (factors.length === 0) {
    throw invalidOption('qsmooth needs groups, but no factor is tested. Use --scaling quantile.');
  }
  const groups = matrix.sampleNames.map((_, sample) =>
    factors.map(({ levelOfSample }) => levelOfSample[sample]).join(),
  );
  const message = `qsmooth keeps the differences between the groups of ${listed(factors.map(({ name }) => name))}.`;
  return {
    offsets: await qsmoothOffsets(matrix, { ...compute, groups }),
    warnings: [{ code: 'QSMOOTH_GROUPS', level: 'notice', message }],
  };
}

async function scaleByRows(
  matrix: CountMatrix,
  { settings: { scaling } }: Plan,
  options: ComputeOptions & { readonly controlGenes: readonly number[] },
): Promise<Scaled> {
  const method = LIBRARY_FACTOR_METHODS.find((each) => each === scaling);
  if (method && matrix.averageLengths) {
    const { offsets, warnings } = await lengthNormalization(matrix, { ...options, method });
    return { offsets, warnings };
  }
  if (method) {
    const { effectiveSizes, warnings } = await libraryFactors(matrix, { ...options, method });
    return { sizeFactors: withUnitProduct(effectiveSizes), warnings };
  }
  const { sizeFactors, geneFactors, warnings } = await sizeNormalization(matrix, {
    ...options,
    method: scaling === 'poscounts' ? scaling : 'ratio',
  });
  return geneFactors
    ? { offsets: withValues(matrix, geneFactors.map(Math.log)), warnings }
    : { sizeFactors, warnings };
}

async function byControlGenes(
  matrix: CountMatrix,
  plan: Plan,
  given: string | readonly string[],
  { encoding, ...compute }: ComputeOptions & Pick<DeOptions, 'encoding'>,
): Promise<Scaled> {
  const found = await findControlGenes(matrix, given, { encoding, signal: compute.signal });
  const { geneIds } = matrix;
  const where = ['ratio', 'rle'].includes(plan.settings.scaling ?? '') ? 'every' : 'some';
  const rows = Int32Array.from(found.rows);
  const usable = rowsSeenIn(where, { counts: countsOf(matrix), genes: geneIds.length, rows });
  if (usable.length < FEWEST_CONTROLS) {
    throw cannotNormalize(
      `${typeof given === 'string' ? given : 'controlGenes'} has too few control genes: ` +
        `${usable.length} with reads in ${where} sample, where ${FEWEST_CONTROLS} are needed. The noise ` +
        'of so few would pass into every fold change. List more, or give factors with --size-factors.',
    );
  }
  const scaled = await scaleByRows(matrix, plan, { ...compute, controlGenes: found.rows });
  const controlGenes = Array.from(usable, (row) => geneIds[row]);
  return { ...scaled, controlGenes, warnings: [...found.warnings, ...scaled.warnings] };
}

/** Only their ratios matter to a model, but means and filters are meant for the scale of counts. */
function givenFactors(matrix: CountMatrix, given: ArrayLike<number>): Float64Array {
  const factors = positivePerSample(matrix, 'sizeFactors', given);
  const relative = withUnitProduct(factors);
  return Math.abs(Math.log(factors[0] / relative[0])) > Math.log(FAR_FROM_ONE) ? relative : factors;
}

export async function scaleBeforeFit(
  matrix: CountMatrix,
  plan: Plan,
  { offsets, sizeFactors, encoding }: DeOptions,
  compute: ComputeOptions,
): Promise<Scaled> {
  const { scaling, controlGenes } = plan.settings;
  if (controlGenes) return byControlGenes(matrix, plan, controlGenes, { ...compute, encoding });
  if (scaling === 'qsmooth') return byQsmooth(matrix, plan, compute);
  return {
    offsets: scaling === 'quantile' ? await quantileOffsets(matrix, compute) : offsets,
    sizeFactors: sizeFactors && givenFactors(matrix, sizeFactors),
    warnings: [],
  };
}
