import { usableSizes } from '../../explore/display-values.js';
import {
  boxSummaries,
  relativeLogExpression,
  sampleDensities,
} from '../../explore/distributions.js';
import { dividesSamples, groupingOf } from '../../explore/groupings.js';
import { geneMoments } from '../../explore/variable-genes.js';
import { ascendingOrder, median } from '../../math/order-statistics.js';
import { CountMatrix } from '../../matrix/count-matrix.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { selectSamples } from '../../matrix/select.js';
import { allocateValues, storedValues } from '../../matrix/storage.js';
import { filterByExpression } from '../../normalize/filters.js';
import { logCpm } from '../../normalize/per-million.js';
import { quantro, type QuantroResult } from '../../normalize/quantro.js';
import { computeOptionsOf } from '../../parallel/run-kernel.js';
import type { ReportInput } from '../input.js';
import type { QualityData, SampleData } from '../shared/data.js';
import { alignmentData } from './alignments.js';
import { cloudOf, decimals, orNull, significant } from './rounding.js';
import { assignmentShares, biotypeShares } from './shares.js';

export interface Quality {
  readonly data: QualityData;
  readonly expressedGenes: number;
  /** Between the groups of the first variable. */
  readonly quantro?: QuantroResult;
}

const DENSITY_POINTS = 100;
const FEWEST_EXPRESSED = 5;
/** With fewer genes a distribution has no shape to test. */
const FEWEST_FOR_QUANTRO = 200;
const QUANTRO_QUANTILES = 2000;
const TREND_WINDOWS = 25;

/** Without the many genes that have next to no reads, which would flatten every box. */
function expressedCounts(counts: CountMatrix, { totals, variables }: SampleData): CountMatrix {
  const groups = variables[0].levelOfSample;
  const isExpressed = filterByExpression(counts, { groups, librarySizes: usableSizes(totals) });
  const rows = [...isExpressed.keys()].filter((row) => isExpressed[row]);
  if (rows.length < FEWEST_EXPRESSED) return counts;
  const { geneIds, sampleNames } = counts;
  const all = storedValues(counts);
  const kept = allocateValues(rows.length * sampleNames.length);
  for (let start = 0, to = 0; start < all.length; start += geneIds.length) {
    for (const row of rows) kept[to++] = all[start + row];
  }
  return new CountMatrix({ geneIds: rows.map((row) => geneIds[row]), sampleNames, counts: kept });
}

function boxesOf(values: GeneMatrix): number[][] {
  return boxSummaries(values).map((box) =>
    decimals([
      box.lowerWhisker,
      box.lowerQuartile,
      box.median,
      box.upperQuartile,
      box.upperWhisker,
    ]),
  );
}

function meanSdOf(transformed: GeneMatrix): QualityData['meanSd'] {
  const { means, variances } = geneMoments(transformed);
  const deviations = variances.map((variance) => Math.sqrt(variance) || NaN);
  const order = Array.from(ascendingOrder(means)).filter((row) => deviations[row] > 0);
  if (order.length === 0) return undefined;
  // Windows narrow towards the top, where few genes span much of the axis.
  const count = Math.min(TREND_WINDOWS, Math.ceil(order.length / 20));
  const edge = (at: number): number => Math.floor(order.length * (1 - (1 - at / count) ** 2));
  const windows = Array.from({ length: count }, (_, at) =>
    order.slice(edge(at), edge(at + 1)),
  ).filter(({ length }) => length >= Math.min(25, order.length / 4));
  const [x, y] = [means, deviations].map((values) =>
    significant(windows.map((rows) => median(rows.map((row) => values[row])))),
  );
  return { genes: cloudOf(means, deviations), trend: { x, y } };
}

async function testDistributions(
  input: ReportInput,
  values: GeneMatrix,
  { variables: [variable], totals }: SampleData,
  compared: readonly number[],
): Promise<QuantroResult | undefined> {
  const groups = compared.map((sample) => variable.levelOfSample[sample]);
  const grouping = groupingOf(variable.name, groups.map(String));
  const isTestable = dividesSamples(grouping) && !variable.values && totals.every(Boolean);
  if (!isTestable || values.geneIds.length < FEWEST_FOR_QUANTRO) return undefined;
  return quantro(selectSamples(values, compared), {
    ...computeOptionsOf(input),
    groups,
    quantiles: QUANTRO_QUANTILES,
  });
}

export async function assessQuality(
  input: ReportInput,
  samples: SampleData,
  compared: readonly number[],
  transformed: GeneMatrix,
): Promise<Quality> {
  const { counts, summary } = input;
  const { totals, sizeFactors } = samples;
  const expressed = expressedCounts(counts, samples);
  const unnormalized = logCpm(expressed, { librarySizes: usableSizes(totals) });
  const typicalTotal = median(usableSizes(totals));
  const librarySizes = sizeFactors.map((factor) => factor * typicalTotal);
  const fractions = summary?.map(({ strandEvidence }) => strandEvidence?.forwardFraction ?? NaN);
  const isSeveral = totals.length > 1;
  const data = {
    alignments: input.qc && alignmentData(input.qc, counts.sampleNames),
    assignment: summary && assignmentShares(summary),
    biotypes: biotypeShares(counts),
    forwardFractions: fractions?.some(Number.isFinite) ? orNull(decimals(fractions)) : undefined,
    boxes: boxesOf(unnormalized),
    relativeBoxes: isSeveral
      ? boxesOf(relativeLogExpression(logCpm(expressed, { librarySizes })))
      : undefined,
    densities: sampleDensities(unnormalized, { points: DENSITY_POINTS }).map(({ x, y }) => ({
      x: decimals(x),
      y: significant(y, 3),
    })),
    meanSd: isSeveral ? meanSdOf(transformed) : undefined,
  };
  return {
    data,
    expressedGenes: expressed.geneIds.length,
    quantro: await testDistributions(input, unnormalized, samples, compared),
  };
}
