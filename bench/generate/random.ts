import { Random as Generator } from '../../lib/math/random.js';

/** The library's generator, with the draws that only simulations need. */
export class Random extends Generator {
  chance(probability: number): boolean {
    return this.next() < probability;
  }

  logNormal(median: number, sigma: number): number {
    return median * Math.exp(sigma * this.normal());
  }

  /** Returns a function that draws an index with probability proportional to its weight. */
  weighted(weights: ArrayLike<number>): () => number {
    let total = 0;
    const cumulative = Float64Array.from(weights, (weight) => (total += weight));
    return () => {
      const target = this.next() * total;
      let low = 0;
      for (let high = cumulative.length - 1; low < high;) {
        const middle = (low + high) >> 1;
        if (cumulative[middle] > target) high = middle;
        else low = middle + 1;
      }
      return low;
    };
  }
}
