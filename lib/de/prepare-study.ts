// All that comes before a fit, whichever method makes it.
import type { Covariate } from '../design/design.js';
import type { Warning } from '../errors.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import { checkWeights } from '../model/given-weights.js';
import type { PreparationOptions } from '../model/prepare-counts.js';
import { rawCountsOf } from '../model/raw-counts.js';
import { refuseCopies } from '../normalize/copied-samples.js';
import { passFilters } from '../normalize/gene-filters.js';
import { LIBRARY_FACTOR_METHODS } from '../normalize/library-factors.js';
import { computeOptionsOf } from '../parallel/run-kernel.js';
import type { DeOptions } from './options.js';
import { type Plan, planAnalysis } from './plan.js';
import { scaleBeforeFit, type Scaling } from './scaling.js';
import { addSurrogates } from './surrogates/add-surrogates.js';

export interface PreparedStudy extends Plan {
  readonly matrix: CountMatrix;
  readonly scaled: Scaling;
  /** They are the design's last variables. */
  readonly surrogates?: readonly Covariate[];
  /** The filter, the scaling and the weights, as the options of fitVoom and prepareEdger. */
  readonly preparation: PreparationOptions;
  readonly warnings: readonly Warning[];
}

export async function prepareStudy(
  matrix: CountMatrix,
  options: DeOptions,
): Promise<PreparedStudy> {
  rawCountsOf(matrix);
  refuseCopies(matrix);
  const weights = checkWeights(matrix, options.weights);
  const compute = computeOptionsOf(options);
  const planned = planAnalysis(matrix, options);
  const { warnings: ofScaling, ...scaled } = await scaleBeforeFit(
    matrix,
    planned,
    options,
    compute,
  );
  const { plan, surrogates, warnings } = await addSurrogates(matrix, planned, scaled, compute);
  const { design, reduced, settings } = plan;
  const { offsets, sizeFactors } = scaled;
  const isScaled = offsets ?? sizeFactors;
  const preparation = {
    ...compute,
    filter: passFilters(matrix, settings, design) ?? !settings.keepAllGenes,
    scaling: LIBRARY_FACTOR_METHODS.find((method) => !isScaled && method === settings.scaling),
    ...{ offsets, sizeFactors, weights },
  };
  const ofDesigns = [design, reduced].flatMap((each) => each?.warnings ?? []);
  return {
    ...{ ...plan, matrix, scaled, surrogates, preparation },
    warnings: [...ofDesigns, ...methodNotices(options, plan), ...ofScaling, ...warnings],
  };
}

function methodNotices({ method }: DeOptions, { design, settings }: Plan): Warning[] {
  if (method !== undefined || settings.method !== 'voom') return [];
  const message = `The method is voom, which alone can ${design.block ? 'fit a block' : 'estimate sample weights'}.`;
  return [{ code: 'VOOM_CHOSEN', level: 'notice', message }];
}
