// For the methods that take a design: whether their arguments belong together.
import { invalidOption } from '../errors.js';
import type { Contrast, Design, SampleTable } from './design.js';
import { factorsIn, levelDifference } from './level-means.js';
import { checkIndependent } from './repeated-measures.js';

type Weights = Pick<Contrast, 'weights' | 'levels' | 'coefficients'>;

export function checkIsDesign(design: Design): void {
  if (!(design as Partial<Design> | undefined)?.modelMatrix) {
    throw invalidOption('The design must come from createDesign(formula, samples).');
  }
}

/** The design's rows must be the matrix's samples, in order. */
export function checkDesignFits(design: Design, matrix: Pick<SampleTable, 'sampleNames'>): void {
  checkIsDesign(design);
  const [rows, columns] = [design.sampleNames, matrix.sampleNames];
  const at = rows.findIndex((name, sample) => name !== columns[sample]);
  if (at < 0 && rows.length === columns.length) return;
  const difference =
    rows.length === columns.length
      ? `sample ${at + 1} is '${rows[at]}' in the design and '${columns[at]}' in the matrix`
      : `the design has ${rows.length} samples and the matrix ${columns.length}`;
  throw invalidOption(
    `The design '${design.formula}' is for other samples than the matrix: ${difference}. ` +
      'Make it from this matrix, with createDesign(formula, matrix).',
  );
}

export function requireReplicates(design: Design): void {
  checkIsDesign(design);
  const { rows, columns } = design.modelMatrix;
  if (rows > columns) return;
  throw invalidOption(
    `There are no replicates: the design '${design.formula}' has as many coefficients as samples ` +
      `(${rows}), which leaves no residual degrees of freedom to estimate variability from. ` +
      'Add biological replicates, or fit fewer effects, such as no interaction.',
  );
}

/** Another design may have as many coefficients, and another reference level. */
function wasMadeFor(
  design: Design,
  { weights, levels, coefficients = design.coefficients }: Weights,
): boolean {
  if (coefficients.some((name, at) => name !== design.coefficients[at])) return false;
  if (!levels) return true;
  const factor = factorsIn(design).find(({ name }) => name === levels.factor);
  if (!factor) return false;
  const expected = levelDifference(design, factor, levels.numerator, levels.denominator);
  return expected.every((weight, at) => weight === weights[at]);
}

export function checkContrast(design: Design, contrast: Weights): void {
  checkIsDesign(design);
  const weights = (contrast as Partial<Contrast> | undefined)?.weights;
  if (!weights) throw invalidOption('The contrast must come from createContrast(design, ...).');
  const { coefficients, formula } = design;
  if (weights.length !== coefficients.length) {
    throw invalidOption(
      `The contrast has ${weights.length} weights, but the design '${formula}' has ` +
        `${coefficients.length} coefficients: ${coefficients.join(', ')}. Give one for each.`,
    );
  }
  if (!weights.every(Number.isFinite)) {
    throw invalidOption(`A contrast's weights must be finite numbers, not ${weights.join(', ')}.`);
  }
  if (weights.every((weight) => weight === 0)) {
    throw invalidOption('The weights of the contrast are all zero, so it compares nothing.');
  }
  if (!wasMadeFor(design, contrast)) {
    throw invalidOption(
      `The contrast was made for another design than '${formula}'. Make it again with createContrast.`,
    );
  }
  checkIndependent(design, weights);
}
