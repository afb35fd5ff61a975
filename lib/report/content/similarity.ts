import { hierarchicalClustering } from '../../explore/clustering.js';
import { columnDistances, sampleDistances } from '../../explore/distances.js';
import { type Effect, effectOf } from '../../explore/flags/sample-space.js';
import { type MdsDimension, multidimensionalScaling } from '../../explore/mds.js';
import { principalComponents } from '../../explore/pca.js';
import { subtractEffects } from '../../explore/remove-batch.js';
import {
  centredRows,
  DEFAULT_TOP,
  type GeneMoments,
  geneMoments,
  topRows,
} from '../../explore/variable-genes.js';
import { columnOf, transpose } from '../../math/dense-matrix.js';
import type { GeneMatrix } from '../../matrix/gene-matrix.js';
import { selectSamples } from '../../matrix/select.js';
import { allocateValues, storedValues } from '../../matrix/storage.js';
import { withValues } from '../../normalize/cell-values.js';
import { type ComputeOptions, computeOptionsOf } from '../../parallel/run-kernel.js';
import type { ReportInput } from '../input.js';
import type { Dimension, SimilarityData } from '../shared/data.js';
import { decimals, significant } from './rounding.js';
import { FEWEST_FOR_UMAP, UMAP_COMPONENTS, umapOf } from './umap.js';

const DIMENSIONS = 8;
const HEATMAP_GENES = 40;
const MOST_REMOVALS = 3;

/** A dimension with less of the variance is rounding error. */
const LEAST_VARIANCE = 1e-9;

function existing(dimensions: readonly MdsDimension[]): Dimension[] {
  return dimensions
    .filter(({ varianceExplained }) => varianceExplained > LEAST_VARIANCE)
    .map((each) => ({ ...each, coordinates: significant(each.coordinates) }));
}

async function componentsOf(
  values: GeneMatrix,
  options: ComputeOptions,
  count = DIMENSIONS,
): Promise<Dimension[]> {
  const { components } = await principalComponents(values, { ...options, components: count });
  return existing(
    components.map(({ scores, varianceExplained }) => ({ coordinates: scores, varianceExplained })),
  );
}

/** PCA without each effect that is only adjusted for: a batch, or the surrogate variables. */
async function adjustedComponents(
  input: ReportInput,
  values: GeneMatrix,
  ofInterest: string,
): Promise<SimilarityData['pca']> {
  const { design, analysis } = input;
  const variables = design?.variables ?? [];
  const surrogates = analysis?.surrogates ?? [];
  const nuisances = [
    ...(surrogates.length > 0 ? [{ without: 'the surrogate variables', removed: surrogates }] : []),
    ...variables
      .filter(({ kind, name }) => kind === 'factor' && name !== ofInterest)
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
    if (dimensions.length > 1) views.push({ without, dimensions });
  }
  return views;
}

async function heatmapOf(
  values: GeneMatrix,
  moments: GeneMoments,
  options: ComputeOptions,
): Promise<SimilarityData['heatmap']> {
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

/** `ofInterest` names a variable. Only the samples in `compared` are compared two by two. */
export async function compareSamples(
  input: ReportInput,
  values: GeneMatrix,
  ofInterest: string,
  compared: readonly number[],
): Promise<SimilarityData | undefined> {
  const samples = values.sampleNames.length;
  if (samples < 2) return undefined;
  const options = computeOptionsOf(input);
  const some = selectSamples(values, compared);
  const distances = await sampleDistances(some, options);
  const { dimensions } = await multidimensionalScaling(some, options);
  const components = await componentsOf(values, options, UMAP_COMPONENTS);
  const hasUmap = samples >= FEWEST_FOR_UMAP && components.length > 1;
  return {
    top: Math.min(DEFAULT_TOP, values.geneIds.length),
    pca: [
      { dimensions: components.slice(0, DIMENSIONS) },
      ...(await adjustedComponents(input, values, ofInterest)),
    ],
    umap: hasUmap ? await umapOf(components, options.signal) : undefined,
    compared,
    mds: existing(dimensions.slice(0, DIMENSIONS)),
    distances: compared.map((_, at) => significant(columnOf(distances, at), 3)),
    tree: hierarchicalClustering(distances),
    heatmap: await heatmapOf(some, geneMoments(values), options),
  };
}
