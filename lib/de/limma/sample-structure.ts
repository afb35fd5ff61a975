// What all genes share about the samples: a weight for each, and the correlation within blocks.
import type { Design } from '../../design/design.js';
import { invalidOption } from '../../errors.js';
import { isWeighted } from '../../model/gene-reader.js';
import { numberThat, onOff, type OptionsOf } from '../../option-kinds.js';
import type { ComputeOptions } from '../../parallel/run-kernel.js';
import { estimateCorrelation, leastCorrelation } from './block-correlation.js';
import type { ExpressionSource } from './expression-reader.js';
import { estimateSampleWeights } from './sample-weights.js';

export const STRUCTURE_OPTIONS = {
  /** Estimates a weight for each sample, so that a poor one counts for less (false). */
  sampleWeights: onOff,
  /** The correlation within the design's blocks, in place of the estimate. */
  blockCorrelation: numberThat('a number between -1 and 1', (value) => Math.abs(value) < 1),
};
export type StructureOptions = OptionsOf<typeof STRUCTURE_OPTIONS> & ComputeOptions;

export function checkCanWeighSamples({ modelMatrix: { rows, columns }, formula }: Design): void {
  if (rows - columns >= 2) return;
  throw invalidOption(
    `Sample weights need two samples more than there are coefficients, and the design '${formula}' ` +
      `has ${rows} for ${columns}. Leave out --sample-weights, or add replicates.`,
  );
}

function checkOptions(source: ExpressionSource, design: Design, options: StructureOptions): void {
  const { sampleWeights, blockCorrelation } = options;
  if (sampleWeights) checkCanWeighSamples(design);
  if (sampleWeights && isWeighted(source)) {
    throw invalidOption('Give weights, or have sampleWeights estimated, but not both.');
  }
  if (blockCorrelation === undefined) return;
  if (!design.block) throw invalidOption('blockCorrelation needs a design with a block.');
  const least = leastCorrelation(design.block.levelOfSample);
  if (blockCorrelation > least) return;
  throw invalidOption(`For blocks of this size, blockCorrelation must be above ${least}.`);
}

/** The source with any sample weights that are asked for, and then with the design's blocks. */
export async function withSampleStructure(
  given: ExpressionSource,
  design: Design,
  options: StructureOptions,
): Promise<ExpressionSource> {
  checkOptions(given, design, options);
  const source = options.sampleWeights
    ? { ...given, sampleWeights: await estimateSampleWeights(given, options) }
    : given;
  if (!design.block) return source;
  const ofSample = design.block.levelOfSample;
  const correlation =
    options.blockCorrelation ?? (await estimateCorrelation({ source, ofSample }, options));
  return { ...source, blocks: { ofSample, correlation } };
}
