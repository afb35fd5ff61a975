/** A Set of a genome's IDs takes a third as long as parsing their counts, mostly in growing. */
function hasRepeats(names: readonly string[]): boolean {
  const bits = 33 - Math.clz32(names.length);
  const slots = new Int32Array(2 ** bits).fill(-1);
  for (let at = 0; at < names.length; at++) {
    const name = names[at];
    let hash = 0;
    for (let unit = 0; unit < name.length; unit++)
      hash = Math.imul(hash ^ name.charCodeAt(unit), 0x9e3779b1);
    let slot = hash >>> (32 - bits);
    for (; slots[slot] >= 0; slot = (slot + 1) & (slots.length - 1)) {
      if (names[slots[slot]] === name) return true;
    }
    slots[slot] = at;
  }
  return false;
}

/** The names that occur more than once. */
export function repeatedNames(names: readonly string[]): string[] {
  if (!hasRepeats(names)) return [];
  const seen = new Set<string>();
  return [...new Set(names.filter((name) => seen.has(name) || !seen.add(name)))];
}

export interface Groups {
  /** In order of first appearance. */
  readonly names: readonly string[];
  /** For each member, an index into `names`, or -1 if it is left out. */
  readonly groupOf: Int32Array;
}

/** For names that are known to differ, of which there may be millions. */
export function eachOnItsOwn(names: readonly string[]): Groups {
  return { names, groupOf: new Int32Array(names.length).map((_, member) => member) };
}

export function groupByName(names: readonly (string | undefined)[]): Groups {
  const indices = new Map<string, number>();
  const groupOf = new Int32Array(names.length);
  names.forEach((name, at) => {
    if (name !== undefined && !indices.has(name)) indices.set(name, indices.size);
    groupOf[at] = name === undefined ? -1 : (indices.get(name) ?? -1);
  });
  return { names: [...indices.keys()], groupOf };
}
