// Under the null hypothesis no direction among a gene's effects is special. Taking a random one for
// the contrast, the same for all genes, gives new statistics with the genes' correlation intact.
// roast sums their z-scores over a set (Wu et al. 2010), and romer their ranks (Majewski et al. 2010).
import { Random, scramble } from '../../math/random.js';
import type { Kernel } from '../../parallel/kernel.js';
import { type ComputeOptions, runKernel } from '../../parallel/run-kernel.js';
import { sharedIntegers } from '../../parallel/shared-arrays.js';
import { signedVerdict, type Verdict } from '../set-tests.js';
import type { Strata } from '../strata.js';
import { createRanker } from './centred-ranks.js';
import type { ModeratedEffects } from './moderated.js';

export interface RotationTest {
  readonly effects: ModeratedEffects;
  /** If given, a gene's score is its rank within its own of these groups, and otherwise its z-score. */
  readonly strata?: Strata['members'];
  /** What each gene's contrast effect is multiplied by before it is rotated. */
  readonly shrinkage?: Float64Array;
  readonly rotations: number;
  readonly seed: number;
}

interface RotationInput extends RotationTest {
  /** The genes that need a score. */
  readonly genes: Int32Array;
  /** Set after set, as indices into `genes`. */
  readonly members: Int32Array;
  readonly starts: Int32Array;
  /** Each set's sum of scores without rotation. */
  readonly observed: Float64Array;
}

/** Rotations are summed over the sets four at a time, which shares the cost of finding each gene. */
const BATCH = 4;

/** The statistics must come one stratum after another. Ranks are shares of their stratum's size. */
function createStrataRanker(strata: Strata['members']): (t: Float64Array) => void {
  const rankers = strata.map(({ length }) => createRanker(length));
  return (t) => {
    let start = 0;
    for (const [at, { length }] of strata.entries()) {
      rankers[at](t.subarray(start, start + length));
      // The first stratum's ranks stay whole or half numbers, whose sums tie exactly.
      const scale = strata[0].length / length;
      for (const end = start + length; start < end; start++) t[start] *= scale;
    }
  };
}

/** Returns a function that turns t-statistics into scores, in place. */
function createScorer(
  { strata, effects }: RotationTest,
  length: number,
): (t: Float64Array) => void {
  if (strata) return createStrataRanker(strata);
  const perDf = 1 / (effects.totalDf + 1 / 12);
  // Bailey's (1980) z-score, without its constant factor, which cannot change a p-value.
  return (t) => {
    for (let at = 0; at < length; at++) {
      t[at] = Math.sign(t[at]) * Math.sqrt(Math.log(1 + t[at] * t[at] * perDf));
    }
  };
}

function drawDirection(random: Random, direction: Float64Array): void {
  let squares = 0;
  for (let axis = 0; axis < direction.length; axis++) {
    direction[axis] = random.normal();
    squares += direction[axis] ** 2;
  }
  for (let axis = 0; axis < direction.length; axis++) direction[axis] /= Math.sqrt(squares);
}

/** The moderated t-statistics if the contrast lay in this direction. */
function rotate(input: RotationInput, direction: Float64Array, t: Float64Array): void {
  const { genes, shrinkage } = input;
  const { values, width, variances, residualDf, priorDf, priorVariance } = input.effects;
  const perSquare = 1 / (residualDf + priorDf);
  const fromPrior = priorVariance * (1 - residualDf * perSquare);
  for (let at = 0; at < genes.length; at++) {
    const gene = genes[at];
    const contrast = values[gene * width];
    let effect = direction[0] * (shrinkage ? shrinkage[gene] * contrast : contrast);
    for (let axis = 1; axis < width; axis++)
      effect += direction[axis] * values[gene * width + axis];
    // Observed in limma: what shrinking takes from the contrast stays in the sum of squares.
    const squares = residualDf * variances[gene] + contrast * contrast - effect * effect;
    t[at] = effect / Math.sqrt(fromPrior + perSquare * squares);
  }
}

