import type { KnownSummary } from '../../counting/result.js';
import { checkIsDesign } from '../../design/checks.js';
import type { Design } from '../../design/design.js';
import type { CountMatrix } from '../../matrix/count-matrix.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { copiedSamples } from '../../normalize/copied-samples.js';
import { checkSameNames } from '../../normalize/options.js';
import { checkDeclaredOptions } from '../../option-checks.js';
import { checkedOnUse, type OptionsOf } from '../../option-kinds.js';
import { COMPUTE_OPTIONS } from '../../parallel/run-kernel.js';
import { displayValues, sampleTotals } from '../display-values.js';
import { designFactors, dividesSamples, sheetGroupings } from '../groupings.js';
import {
  centredRows,
  DEFAULT_TOP,
  explorableValues,
  geneMoments,
  topRows,
} from '../variable-genes.js';
import type { SampleFlag } from './flag.js';
import { flagLabelSwaps } from './label-swaps.js';
import { flagLowAssignment, flagOddStrandedness, flagSmallLibraries } from './libraries.js';
import { flagOutliers } from './outliers.js';
import { pointsOf } from './sample-space.js';

const OPTIONS = {
  /** Its factors are checked for swapped labels, as are the matrix's own sample columns. */
  design: checkedOnUse<Design>(),
  /** From counting, one for each sample. Assignment and strandedness are judged only with it. */
  summary: checkedOnUse<readonly KnownSummary[]>(),
  /** Values on a log scale. The default is the variance-stabilized counts. */
  transformed: checkedOnUse<GeneMatrix>(),
  ...COMPUTE_OPTIONS,
};
export type SampleFlagOptions = OptionsOf<typeof OPTIONS>;

/** With fewer genes that vary, distances say too little about a sample. */
const FEWEST_GENES = 50;
const FEWEST_SAMPLES = 4;

export function checkSameSamples(matrix: CountMatrix, options: SampleFlagOptions): void {
  const { design, summary, transformed } = options;
  if (design) checkIsDesign(design);
  const others = {
    'the design': design?.sampleNames,
    'the counting summary': summary?.map(({ sample }) => sample),
    'the transformed values': transformed?.sampleNames,
  };
  for (const [what, names] of Object.entries(others)) {
    if (names) checkSameNames(what, 'sample', names, matrix.sampleNames);
  }
}

/** Whether there are enough samples, and genes that vary, to look for swaps and outliers. */
export function canJudgeProfiles(values: GeneMatrix): boolean {
  if (values.sampleNames.length < FEWEST_SAMPLES) return false;
  let varying = 0;
  return values.geneIds.some((_, gene) => {
    if (new Set(values.row(gene)).size > 1) varying++;
    return varying >= FEWEST_GENES;
  });
}

async function flagProfiles(
  matrix: CountMatrix,
  options: SampleFlagOptions,
): Promise<SampleFlag[]> {
  const { design, transformed, threads, signal, onProgress } = options;
  const { sampleNames } = matrix;

  const compute = { threads, signal, onProgress };
  const values = transformed ?? (await displayValues(matrix, compute)).values;
  if (!canJudgeProfiles(values)) return [];
  explorableValues(values, 'A flag');
  const moments = geneMoments(values);
  const centred = centredRows(values, topRows(moments, DEFAULT_TOP), moments);

  const points = pointsOf(centred, sampleNames.length);
  const swaps = flagLabelSwaps(points, matrix, design);
  const groupings = design ? designFactors(design).filter(dividesSamples) : sheetGroupings(matrix);
  const outliers = flagOutliers(points, sampleNames, groupings);
  return [
    ...swaps,
    ...outliers.filter(({ sample }) => !swaps.some((swap) => swap.sample === sample)),
  ];
}

function flagCopies(matrix: CountMatrix, totals: readonly number[]): SampleFlag[] {
  return copiedSamples(matrix).map((copy) => {
    const total = totals[matrix.sampleNames.indexOf(copy.sample)];
    return { ...copy, value: total, expected: total };
  });
}

/** Finds copies, label swaps, outliers, small libraries, low assignment and odd strandedness. */
export async function flagSamples(
  matrix: CountMatrix,
  options: SampleFlagOptions = {},
): Promise<SampleFlag[]> {
  options = checkDeclaredOptions(options, OPTIONS);
  const totals = sampleTotals(matrix);
  checkSameSamples(matrix, options);
  const { summary = [] } = options;
  return [
    ...flagCopies(matrix, totals),
    ...(await flagProfiles(matrix, options)),
    ...flagSmallLibraries(matrix.sampleNames, totals),
    ...flagLowAssignment(summary),
    ...flagOddStrandedness(summary),
  ];
}
