// The usual forms of an experiment's counts. They follow its control genes or given size factors, but
// do not depend on its design or its method.
import type { DeAnalysis } from '../../de/analysis.js';
import { vst } from '../../de/deseq2/transform/vst.js';
import { TallyseqError, type Warning } from '../../errors.js';
import { sampleTotals } from '../../explore/display-values.js';
import { blockOf, toMatrixLike } from '../../matrix/block.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { selectSamples } from '../../matrix/select.js';
import { storedLengths } from '../../matrix/storage.js';
import { tpm } from '../../normalize/per-length.js';
import { divideByFactors, sizeNormalization } from '../../normalize/size-factors.js';
import type { ComputeOptions } from '../../parallel/run-kernel.js';
import { type Intent, matrixFile, type Outcome, type Work } from './step.js';

/** Gives what `make` gives or, if the counts do not suit it, a notice in `warnings`. */
async function unlessUnsuitable<Values>(
  [code, values]: readonly [code: string, values: string],
  warnings: Warning[],
  make: () => Values | Promise<Values>,
): Promise<Values | undefined> {
  try {
    return await make();
  } catch (error) {
    const isUnsuitable =
      error instanceof TallyseqError && ['INPUT_INVALID', 'INVALID_OPTION'].includes(error.code);
    if (!isUnsuitable) throw error;
    warnings.push({ code, level: 'notice', message: `There are no ${values}. ${error.message}` });
    return undefined;
  }
}

/** With the genes' names and the like. A column of lengths would be taken for a sample's. */
function withGeneColumns(values: GeneMatrix, { genes }: CountMatrix): GeneMatrix {
  return toMatrixLike(values, { ...blockOf(values), genes, lengths: undefined });
}

/** A sample without any count cannot be normalized, and is left out. */
async function normalizedValues(
  counts: CountMatrix,
  analysis: DeAnalysis | undefined,
  compute: ComputeOptions,
): Promise<Outcome> {
  const offsets = analysis?.controlGenes && analysis.offsets;
  const scaling = { ...compute, sizeFactors: analysis?.sizeFactors, offsets };
  const hasCounts = sampleTotals(counts).map((total) => total > 0);
  const matrix = hasCounts.includes(true) ? selectSamples(counts, hasCounts) : counts;
  const factors = await sizeNormalization(matrix, scaling, { mayFallBack: true });
  const warnings = [...factors.warnings];
  const stabilized = await unlessUnsuitable(
    ['VST_NOT_WRITTEN', 'variance-stabilized values'],
    warnings,
    () => vst(matrix, scaling),
  );
  // The rounding is of these values alone. A test that rounds says so itself.
  warnings.push(...(stabilized?.warnings.filter(({ code }) => code !== 'COUNTS_ROUNDED') ?? []));
  const hasLengths = matrix.averageLengths ?? storedLengths(matrix)?.every((length) => length > 0);
  const perMillion = await unlessUnsuitable(
    ['TPM_NOT_WRITTEN', 'TPM values'],
    warnings,
    () => matrix.abundances ?? (hasLengths ? tpm(matrix) : undefined),
  );
  const findings = {
    normalized: divideByFactors(matrix, factors),
    vst: stabilized,
    tpm: perMillion,
  };
  const files = Object.entries(findings).flatMap(([name, values]) =>
    matrixFile(`${name}.tsv`, values && withGeneColumns(values, counts)),
  );
  return { findings, files, warnings };
}

export function normalizingStep({ compute }: Intent): Work {
  return ({ matrix }, { analysis }) => normalizedValues(matrix, analysis, compute);
}
