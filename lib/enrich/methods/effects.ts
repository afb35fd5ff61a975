// Turns each gene's values into independent effects: one along the contrast, and one for each
// residual degree of freedom (Wu et al. 2010). Where there are weights, fry's and roast's p-values
// depend on the choice of residual axes, so these are the ones that limma is observed to use:
// Householder's, for the design as the contrast's own reflection rearranges it.
import { ExpressionReader, type ExpressionSource } from '../../de/limma/expression-reader.js';
import { type DenseMatrix, denseMatrix } from '../../math/dense-matrix.js';
import { decorrelator } from '../../model/blocked-least-squares.js';
import type { Kernel } from '../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../parallel/run-kernel.js';
import { sharedFloats } from '../../parallel/shared-arrays.js';

export interface Effects {
  /** Gene after gene: the contrast's effect, and then the residual ones if they were asked for. */
  readonly values: Float64Array;
  /** How many each gene has there. */
  readonly width: number;
  /** Each gene's mean squared residual effect. */
  readonly variances: Float64Array;
  readonly residualDf: number;
}

/**
 * In many designs with several groups a mirror's first entry is zero but for rounding. Its sign would
 * then pick each gene's residual axes at random, as it does in limma, so below this it has none.
 */
const ROUNDING = 1e-10;

/** Makes `values` from `start` to `end` the normal of the mirror that sends them to their first axis. */
function makeMirror(values: Float64Array, start: number, end: number): number {
  let squares = 0;
  for (let at = start; at < end; at++) squares += values[at] * values[at];
  const size = Math.sqrt(squares);
  const length = values[start] < -ROUNDING * size ? -size : size;
  for (let at = start; at < end; at++) values[at] /= length;
  values[start] += 1;
  return -length;
}

/** Reflects the entries that lie `offset` after the mirror's. */
function reflect(values: Float64Array, start: number, end: number, offset: number): void {
  let product = 0;
  for (let at = start; at < end; at++) product += values[at] * values[at + offset];
  if (product === 0) return;
  const factor = product / values[start];
  for (let at = start; at < end; at++) values[at + offset] -= factor * values[at];
}

/** The same model, in which the contrast is the last coefficient. */
export function withContrastLast(model: DenseMatrix, weights: readonly number[]): DenseMatrix {
  const { rows, columns, data } = model;
  const reflected = denseMatrix(columns, rows + 1, (column, row) =>
    row === 0 ? weights[column] : data[column * rows + row - 1],
  ).data;
  const length = makeMirror(reflected, 0, columns);
  for (let row = 1; row <= rows; row++) reflect(reflected, 0, columns, row * columns);
  return denseMatrix(rows, columns, (row, column) =>
    column < columns - 1
      ? reflected[(row + 1) * columns + column + 1]
      : reflected[(row + 1) * columns] / length,
  );
}

interface EffectsInput {
  readonly source: ExpressionSource;
  readonly model: DenseMatrix;
}

export const effectsKernel: Kernel<EffectsInput, Record<'values' | 'variances', Float64Array>> = {
  location: 'enrich/methods/effects.js#effectsKernel',
  prepare({ source, model: { rows, columns, data } }, { values, variances }) {
    const reader = new ExpressionReader(source);
    const width = values.length / source.rows.length;
    // The weighted design, and the gene's values as one more column.
    const system = new Float64Array(rows * (columns + 1));
    const first = columns * rows + columns - 1;
    const decorrelate = source.blocks && decorrelator(source.blocks);
    return (gene) => {
      reader.read(gene);
      for (let row = 0; row < rows; row++) {
        const root = Math.sqrt(reader.weights[row]);
        for (let at = row; at < data.length; at += rows) system[at] = root * data[at];
        system[data.length + row] = root * reader.values[row];
      }
      for (let start = 0; decorrelate && start < system.length; start += rows)
        decorrelate(system, start);
      let diagonal = 0;
      for (let column = 0; column < columns; column++) {
        const start = column * rows + column;
        const end = (column + 1) * rows;
        diagonal = makeMirror(system, start, end);
        for (let later = 1; later <= columns - column; later++)
          reflect(system, start, end, later * rows);
      }
      system[first] *= Math.sign(diagonal);
      let squares = 0;
      for (let at = first + 1; at < system.length; at++) squares += system[at] * system[at];
      variances[gene] = squares / (rows - columns);
      for (let at = 0; at < width; at++) values[gene * width + at] = system[first + at];
    };
  },
};

/** The contrast must be the model's last coefficient. */
export async function computeEffects(
  input: EffectsInput,
  keepsResiduals: boolean,
  options: ComputeOptions,
): Promise<Effects> {
  const items = input.source.rows.length;
  const residualDf = input.model.rows - input.model.columns;
  const width = keepsResiduals ? residualDf + 1 : 1;
  const output = { values: sharedFloats(items * width), variances: sharedFloats(items) };
  await runKernel(effectsKernel, { stage: 'Fitting linear models', items, input, output }, options);
  return { ...output, width, residualDf };
}

/** Averages some genes' effects, each gene's multiplied by its scale, into those of one gene. */
export function meanEffects(
  { values, width }: Effects,
  scales: Float64Array,
  positions: Int32Array,
): { contrast: number; residualVariance: number } {
  const means = new Float64Array(width);
  for (let at = 0; at < positions.length; at++) {
    const start = positions[at] * width;
    const scale = scales[positions[at]] / positions.length;
    for (let axis = 0; axis < width; axis++) means[axis] += scale * values[start + axis];
  }
  let squares = 0;
  for (let axis = 1; axis < width; axis++) squares += means[axis] * means[axis];
  return { contrast: means[0], residualVariance: squares / (width - 1) };
}
