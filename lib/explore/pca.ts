import { transpose } from '../math/dense-matrix.js';
import { leadingEigen, timesGram } from '../math/leading-eigen.js';
import { dot } from '../math/moments.js';
import { type Eigensystem, symmetricEigen } from '../math/symmetric-eigen.js';
import type { GeneMatrix } from '../matrix/gene-matrix.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { onOff, type OptionsOf, wholeNumber } from '../option-kinds.js';
import { COMPUTE_OPTIONS } from '../parallel/run-kernel.js';
import { measurePairs } from './sample-pairs.js';
import {
  centredRows,
  DEFAULT_TOP,
  explorableValues,
  geneMoments,
  TOP_OPTION,
  topRows,
} from './variable-genes.js';

export interface PrincipalComponent {
  /** Each sample's coordinate. The one that is farthest from zero is positive. */
  readonly scores: Float64Array;
  /** The weight of each gene that was used. */
  readonly loadings: Float64Array;
  readonly standardDeviation: number;
  /** As a share of the variance of the genes that were used. */
  readonly varianceExplained: number;
}

export interface PcaResult {
  readonly sampleNames: readonly string[];
  /** The genes that were used, from the most variable down. */
  readonly geneIds: readonly string[];
  readonly components: readonly PrincipalComponent[];
}

const OPTIONS = {
  /** How many of the most variable genes to use (500). `Infinity` uses all. */
  top: TOP_OPTION.top,
  /** Whether each gene is scaled to unit variance (false). Constant genes then count for nothing. */
  scale: onOff,
  /** The most components to return. By default all: one fewer than there are samples. */
  components: wholeNumber(1),
  ...COMPUTE_OPTIONS,
};
export type PcaOptions = OptionsOf<typeof OPTIONS>;

/** An eigenvalue this small beside the first is rounding error. */
export const NEGLIGIBLE_EIGENVALUE = 1e-13;

function combineSamples(centred: Float64Array, weights: Float64Array): Float64Array {
  const genes = centred.length / weights.length;
  const combined = new Float64Array(genes);
  weights.forEach((weight, sample) => {
    for (let at = 0; at < genes; at++) combined[at] += weight * centred[sample * genes + at];
  });
  return combined;
}

/** With this many samples for each component that is wanted, finding them all is a waste. */
const SAMPLES_FOR_LANCZOS = 6;

/** Of the samples' inner products. It has at least `count` eigenvectors. */
async function decompose(
  centred: Float64Array,
  samples: number,
  count: number,
  options: PcaOptions,
): Promise<Eigensystem> {
  if (samples < Math.max(100, SAMPLES_FOR_LANCZOS * count))
    return symmetricEigen(
      await measurePairs({ values: centred, samples, kind: 'product' }, options),
    );
  const byGene = transpose({ rows: centred.length / samples, columns: samples, data: centred });
  return leadingEigen(timesGram(byGene.data, samples), {
    size: samples,
    count,
    signal: options.signal,
  });
}

/** The samples' principal components, as DESeq2's plotPCA and R's prcomp. Give it log values. */
export async function principalComponents(
  matrix: GeneMatrix,
  options: PcaOptions = {},
): Promise<PcaResult> {
  options = checkDeclaredOptions(options, OPTIONS);
  explorableValues(matrix, 'PCA', 2);
  const { sampleNames } = matrix;
  const samples = sampleNames.length;
  const moments = geneMoments(matrix);
  const rows = topRows(moments, options.top ?? DEFAULT_TOP);
  const centred = centredRows(matrix, rows, moments, options.scale);
  const count = Math.min(samples - 1, rows.length, options.components ?? Infinity);
  const { values, vectors } = await decompose(centred, samples, count, options);
  const total = dot(centred, centred);
  const components = vectors.slice(0, count).map((vector, at) => {
    const length = values[at] > NEGLIGIBLE_EIGENVALUE * values[0] ? Math.sqrt(values[at]) : 0;
    const weights = vector.map((value) => length && value / length);
    return {
      scores: vector.map((value) => length && value * length),
      loadings: combineSamples(centred, weights),
      standardDeviation: length / Math.sqrt(samples - 1),
      varianceExplained: length && values[at] / total,
    };
  });
  return { sampleNames, geneIds: Array.from(rows, (row) => matrix.geneIds[row]), components };
}
