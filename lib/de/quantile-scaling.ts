import type { Factor } from '../design/design.js';
import { factorsIn, variablesIn } from '../design/level-means.js';
import { invalidOption, type Warning } from '../errors.js';
import type { CountMatrix } from '../matrix/count-matrix.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { qsmoothOffsets } from '../normalize/qsmooth.js';
import { quantileOffsets } from '../normalize/quantile.js';
import type { ComputeOptions } from '../parallel/run-kernel.js';
import { listed } from '../wording.js';
import type { Plan } from './plan.js';

function testedFactors({ design, questions }: Plan): Factor[] {
  const variables = questions
    .flatMap(({ tested }) => tested)
    .flatMap(
      ({ levels, weights }) =>
        levels?.factor ?? variablesIn(design, weights).map(({ name }) => name),
    );
  return factorsIn(design).filter(({ name }) => variables.includes(name));
}

/** The offsets of the scalings `quantile` and `qsmooth`. The others have none. */
export async function quantileScaling(
  matrix: CountMatrix,
  plan: Plan,
  compute: ComputeOptions,
): Promise<{ offsets?: GeneMatrix; warnings: Warning[] }> {
  const { scaling } = plan.settings;
  if (scaling === 'quantile')
    return { offsets: await quantileOffsets(matrix, compute), warnings: [] };
  if (scaling !== 'qsmooth') return { warnings: [] };
  const factors = testedFactors(plan);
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
