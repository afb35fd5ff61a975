// A random walk among the sets of one size whose running sum rises above a level. It swaps one gene
// at a time, and keeps totals for blocks of the ranking, so that most blocks need no look.
import type { Random } from '../../math/random.js';

/** The other moves go a short way, which alone can succeed once the members crowd at the top. */
const SHARE_OF_JUMPS = 0.7;

export class SetWalk {
  /** A bit for each rank. */
  private readonly isMember: Int32Array;
  /** A block has 2 to this power of ranks. */
  private readonly shift: number;
  private readonly counts: Int32Array;
  private readonly sums: Float64Array;
  private readonly stepDown: number;
  private total = 0;
  /** A rank at which the sum was last seen above the level, and the members up to it, with their weight. */
  private peak = -1;
  private peakMembers = 0;
  private peakWeight = 0;

  constructor(
    private readonly weights: Float64Array,
    size: number,
  ) {
    this.shift = Math.max(5, Math.round(Math.log2(weights.length / (3 * Math.sqrt(size)))));
    const blocks = (weights.length >> this.shift) + 1;
    this.isMember = new Int32Array(blocks << (this.shift - 5));
    this.counts = new Int32Array(blocks);
    this.sums = new Float64Array(blocks);
    this.stepDown = 1 / (weights.length - size);
  }

  /** Changes `ranks` by so many attempts at a swap. They end in ascending order. Returns how many succeeded. */
  wander(ranks: Int32Array, level: number, attempts: number, random: Random): number {
    let swaps = 0;
    const { length } = this.weights;
    const scales = Math.log2(length);
    for (const totals of [this.isMember, this.counts, this.sums]) totals.fill(0);
    [this.total, this.peak, this.peakMembers, this.peakWeight] = [0, -1, 0, 0];
    for (let at = 0; at < ranks.length; at++) this.change(ranks[at], 1);
    for (let left = attempts; left > 0; left--) {
      const at = random.below(ranks.length);
      const from = ranks[at];
      const reach = random.next() < SHARE_OF_JUMPS ? 0 : 1 << random.below(scales);
      const to = reach === 0 ? random.below(length) : from - reach + random.below(2 * reach + 1);
      if (to < 0 || to >= length || this.isMember[to >> 5] & (1 << to)) continue;
      this.change(from, -1);
      this.change(to, 1);
      if (this.risesAbove(level)) {
        ranks[at] = to;
        swaps++;
      } else {
        this.change(to, -1);
        this.change(from, 1);
      }
    }
    ranks.sort();
    return swaps;
  }

  private change(rank: number, sign: number): void {
    const weight = sign * this.weights[rank];
    this.isMember[rank >> 5] ^= 1 << rank;
    this.counts[rank >> this.shift] += sign;
    this.sums[rank >> this.shift] += weight;
    this.total += weight;
    if (rank > this.peak) return;
    this.peakMembers += sign;
    this.peakWeight += weight;
  }

  private risesAbove(level: number): boolean {
    const { counts, sums, shift, total } = this;
    const needed = level * total;
    const down = this.stepDown * total;
    if (this.peak >= 0 && this.peakWeight - (this.peak + 1 - this.peakMembers) * down > needed)
      return true;
    for (let block = 0, members = 0, gained = 0; block < counts.length; block++) {
      const lost = ((block << shift) - members) * down;
      if (total - lost <= needed) return false;
      if (gained + sums[block] - lost > needed && this.risesWithin(block, members, gained, needed))
        return true;
      members += counts[block];
      gained += sums[block];
    }
    return false;
  }

  /** `before` members, of that `weight`, come before the block. */
  private risesWithin(block: number, before: number, weight: number, needed: number): boolean {
    const words = 1 << (this.shift - 5);
    const down = this.stepDown * this.total;
    let members = before;
    let gained = weight;
    for (let word = block * words; word < (block + 1) * words; word++) {
      for (let bits = this.isMember[word]; bits !== 0; bits &= bits - 1) {
        const rank = 32 * word + 31 - Math.clz32(bits & -bits);
        gained += this.weights[rank];
        if (gained - (rank - members++) * down <= needed) continue;
        this.peak = rank;
        this.peakMembers = members;
        this.peakWeight = gained;
        return true;
      }
    }
    return false;
  }
}
