import { loadPackage } from '../../io/packages.js';
import { Random } from '../../math/random.js';
import { takeTurns } from '../../take-turns.js';
import type { Dimension } from '../shared/data.js';
import { significant } from './rounding.js';

/** Fewer samples have too few neighbourhoods for UMAP to say more than PCA does. */
export const FEWEST_FOR_UMAP = 40;
export const UMAP_COMPONENTS = 20;
export const UMAP_NEIGHBOURS = 15;
const EPOCHS = 200;
const SEED = 1;

/** The samples' two coordinates, from their principal components. */
export async function umapOf(
  components: readonly Dimension[],
  signal: AbortSignal | undefined,
): Promise<Dimension[]> {
  const pause = takeTurns(signal);
  const random = new Random(SEED);
  const umap = new (loadPackage('umap').UMAP)({
    nNeighbors: UMAP_NEIGHBOURS,
    nEpochs: EPOCHS,
    random: () => random.next(),
  });
  const points = components[0].coordinates.map((_, sample) =>
    components.map(({ coordinates }) => coordinates[sample]),
  );
  for (let left = umap.initializeFit(points); left > 0; left--) {
    umap.step();
    await pause();
  }
  const places = umap.getEmbedding();
  return [0, 1].map((axis) => ({ coordinates: significant(places.map((place) => place[axis])) }));
}
