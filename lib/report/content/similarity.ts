import { hierarchicalClustering } from '../../explore/clustering.js';
import { columnDistances, sampleDistances } from '../../explore/distances.js';
import { type Effect, effectOf } from '../../explore/flags/sample-space.js';
import { multidimensionalScaling } from '../../explore/mds.js';
import { principalComponents } from '../../explore/pca.js';
import { subtractEffects } from '../../explore/remove-batch.js';
import { centredRows, DEFAULT_TOP, geneMoments, topRows } from '../../explore/variable-genes.js';
import { columnOf, transpose } from '../../math/dense-matrix.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { allocateValues, storedValues } from '../../matrix/storage.js';
import { withValues } from '../../normalize/cell-values.js';
import { type ComputeOptions, computeOptionsOf } from '../../parallel/run-kernel.js';
import type { ReportInput } from '../input.js';
import type { Dimension, SimilarityData } from '../shared/data.js';
import { decimals, significant } from './rounding.js';

const DIMENSIONS = 8;
const HEATMAP_GENES = 40;
const MOST_REMOVALS = 3;

async function componentsOf(values: GeneMatrix, options: ComputeOptions): Promise<Dimension[]> {
  const { components } = await principalComponents(values, { ...options, components: DIMENSIONS });
  return components.map(({ scores, varianceExplained }) => ({
    coordinates: significant(scores),
    varianceExplained,
  }));
}

/** PCA without each effect that is only adjusted for: a batch, or the surrogate variables. */
async function adjustedComponents(
  input: ReportInput,
  values: GeneMatrix,
  compared: string,
): Promise<SimilarityData['pca']> {
  const { design, analysis } = input;
  const variables = design?.variables ?? [];
  const surrogates = analysis?.surrogates ?? [];
  const nuisances = [
    ...(surrogates.length > 0 ? [{ without: 'the surrogate variables', removed: surrogates }] : []),
    ...variables
      .filter(({ kind, name }) => kind === 'factor' && name !== compared)
      .map((factor) => ({ without: factor.name, removed: [factor] })),
  ];
  const columnsOf = (some: typeof variables): Effect =>
    some.flatMap((each) => (each.kind === 'factor' ? effectOf(each) : [each.values]));
  const views = [];
  for (const { without, removed } of nuisances.slice(0, MOST_REMOVALS)) {
    const kept = columnsOf(
      variables.filter(({ name }) => removed.every((each) => each.name !== name)),
    );
    const adjusted = allocateValues(storedValues(values).length);
    adjusted.set(storedValues(values));
    if (!subtractEffects(adjusted, [values.sampleNames.map(() => 1), ...kept], columnsOf(removed)))
      continue;
    const dimensions = await componentsOf(withValues(values, adjusted), computeOptionsOf(input));
    views.push({ without, dimensions });
  }
  return views;
}

async function heatmapOf(
  values: GeneMatrix,
  options: ComputeOptions,
): Promise<SimilarityData['heatmap']> {
  const moments = geneMoments(values);
  const rows = topRows(moments, HEATMAP_GENES);
  const samples = values.sampleNames.length;
  const centred = centredRows(values, rows, moments);
  const byGene = transpose({ rows: rows.length, columns: samples, data: centred });
  return {
    rows: Array.from(rows),
    values: Array.from(rows, (_, at) => decimals(columnOf(byGene, at), 2)),
    geneTree: hierarchicalClustering(await columnDistances(byGene.data, rows.length, options)),
    sampleTree: hierarchicalClustering(await columnDistances(centred, samples, options)),
  };
}

/** `compared` names the variable of interest. */
export async function compareSamples(
  input: ReportInput,
  values: GeneMatrix,
  compared: string,
): Promise<SimilarityData | undefined> {
  if (values.sampleNames.length < 2) return undefined;
  const options = computeOptionsOf(input);
  const distances = await sampleDistances(values, options);
  const { dimensions } = await multidimensionalScaling(values, options);
  return {
    top: Math.min(DEFAULT_TOP, values.geneIds.length),
    pca: [
      { dimensions: await componentsOf(values, options) },
      ...(await adjustedComponents(input, values, compared)),
    ],
    mds: dimensions
      .slice(0, DIMENSIONS)
      .map((each) => ({ ...each, coordinates: significant(each.coordinates) })),
    distances: values.sampleNames.map((_, at) => significant(columnOf(distances, at), 3)),
    tree: hierarchicalClustering(distances),
    heatmap: await heatmapOf(values, options),
  };
}
