export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** The positions at which each key occurs, in order of first appearance. */
export function positionsByKey<Key>(keys: readonly Key[]): Map<Key, number[]> {
  const positions = new Map<Key, number[]>();
  for (const [at, key] of keys.entries()) addTo(positions, key, at);
  return positions;
}
