import { checkDesignFits, requireReplicates } from '../../design/checks.js';
import type { Design } from '../../design/design.js';
import { TallyseqError, type Warning } from '../../errors.js';
import { CountMatrix } from '../../matrix/count-matrix.js';
import { type GeneMatrix, labelsOf } from '../../matrix/gene-matrix.js';
import { storedValues } from '../../matrix/storage.js';
import { geneSource } from '../../model/gene-reader.js';
import { checkWeights } from '../../model/given-weights.js';
import { createLayout } from '../../model/layout.js';
import { wholeCountsOf } from '../../model/raw-counts.js';
import { describeCell, withValues } from '../../normalize/cell-values.js';
import { sizeNormalization } from '../../normalize/size-factors.js';
import type { DispersionProblem } from './dispersion/kernel.js';
import { type GeneTable, meanCounts } from './model/gene.js';
import type { Deseq2DataOptions } from './options.js';

/** Counts that are ready for DESeq2's stages. */
export interface Deseq2Data {
  readonly geneIds: readonly string[];
  /** The matrix that was given, or a rounded copy if it had fractions. */
  readonly counts: CountMatrix;
  readonly design: Design;
  readonly sizeFactors: Float64Array;
  /** With imported lengths or offsets, the counts are divided by these instead. */
  readonly normalizationFactors?: GeneMatrix;
  /** Those that were given: for each sample, or for each count. */
  readonly weights?: GeneMatrix | Float64Array;
  /** Each gene's mean normalized count. As in DESeq2, each is first multiplied by its weight. */
  readonly baseMean: Float64Array;
  readonly warnings: readonly Warning[];
}

export function tableOf(
  data: Pick<Deseq2Data, 'counts' | 'sizeFactors' | 'normalizationFactors' | 'weights'>,
): GeneTable {
  const { counts, sizeFactors: sizes, normalizationFactors: factors, weights } = data;
  return geneSource(counts, { sizes, factors, weights });
}

export function problemOf(data: Deseq2Data): DispersionProblem {
  const { design, baseMean } = data;
  return { table: tableOf(data), layout: createLayout(design.modelMatrix), baseMean };
}

export function residualDf({ modelMatrix }: Design): number {
  return modelMatrix.rows - modelMatrix.columns;
}

/** Beyond this a double does not hold every whole number. */
function checkCountable(matrix: CountMatrix, counts: Float64Array): void {
  for (let at = 0; at < counts.length; at++) {
    if (counts[at] <= Number.MAX_SAFE_INTEGER) continue;
    const message = `The count of ${describeCell(matrix, at)} is ${counts[at]}, which cannot be a number of reads. Give raw counts.`;
    throw new TallyseqError('LIMIT_EXCEEDED', message);
  }
}

export async function prepareData(
  matrix: CountMatrix,
  design: Design,
  options: Deseq2DataOptions,
): Promise<Deseq2Data> {
  const { counts: whole, warnings } = await wholeCountsOf(matrix, options.signal);
  checkCountable(matrix, whole);
  const averageLengths = matrix.averageLengths && storedValues(matrix.averageLengths);
  const counts =
    whole === storedValues(matrix)
      ? matrix
      : new CountMatrix({ ...labelsOf(matrix), counts: whole, averageLengths });
  checkDesignFits(design, matrix);
  requireReplicates(design);
  const weights = checkWeights(matrix, options.weights);
  const scaling = { ...options, method: options.sizeFactorMethod };
  const {
    sizeFactors,
    geneFactors,
    warnings: more,
  } = await sizeNormalization(counts, scaling, { mayFallBack: true });
  const normalizationFactors = geneFactors && withValues(counts, geneFactors);
  const scaled = { counts, sizeFactors, normalizationFactors, weights };
  const baseMean = await meanCounts(tableOf(scaled), options.signal);
  return {
    geneIds: matrix.geneIds,
    ...scaled,
    design,
    baseMean,
    warnings: [...warnings, ...more],
  };
}
