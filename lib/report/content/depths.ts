// What the counts of one gene are divided by, so that its plot agrees with its test.
import { ifPossible, usableSizes } from '../../explore/display-values.js';
import { storedValues } from '../../matrix/storage.js';
import { withUnitProduct } from '../../normalize/library-sizes.js';
import { sizeNormalization, type SizeNormalization } from '../../normalize/size-factors.js';
import { computeOptionsOf } from '../../parallel/run-kernel.js';
import type { ReportInput } from '../input.js';

export type Depths = Omit<SizeNormalization, 'warnings'>;

export async function depthsOf(input: ReportInput, totals: readonly number[]): Promise<Depths> {
  const fit = input.analysis?.fit;
  // Of a fit to some of the genes, the factors for each count are of no use for all.
  if (fit && 'sizeFactors' in fit && !(fit.normalizationFactors && input.analysis.keptGenes)) {
    const { sizeFactors, normalizationFactors } = fit;
    return { sizeFactors, geneFactors: normalizationFactors && storedValues(normalizationFactors) };
  }
  const offsets =
    input.analysis?.method === 'edger' ? input.analysis.fit.offsets : input.analysis?.offsets;
  const isPerSample = input.analysis?.sizeFactors ?? (!offsets && !input.counts.averageLengths);
  if (fit && 'librarySizes' in fit && isPerSample) {
    return {
      sizeFactors: withUnitProduct(
        fit.librarySizes.map((size, at) => size * fit.scalingFactors[at]),
      ),
    };
  }
  const estimate = sizeNormalization(
    input.counts,
    { ...computeOptionsOf(input), offsets },
    { mayFallBack: true },
  );
  return (
    (await ifPossible(estimate)) ?? {
      sizeFactors: withUnitProduct(Float64Array.from(usableSizes(totals))),
    }
  );
}
