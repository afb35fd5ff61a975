// Finds IDs in a list that may spell them with another version, or without GENCODE's extra fields.

export interface IdMatches {
  /** For each ID, its index in the list, or -1. */
  readonly indices: Int32Array;
  readonly matched: number;
  /** How many of those match only without their versions. */
  readonly withoutVersion: number;
}

const AMBIGUOUS = -1;

/** Of Ensembl and RefSeq. Elsewhere, as in the worm's Y74C9A.2 and Y74C9A.3, the suffix tells genes apart. */
export const VERSIONED_ACCESSION = /^(ENS[A-Z]*\d{9,}|[NX][MRPG]_\d+)\.\d+$/i;

/** `ENST00000456328.2|ENSG00000223972.5|...` is named by its first field. */
export function beforeBar(id: string): string {
  const bar = id.indexOf('|');
  return bar > 0 ? id.slice(0, bar) : id;
}

function withoutVersion(id: string): string {
  return id.replace(/\.\d+(?=(_PAR_Y)?$)/, '');
}

function indexOfUnique(keys: readonly string[]): Map<string, number> {
  const indices = new Map<string, number>();
  keys.forEach((key, at) => indices.set(key, indices.has(key) ? AMBIGUOUS : at));
  return indices;
}

/**
 * An exact match comes first. A looser one must be the only one on both sides, since the number
 * after the point tells apart the transcripts of some species (AT1G01010.1, AT1G01010.2).
 */
export function matchIds(ids: readonly string[], list: readonly string[]): IdMatches {
  const indices = new Int32Array(ids.length).fill(-1);
  let matched = 0;
  const matchBy = (keyOf: (id: string) => string, mustBeUnique: boolean): number => {
    if (matched === ids.length) return 0;
    const before = matched;
    const keys = ids.map(keyOf);
    const inList = indexOfUnique(list.map(keyOf));
    const inIds = mustBeUnique ? indexOfUnique(keys) : undefined;
    keys.forEach((key, at) => {
      if (indices[at] >= 0 || inIds?.get(key) === AMBIGUOUS) return;
      indices[at] = inList.get(key) ?? -1;
      if (indices[at] >= 0) matched++;
    });
    return matched - before;
  };
  matchBy((id) => id, false);
  matchBy(beforeBar, true);
  const loose = matchBy((id) => withoutVersion(beforeBar(id)), true);
  return { indices, matched, withoutVersion: loose };
}

/** For a few chosen genes, where being the only one with its stem is no evidence of being the same. */
export function findListed(ids: readonly string[], list: readonly string[]): Int32Array {
  return matchIds(ids, list).indices.map((index, at) => {
    if (index < 0) return index;
    const [wanted, found] = [ids[at], list[index]].map(beforeBar);
    const differ = wanted !== found && [wanted, found].every((id) => id !== withoutVersion(id));
    return differ && !VERSIONED_ACCESSION.test(wanted) ? -1 : index;
  });
}
