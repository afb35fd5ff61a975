/** The rows, from 0 to before `length`, for which something holds. */
export function rowsWhere(length: number, holds: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(length);
  let found = 0;
  for (let row = 0; row < length; row++) if (holds(row)) rows[found++] = row;
  return rows.subarray(0, found);
}

export function valuesAt(
  values: ArrayLike<number>,
  rows: ArrayLike<number>,
  selected: Float64Array = new Float64Array(rows.length),
): Float64Array {
  for (let at = 0; at < rows.length; at++) selected[at] = values[rows[at]];
  return selected;
}

/** The reverse of {@link valuesAt}: it overwrites these rows of `target`, and returns `target`. */
export function placeAt(
  values: Float64Array,
  rows: Int32Array,
  target: Float64Array,
): Float64Array {
  for (let at = 0; at < rows.length; at++) target[rows[at]] = values[at];
  return target;
}

/** All the items or, if there are more than `most`, that many at even steps. */
export function spreadOver<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, at) => items[Math.floor((at * items.length) / most)]);
}
