// A block is a random effect: `(1 | donor)`. Its samples are correlated, and it has no coefficient.
import { invalidOption } from '../errors.js';
import { independentColumns } from '../math/conditioning.js';
import { columnsOf, type DenseMatrix, matrixOfColumns } from '../math/dense-matrix.js';
import { checkIsDesign } from './checks.js';
import type { Design, Factor } from './design.js';
import { backticked } from './r-names.js';

/** The model matrix with an effect for each block, if there are any. */
export function withBlocksFixed(modelMatrix: DenseMatrix, block: Factor | undefined): DenseMatrix {
  if (!block) return modelMatrix;
  const { levels, levelOfSample } = block;
  const indicators = levels.map((_, level) => levelOfSample.map((own) => Number(own === level)));
  return independentColumns(
    matrixOfColumns(modelMatrix.rows, [...indicators, ...columnsOf(modelMatrix)]),
  );
}

/** Why the correlation within the design's blocks cannot be estimated, in whole sentences. */
export function blockProblem(design: Design): string | undefined {
  const { block, modelMatrix } = design;
  if (!block) return undefined;
  const { rows, columns } = modelMatrix;
  if (block.levels.length === rows) {
    return (
      `Every sample has its own value of '${block.name}', so each block is a single sample. Name ` +
      'the column that says which samples belong together, or leave the block out.'
    );
  }
  if (withBlocksFixed(modelMatrix, block).columns === columns) {
    return (
      `Its other terms already give each '${block.name}' an effect of its own, so nothing is left for ` +
      `the block. Have '${block.name}' either as a block or as a term. To compare groups of blocks, ` +
      'a group needs more than one.'
    );
  }
  if (rows - columns >= 2) return undefined;
  return (
    `The correlation within '${block.name}' needs two samples more than there are coefficients, and ` +
    `there are ${rows} for ${columns}. Fit fewer effects, or add samples.`
  );
}

export function blockTerm({ name }: Pick<Factor, 'name'>): string {
  return `(1 | ${backticked(name)})`;
}

/** For the methods that cannot fit a block. */
export function refuseBlock(design: Design, method: string): void {
  checkIsDesign(design);
  const { block } = design;
  if (!block) return;
  throw invalidOption(
    `${method} cannot fit '${block.name}' as a block. Use --method voom. To test only what varies ` +
      `within a block, ${method} can have ${backticked(block.name)} as a plain term of the design.`,
  );
}
