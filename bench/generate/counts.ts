// Negative binomial counts with known effects, for the tests and benchmarks of the statistics.
import { Random } from './random.js';

export interface CountSimulation {
  readonly genes: number;
  /** For each effect, such as a treatment or a batch, its dose in each sample. */
  readonly effects: readonly (readonly number[])[];
  /** Effects on every gene, such as a donor's. A dose is the standard deviation in log2. */
  readonly randomEffects?: readonly (readonly number[])[];
  readonly seed: number;
  /** The share of genes that each effect changes. */
  readonly changedShare?: number;
  /** The standard deviation of their log2 fold changes. */
  readonly effectSize?: number;
  readonly medianCount?: number;
  /** The share of genes without any read. */
  readonly silentShare?: number;
  /** The dispersion of highly expressed genes. */
  readonly dispersion?: number;
}

export interface SimulatedCounts {
  readonly geneIds: string[];
  readonly sampleNames: string[];
  /** One sample after another. */
  readonly counts: Float64Array;
  /** For each effect, each gene's true log2 fold change. */
  readonly log2FoldChanges: Float64Array[];
}

/** Marsaglia and Tsang (2000). */
function drawGamma(random: Random, shape: number): number {
  if (shape < 1) return drawGamma(random, shape + 1) * random.next() ** (1 / shape);
  const centre = shape - 1 / 3;
  while (true) {
    const z = random.normal();
    const cube = (1 + z / Math.sqrt(9 * centre)) ** 3;
    const logChance = 0.5 * z * z + centre * (1 - cube + Math.log(cube));
    if (cube > 0 && Math.log(random.next()) < logChance) return centre * cube;
  }
}

/** By inversion for small means, and by a normal curve with a skew for large ones. */
function drawPoisson(random: Random, mean: number): number {
  if (mean > 60) {
    const z = random.normal();
    return Math.max(0, Math.round(mean + z * Math.sqrt(mean) + (z * z - 1) / 6));
  }
  let count = 0;
  let chance = Math.exp(-mean);
  for (let left = random.next() - chance; left > 0 && chance > 0; left -= chance) {
    chance *= mean / ++count;
  }
  return count;
}

export function simulateCounts({
  genes,
  effects,
  randomEffects = [],
  seed,
  changedShare = 0.15,
  effectSize = 1.2,
  medianCount = 60,
  silentShare = 0.05,
  dispersion = 0.04,
}: CountSimulation): SimulatedCounts {
  const random = new Random(seed);
  const depths = effects[0].map(() => random.logNormal(1, 0.3));
  const counts = new Float64Array(genes * depths.length);
  const log2FoldChanges = effects.map(() => new Float64Array(genes));
  for (let gene = 0; gene < genes; gene++) {
    if (random.chance(silentShare)) continue;
    const level = random.logNormal(medianCount, 2.2);
    const shape = 1 / random.logNormal(dispersion + 1 / (level + 1), 0.6);
    for (const changes of log2FoldChanges) {
      if (random.chance(changedShare)) changes[gene] = effectSize * random.normal();
    }
    const draws = randomEffects.map(() => random.normal());
    depths.forEach((depth, sample) => {
      const shift = effects.reduce(
        (sum, doses, at) => sum + doses[sample] * log2FoldChanges[at][gene],
        draws.reduce((sum, draw, at) => sum + draw * randomEffects[at][sample], 0),
      );
      const mean = (depth * level * 2 ** shift * drawGamma(random, shape)) / shape;
      counts[sample * genes + gene] = Math.min(2 ** 31 - 1, drawPoisson(random, mean));
    });
  }
  return {
    geneIds: Array.from({ length: genes }, (_, gene) => `gene${gene + 1}`),
    sampleNames: depths.map((_, sample) => `s${sample + 1}`),
    counts,
    log2FoldChanges,
  };
}