/** Counts, for each set, the first `count` rotations of a batch that are as far from zero as it is. */
function tally(
  input: RotationInput,
  scores: Float64Array,
  count: number,
  extremes: Int32Array,
): void {
  const { members, starts, observed } = input;
  for (let set = 0; set < observed.length; set++) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let at = starts[set]; at < starts[set + 1]; at++) {
      const start = members[at] * BATCH;
      first += scores[start];
      second += scores[start + 1];
      third += scores[start + 2];
      fourth += scores[start + 3];
    }
    const bound = Math.abs(observed[set]);
    const found =
      Number(Math.abs(first) >= bound) +
      Number(count > 1 && Math.abs(second) >= bound) +
      Number(count > 2 && Math.abs(third) >= bound) +
      Number(count > 3 && Math.abs(fourth) >= bound);
    if (found > 0) Atomics.add(extremes, set, found);
  }
}

export const rotationKernel: Kernel<RotationInput, { extremes: Int32Array }> = {
  location: 'enrich/methods/rotations.js#rotationKernel',
  prepare(input, { extremes }) {
    const { length } = input.genes;
    const toScores = createScorer(input, length);
    const direction = new Float64Array(input.effects.width);
    const t = new Float64Array(length);
    const scores = new Float64Array(length * BATCH);
    return (batch) => {
      // Each batch has its own stream, so it does not matter which thread takes it.
      const random = new Random(scramble(input.seed) + batch);
      const count = Math.min(BATCH, input.rotations - batch * BATCH);
      for (let slot = 0; slot < count; slot++) {
        drawDirection(random, direction);
        rotate(input, direction, t);
        toScores(t);
        for (let at = 0; at < length; at++) scores[at * BATCH + slot] = t[at];
      }
      tally(input, scores, count, extremes);
    };
  },
};

/** Ranks are among all genes, but z-scores are needed only for those in some set. */
function packSets(
  test: RotationTest,
  sets: readonly Int32Array[],
): Pick<RotationInput, 'genes' | 'members' | 'starts'> {
  const starts = new Int32Array(sets.length + 1);
  sets.forEach((set, at) => (starts[at + 1] = starts[at] + set.length));
  const members = sharedIntegers(starts[sets.length]);
  sets.forEach((set, at) => {
    members.set(set, starts[at]);
  });
  const isNeeded = new Uint8Array(test.effects.t.length);
  for (const gene of members) isNeeded[gene] = 1;
  const genes = Int32Array.from(
    test.strata?.flat() ?? [...isNeeded.keys()].filter((gene) => isNeeded[gene]),
  );
  const indexOfGene = new Int32Array(isNeeded.length);
  genes.forEach((gene, at) => (indexOfGene[gene] = at));
  for (let at = 0; at < members.length; at++) members[at] = indexOfGene[members[at]];
  return { genes, members, starts };
}

/** Two-sided p-values, which are never zero (Phipson and Smyth 2010). */
export async function testByRotation(
  test: RotationTest,
  sets: readonly Int32Array[],
  options: ComputeOptions,
): Promise<Verdict[]> {
  const packed = packSets(test, sets);
  const scores = Float64Array.from(packed.genes, (gene) => test.effects.t[gene]);
  createScorer(test, scores.length)(scores);
  const observed = Float64Array.from(sets, (_, set) =>
    packed.members
      .subarray(packed.starts[set], packed.starts[set + 1])
      .reduce((sum, member) => sum + scores[member], 0),
  );
  const input = { ...test, ...packed, observed };
  const output = { extremes: sharedIntegers(sets.length) };
  const items = Math.ceil(test.rotations / BATCH);
  await runKernel(rotationKernel, { stage: 'Rotating', items, input, output }, options);
  return Array.from(observed, (sum, set) =>
    signedVerdict(sum, (output.extremes[set] + 1) / (test.rotations + 1)),
  );
}
