import { TallyseqError, type Warning } from '../../errors.js';
import { checkDesignFits, requireReplicates } from '../../design/checks.js';
import type { Design } from '../../design/design.js';
import { takeTurns } from '../../take-turns.js';
import { conditionColumns } from '../../math/conditioning.js';
import { roundHalfEven } from '../../math/rounding.js';
import { CountMatrix } from '../../matrix/count-matrix.js';
import { type GeneMatrix, labelsOf } from '../../matrix/gene-matrix.js';
import { allocateValues, storedValues } from '../../matrix/storage.js';
import { describeCell, withValues } from '../../normalize/cell-values.js';
import { countsOf } from '../../normalize/library-sizes.js';
import { positivePerSample } from '../../normalize/options.js';
import { sizeNormalization, type SizeNormalization } from '../../normalize/size-factors.js';
import { invalidOption } from '../../option-checks.js';
import type { DispersionProblem } from './dispersion/kernel.js';
import { cellsOf } from './model/cells.js';
import { baseMeans, type GeneTable } from './model/gene-table.js';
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
  /** Each gene's mean normalized count. */
  readonly baseMean: Float64Array;
  readonly warnings: readonly Warning[];
}

export function tableOf(
  data: Pick<Deseq2Data, 'counts' | 'sizeFactors' | 'normalizationFactors'>,
): GeneTable {
  const { counts, sizeFactors, normalizationFactors } = data;
  const geneFactors = normalizationFactors && storedValues(normalizationFactors);
  return { genes: counts.geneIds.length, counts: storedValues(counts), sizeFactors, geneFactors };
}

export function problemOf(data: Deseq2Data): DispersionProblem {
  const { matrix } = conditionColumns(data.design.modelMatrix);
  return { table: tableOf(data), cells: cellsOf(matrix), baseMean: data.baseMean };
}

export function residualDf({ modelMatrix }: Design): number {
  return modelMatrix.rows - modelMatrix.columns;
}

/** Beyond this a double does not hold every whole number. */
const GREATEST_COUNT = Number.MAX_SAFE_INTEGER;

function countFractions(matrix: CountMatrix, start: number, end: number): number {
  const counts = storedValues(matrix);
  let fractions = 0;
  for (let at = start; at < end; at++) {
    if (counts[at] !== Math.floor(counts[at])) fractions++;
    if (counts[at] <= GREATEST_COUNT) continue;
    const message = `The count of ${describeCell(matrix, at)} is ${counts[at]}, which cannot be a number of reads. Give raw counts.`;
    throw new TallyseqError('LIMIT_EXCEEDED', message);
  }
  return fractions;
}

async function wholeCounts(
  matrix: CountMatrix,
  signal: AbortSignal | undefined,
): Promise<Pick<Deseq2Data, 'counts' | 'warnings'>> {
  const values = countsOf(matrix);
  const genes = matrix.geneIds.length;
  const pause = takeTurns(signal);
  let fractions = 0;
  for (let start = 0; start < values.length; start += genes) {
    fractions += countFractions(matrix, start, start + genes);
    await pause();
  }
  if (fractions === 0) return { counts: matrix, warnings: [] };
  const rounded = allocateValues(values.length);
  for (let start = 0; start < values.length; start += genes) {
    for (let at = start; at < start + genes; at++) rounded[at] = roundHalfEven(values[at]);
    await pause();
  }
  const averageLengths = matrix.averageLengths && storedValues(matrix.averageLengths);
  const notice: Warning = {
    code: 'COUNTS_ROUNDED',
    level: 'notice',
    message:
      `Counts were rounded to whole numbers (${fractions} of ${values.length} had a fraction). ` +
      'That suits estimated counts; normalized values such as TPM must not be used.',
  };
  return {
    counts: new CountMatrix({ ...labelsOf(matrix), counts: rounded, averageLengths }),
    warnings: [notice],
  };
}

async function normalizationOf(
  counts: CountMatrix,
  options: Deseq2DataOptions,
): Promise<SizeNormalization> {
  const { sizeFactors, sizeFactorMethod: method, controlGenes, offsets } = options;
  if (!sizeFactors) return sizeNormalization(counts, { ...options, method }, { mayFallBack: true });
  if (method ?? controlGenes ?? offsets) {
    throw invalidOption(
      'sizeFactors are used as given, so sizeFactorMethod, controlGenes and offsets do not apply.',
    );
  }
  const message =
    'The given size factors are used alone, so changes in transcript length are not corrected for.';
  return {
    sizeFactors: positivePerSample(counts, 'sizeFactors', sizeFactors),
    warnings: counts.averageLengths ? [{ code: 'LENGTHS_IGNORED', level: 'warning', message }] : [],
  };
}

export async function prepareData(
  matrix: CountMatrix,
  design: Design,
  options: Deseq2DataOptions,
): Promise<Deseq2Data> {
  const { counts, warnings } = await wholeCounts(matrix, options.signal);
  checkDesignFits(design, matrix);
  requireReplicates(design);
  const { sizeFactors, geneFactors, warnings: more } = await normalizationOf(counts, options);
  const normalizationFactors = geneFactors && withValues(counts, geneFactors);
  const scaled = { counts, sizeFactors, normalizationFactors };
  const baseMean = await baseMeans(tableOf(scaled), options.signal);
  return {
    geneIds: matrix.geneIds,
    ...scaled,
    design,
    baseMean,
    warnings: [...warnings, ...more],
  };
}
