// Finds genes and transcripts in a list that may write them otherwise. Every reader matches here.
import { addTo } from '../lists-by-key.js';
import { partsOf, type Stem, stemOf } from './id-forms.js';

export interface IdMatch {
  /** `id` and `symbol` say that only that part of a joined name matched, on either side. */
  readonly kind: 'exact' | 'id' | 'version' | 'locus' | 'symbol';
  /** Places in the list. */
  readonly rows: readonly number[];
}

type Index = Map<string, number[]>;

interface LooseIndex extends Record<'ids' | 'stems' | 'symbols', Index> {
  /** Whether any name ends in a point and a number. */
  readonly hasSuffixes: boolean;
}

const SUFFIX = /(?<=\d)\.\d+$/;

export class IdIndex {
  private readonly exact: Index = new Map();
  private loose: LooseIndex | undefined;
  private readonly fold: (name: string) => string;

  /** A name of `null` or '' matches nothing. */
  constructor(
    names: readonly (string | number | null)[],
    { ignoreCase }: { readonly ignoreCase?: boolean } = {},
  ) {
    this.fold = ignoreCase ? (name) => name.toUpperCase() : (name) => name;
    names.forEach((name, row) => {
      if (name !== null && name !== '') addTo(this.exact, this.fold(String(name)), row);
    });
  }

  findExactly(name: string): readonly number[] | undefined {
    return this.exact.get(this.fold(name));
  }

  find(given: string): IdMatch | undefined {
    const name = this.fold(given);
    const same = this.exact.get(name);
    if (same) return { kind: 'exact', rows: same };
    const { ids, stems, symbols, hasSuffixes } = (this.loose ??= this.indexLoosely());
    const { id, symbol = '' } = partsOf(name);
    // In a family that is not known, a suffix can go only if the list does without any.
    const unknown: Stem = { stem: hasSuffixes ? id : id.replace(SUFFIX, ''), isVersioned: false };
    const { stem, isVersioned, original = '' } = stemOf(id) ?? unknown;
    const byId = (key: string): number[] | undefined => this.exact.get(key) ?? ids.get(key);
    const attempts: [IdMatch['kind'], number[] | undefined][] = [
      ['id', byId(id)],
      isVersioned
        ? ['version', stems.get(stem) ?? stems.get(original)]
        : ['locus', stem === id ? stems.get(stem) : byId(stem)],
      ['symbol', this.exact.get(symbol) ?? symbols.get(name)],
    ];
    for (const [kind, rows] of attempts) if (rows) return { kind, rows };
    return undefined;
  }

  private indexLoosely(): LooseIndex {
    const [ids, stems, symbols] = [0, 1, 2].map((): Index => new Map());
    const names = [...this.exact.keys()];
    const suffixed = names.filter((name) => SUFFIX.test(name));
    // A suffix that every name has, and that tells no two apart, works as a version does.
    const isIdle =
      suffixed.length > 0.9 * names.length &&
      new Set(suffixed.map((name) => name.replace(SUFFIX, ''))).size === suffixed.length;
    for (const [name, rows] of this.exact) {
      const { id, symbol } = partsOf(name);
      const stem = stemOf(id)?.stem ?? (isIdle ? id.replace(SUFFIX, '') : undefined);
      for (const row of rows) {
        if (id !== name) addTo(ids, id, row);
        if (stem) addTo(stems, stem, row);
        if (symbol) addTo(symbols, symbol, row);
      }
    }
    return { ids, stems, symbols, hasSuffixes: suffixed.length > 0 };
  }
}

export interface IdMatches {
  /** For each ID, its index in the list, or -1. */
  readonly indices: Int32Array;
  readonly matched: number;
  /** How many of those match only without their versions. */
  readonly withoutVersion: number;
}

/**
 * Pairs each ID with one of a list. Versions of an ID are one thing, but other loose matches must be
 * the only ones on both sides: AT1G01010.1 and AT1G01010.2 cannot both be AT1G01010.
 */
export function matchIds(ids: readonly string[], list: readonly string[]): IdMatches {
  const index = new IdIndex(list);
  const found = ids.map((id) => index.find(id));
  const claims = new Uint32Array(list.length);
  for (const match of found) if (match?.kind !== 'version') claims[match?.rows[0] ?? -1]++;
  let [matched, withoutVersion] = [0, 0];
  const indices = Int32Array.from(found, (match) => {
    if (match?.rows.length !== 1) return -1;
    const { kind, rows } = match;
    if (kind !== 'exact' && kind !== 'version' && claims[rows[0]] > 1) return -1;
    matched++;
    if (kind === 'version' || kind === 'locus') withoutVersion++;
    return rows[0];
  });
  return { indices, matched, withoutVersion };
}
