// None of these accepts NaN, and none changes its argument unless its name says so.

/** Moves the value of this rank, from 0, into its sorted place, with no larger one before it. */
export function selectInPlace(values: Float64Array, rank: number, length = values.length): number {
  for (let low = 0, high = length - 1; low < high;) {
    const pivot = values[rank];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank];
}

/** R's default quantile (type 7) of the first `length` values, which it reorders. */
export function quantileInPlace(
  values: Float64Array,
  share: number,
  length = values.length,
): number {
  if (length === 0) return NaN;
  const position = (length - 1) * share;
  const rank = Math.floor(position);
  const below = selectInPlace(values, rank, length);
  if (position === rank) return below;
  let above = Infinity;
  for (let at = rank + 1; at < length; at++) if (values[at] < above) above = values[at];
  return above === below ? below : (1 - (position - rank)) * below + (position - rank) * above;
}

export function quantile(values: ArrayLike<number>, share: number): number {
  return quantileInPlace(new Float64Array(values), share);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** Where the interval between ascending points that holds x starts. Beyond them it is the nearest. */
export function intervalOf(points: Float64Array, x: number): number {
  let low = 0;
  for (let high = points.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (points[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/** One pass of a radix sort, by `DIGIT_BITS` of one half of each key. Says whether it moved any. */
function sortByDigit(keys: Uint32Array, shift: number, from: Int32Array, to: Int32Array): boolean {
  const starts = new Int32Array(DIGITS + 1);
  for (let at = 0; at < keys.length; at++) starts[((keys[at] >>> shift) & (DIGITS - 1)) + 1]++;
  if (starts.includes(keys.length)) return false;
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  for (let at = 0; at < from.length; at++) {
    to[starts[(keys[from[at]] >>> shift) & (DIGITS - 1)]++] = from[at];
  }
  return true;
}

/** The indices from the least value to the greatest, with ties in their own order. */
export function ascendingOrder(values: ArrayLike<number>): Int32Array {
  const { length } = values;
  let order = new Int32Array(length);
  for (let at = 0; at < length; at++) order[at] = at;
  if (length < 256) return order.sort((a, b) => values[a] - values[b] || a - b);
  // A double's bits order as it does, once the sign bit is flipped, or all bits of a negative one.
  const bits = new DataView(new ArrayBuffer(8));
  const halves = [new Uint32Array(length), new Uint32Array(length)];
  for (let at = 0; at < length; at++) {
    bits.setFloat64(0, values[at] + 0);
    const sign = bits.getInt32(0) >> 31;
    halves[0][at] = bits.getInt32(4) ^ sign;
    halves[1][at] = bits.getInt32(0) ^ (sign | 0x80000000);
  }
  let spare = new Int32Array(length);
  for (const keys of halves) {
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      if (sortByDigit(keys, shift, order, spare)) [order, spare] = [spare, order];
    }
  }
  return order;
}

/** Ranks from 1. Tied values share the mean of their ranks. */
export function ranks(values: ArrayLike<number>): Float64Array {
  const order = ascendingOrder(values);
  const result = new Float64Array(order.length);
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (let at = start; at < end; at++) result[order[at]] = (start + end + 1) / 2;
  }
  return result;
}

/** The least whole number from `low` up to `high` that passes, or else `high`. */
export function firstThat(passes: (value: number) => boolean, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
