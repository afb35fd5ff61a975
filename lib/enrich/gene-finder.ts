// Finds our genes by the names that gene sets use for them.
import { addTo } from '../lists-by-key.js';
import { VERSIONED_ACCESSION } from '../matrix/match-ids.js';
import type { Cell } from '../matrix/metadata.js';
import type { GeneSetMatchOptions } from './options.js';

export interface GeneNames {
  readonly geneIds: readonly string[];
  readonly symbols?: readonly Cell[];
}

export type MatchKind = 'id' | 'unversionedId' | 'symbol' | 'mapping';

export interface Found {
  readonly kind: MatchKind;
  /** Several where genes share a symbol. */
  readonly rows: readonly number[];
}

export type GeneFinder = (name: string) => Found | undefined;

const VERSION = /\.\d+$/;

function indexBy(
  names: readonly Cell[],
  keyOf: (name: string) => string | undefined,
): Map<string, number[]> {
  const index = new Map<string, number[]>();
  names.forEach((name, row) => {
    const key = name === null || name === '' ? undefined : keyOf(String(name));
    if (key !== undefined) addTo(index, key, row);
  });
  return index;
}

/** Looks a name up as it is, and then without the version that either side has. */
function versionBlindIndex(names: readonly Cell[], fold: (name: string) => string): GeneFinder {
  const exact = indexBy(names, fold);
  const stems = indexBy(names, (name) =>
    VERSION.test(name) ? fold(name.replace(VERSION, '')) : undefined,
  );
  return (given) => {
    const name = fold(given);
    const same = exact.get(name);
    if (same) return { kind: 'id', rows: same };
    const stem = name.replace(VERSION, '');
    const mayHaveAnyVersion = stem === name || VERSIONED_ACCESSION.test(name);
    const rows = exact.get(stem) ?? (mayHaveAnyVersion ? stems.get(stem) : undefined);
    return rows && { kind: 'unversionedId', rows };
  };
}

function caseFolding({ ignoreCase }: GeneSetMatchOptions): (name: string) => string {
  return ignoreCase ? (name) => name.toUpperCase() : (name) => name;
}

function directFinder(
  { geneIds, symbols = [] }: GeneNames,
  options: GeneSetMatchOptions,
): GeneFinder {
  const fold = caseFolding(options);
  const byId = versionBlindIndex(geneIds, fold);
  const bySymbol = indexBy(symbols, fold);
  return (name) => {
    const found = byId(name);
    const rows = found?.kind === 'id' ? undefined : bySymbol.get(fold(name));
    return rows ? { kind: 'symbol', rows } : found;
  };
}

function countFound(names: Iterable<string>, find: GeneFinder): number {
  let count = 0;
  for (const name of names) if (find(name)) count++;
  return count;
}

/** Goes between the two columns of the mapping that best fit the sets' names and ours. */
function mappedFinder(
  direct: GeneFinder,
  wanted: readonly string[],
  options: GeneSetMatchOptions,
): GeneFinder {
  const { mapping = [] } = options;
  const columns = mapping[0].map((_, at) =>
    mapping.map((row) => (row[at] === 'NA' ? '' : (row.at(at) ?? ''))),
  );
  const indexes = columns.map((column) => versionBlindIndex(column, caseFolding(options)));
  const ofSets = indexes.map((index) => countFound(wanted, index));
  const ofOurs = columns.map((column) => countFound(new Set(column), direct));
  const pairs = columns.flatMap((_, from) =>
    columns.map((_, to) => ({ from, to, fit: from === to ? -1 : ofSets[from] * ofOurs[to] })),
  );
  const { from, to } = pairs.reduce((best, pair) => (pair.fit > best.fit ? pair : best));
  return (name) => {
    const rows = indexes[from](name)?.rows.flatMap((row) => direct(columns[to][row])?.rows ?? []);
    return rows?.length ? { kind: 'mapping', rows } : undefined;
  };
}

/**
 * `wanted` are the names that will be asked for. A mapping is the only route if there is one, since
 * two kinds of numeric ID would otherwise match by accident.
 */
export function createGeneFinder(
  ours: GeneNames,
  wanted: () => readonly string[],
  options: GeneSetMatchOptions,
): GeneFinder {
  const direct = directFinder(ours, options);
  return options.mapping ? mappedFinder(direct, wanted(), options) : direct;
}
