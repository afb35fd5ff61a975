// Agglomerative clustering by the recurrence of Lance and Williams (1967).
import { invalidOption } from '../errors.js';
import type { DenseMatrix } from '../math/dense-matrix.js';
import { checkDeclaredOptions } from '../option-checks.js';
import { oneOf, type OptionsOf } from '../option-kinds.js';

const LINKAGES = ['complete', 'average', 'single', 'ward.D2'] as const;

const OPTIONS = {
  /** Named as in R's hclust. The default is `complete`. */
  linkage: oneOf(LINKAGES),
};
export type ClusteringOptions = OptionsOf<typeof OPTIONS>;

/** With n items, a branch below n is that item, and n + k is the result of merge k. */
export interface ClusterMerge {
  readonly left: number;
  readonly right: number;
  readonly height: number;
}

export interface Dendrogram {
  /** From the first and lowest to the root. */
  readonly merges: readonly ClusterMerge[];
  /** The items from left to right, in which order no branches cross. */
  readonly order: readonly number[];
}

/** The distance from the union of a and b to c, given the sizes of the three. */
type Update = (ac: number, bc: number, ab: number, a: number, b: number, c: number) => number;

const UPDATES: Record<(typeof LINKAGES)[number], Update> = {
  complete: (ac, bc) => Math.max(ac, bc),
  single: (ac, bc) => Math.min(ac, bc),
  average: (ac, bc, _, a, b) => (a * ac + b * bc) / (a + b),
  'ward.D2': (ac, bc, ab, a, b, c) =>
    Math.sqrt(((a + c) * ac ** 2 + (b + c) * bc ** 2 - c * ab ** 2) / (a + b + c)),
};

function checkDistances(distances: DenseMatrix): void {
  const { rows, columns, data } = { ...distances };
  if (!(rows > 0) || rows !== columns || data.length !== rows * rows) {
    throw invalidOption('Clustering needs a square matrix of distances, as sampleDistances gives.');
  }
  data.forEach((distance, at) => {
    const [row, column] = [at % rows, Math.floor(at / rows)];
    const isValid = row === column ? distance === 0 : distance >= 0 && distance < Infinity;
    if (isValid && distance === data[row * rows + column]) return;
    throw invalidOption(
      `The distance at row ${row + 1}, column ${column + 1} is ${distance}. Distances must be ` +
        'finite, not negative, symmetric, and 0 on the diagonal. For correlations, give 1 - r.',
    );
  });
}

function leafOrder(merges: readonly ClusterMerge[]): number[] {
  const items = merges.length + 1;
  const order: number[] = [];
  const waiting = [2 * items - 2];
  for (let branch = waiting.pop(); branch !== undefined; branch = waiting.pop()) {
    if (branch < items) order.push(branch);
    else waiting.push(merges[branch - items].right, merges[branch - items].left);
  }
  return order;
}

/** As R's hclust: the tighter branch is on the left, and among ties the first pair merges first. */
export function hierarchicalClustering(
  distances: DenseMatrix,
  options: ClusteringOptions = {},
): Dendrogram {
  checkDeclaredOptions(options, OPTIONS);
  checkDistances(distances);
  const update = UPDATES[options.linkage ?? 'complete'];
  const items = distances.rows;
  const rows = Array.from({ length: items }, (_, at) =>
    Float64Array.from(distances.data.slice(at * items, (at + 1) * items)),
  );
  // A cluster lives in the row of its first item, and remembers the nearest in a later row.
  let clusters = rows.map((row, at) => ({ at, row, branch: at, size: 1, nearest: at }));
  const byRow = clusters;
  const findNearest = (cluster: (typeof clusters)[number], position: number): void => {
    cluster.nearest = clusters.at(position + 1)?.at ?? cluster.at;
    for (let later = position + 2; later < clusters.length; later++) {
      const { at } = clusters[later];
      if (cluster.row[at] < cluster.row[cluster.nearest]) cluster.nearest = at;
    }
  };
  clusters.forEach(findNearest);
  const merges: ClusterMerge[] = [];
  while (clusters.length > 1) {
    const a = clusters
      .slice(0, -1)
      .reduce((best, each) => (each.row[each.nearest] < best.row[best.nearest] ? each : best));
    const b = byRow[a.nearest];
    const height = a.row[b.at];
    clusters = clusters.filter((cluster) => cluster !== b);
    for (const c of clusters) {
      if (c === a) continue;
      c.row[a.at] = a.row[c.at] = update(a.row[c.at], b.row[c.at], height, a.size, b.size, c.size);
    }
    merges.push({
      left: Math.min(a.branch, b.branch),
      right: Math.max(a.branch, b.branch),
      height,
    });
    a.branch = items + merges.length - 1;
    a.size += b.size;
    clusters.forEach((cluster, position) => {
      if (cluster.nearest === a.at || cluster.nearest === b.at) findNearest(cluster, position);
    });
  }
  return { merges, order: leafOrder(merges) };
}
