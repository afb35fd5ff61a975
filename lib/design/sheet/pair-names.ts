// Pairs the columns of a matrix with the names in one column of a sample sheet.
import { addTo, positionsByKey } from '../../lists-by-key.js';
import { mangledByR } from '../r-names.js';
import { folders, type Fragment, fragments, pathTails, stems } from './file-names.js';

/** The ways in which two names can match, the surest first. */
const WAYS = ['exact', 'mangled', 'file', 'folder', 'fragment', 'ending'] as const;
type Way = (typeof WAYS)[number];

export interface Link {
  /** An index into the matrix's samples. */
  readonly sample: number;
  /** An index into the sheet's rows. */
  readonly row: number;
  readonly way: Way;
  /** Of a fragment: what follows the name in the file's name. */
  readonly rest?: string;
}

export interface Pairing {
  /** In the order of the samples. No sample and no row is in two of them. */
  readonly pairs: readonly Link[];
  /** Links that compete for a sample or for a row. */
  readonly contested: readonly Link[];
}

type Hit = Pick<Link, 'way' | 'rest'> & { readonly at: number };
type Find = (name: string) => readonly number[];

/** A name, and the names that it may stand for if it is a path. */
interface Readings {
  readonly name: string;
  readonly tails: readonly string[];
  readonly stems: readonly string[];
  readonly folders: readonly string[];
  readonly fragments: readonly Fragment[];
}

/** The names of the samples or of the rows, ready to be paired. */
export interface NameIndex {
  readonly names: readonly Readings[];
  readonly exact: Find;
  readonly mangled: Find;
  readonly byPath: Find;
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

export function indexNames(given: readonly string[]): NameIndex {
  const names = given
    .map((name) => name.normalize().trim())
    .map((name) => ({
      name,
      tails: pathTails(name),
      stems: stems(name),
      folders: folders(name),
      fragments: fragments(name),
    }));
  const present = [...names.keys()].filter((at) => names[at].name !== '');
  const indexBy = (keyOf: (readings: Readings) => string): Find => {
    const positions = groupBy(present, (at) => keyOf(names[at]));
    // Two show that a key is ambiguous. All of them would make a column of groups slow to rule out.
    return (key) => positions.get(key)?.slice(0, 2) ?? [];
  };
  return {
    names,
    exact: indexBy(({ name }) => name),
    mangled: indexBy(({ name }) => mangledByR(name)),
    byPath: indexBy(({ name, tails }) => tails.at(0) ?? name),
  };
}

/** The names of an index that another name stands for, in the surest way that finds any. */
function lookUp(readings: Readings, { exact, mangled, byPath }: NameIndex): Hit[] {
  const either: Find = (key) => (exact(key).length > 0 ? exact(key) : mangled(key));
  const files = [...readings.tails.map(byPath), ...readings.stems.map(either)];
  const attempts: [Way, readonly number[]][] = [
    ['exact', exact(readings.name)],
    ['mangled', mangled(readings.name)],
    ['file', files.find((hits) => hits.length > 0) ?? []],
    ['folder', readings.folders.flatMap(exact)],
  ];
  for (const [way, hits] of attempts) if (hits.length > 0) return hits.map((at) => ({ at, way }));
  const found = readings.fragments.filter(({ text }) => either(text).length > 0);
  return found
    .filter(({ text }) => !found.some((other) => other.text !== text && other.text.includes(text)))
    .flatMap(({ text, rest }) => either(text).map((at) => ({ at, way: 'fragment', rest })));
}

/**
 * `ctrl` begins `ctrl_2.bam`, which may well be another sample. So fragments count only where
 * nothing matches in a surer way, and before a number only if that ending is the same for all.
 */
function withoutDoubtfulFragments(links: readonly Link[]): readonly Link[] {
  const surer = links.filter(({ way }) => way !== 'fragment');
  if (surer.length > 0) return surer;
  if (links.length > 1 && links.every(({ rest }) => rest === links[0].rest)) return links;
  return links.filter(({ rest = '' }) => !/^.(r|rep)?\d+($|[._ -])/i.test(rest));
}

function surest(links: readonly Link[], side: 'sample' | 'row'): Link[] {
  return [...groupBy(links, (link) => link[side]).values()].flatMap((group) => {
    const way = WAYS.find((each) => group.some((link) => link.way === each));
    return group.filter((link) => link.way === way);
  });
}

/** Pairs names that all go on in the same way, as treated1fb and treated2fb do, with the others. */
function withoutSharedEnding(longer: NameIndex, shorter: NameIndex): [number, number][] {
  const [names, others] = [longer, shorter].map((index) =>
    index.names.map(({ name, stems: own }) => own.at(-1) ?? name),
  );
  const [first = '', ...rest] = names.filter(Boolean);
  const places = positionsByKey(others);
  for (let cut = 1; cut < first.length && rest.length > 0; cut++) {
    if (!rest.every((name) => name.endsWith(first.slice(-cut)))) break;
    const pairs = names.flatMap((name, at) =>
      // s10 is not s1 with an ending.
      /^\d\d/.test(name.slice(-cut - 1)) || name.length <= cut
        ? []
        : (places.get(name.slice(0, -cut)) ?? []).map((other): [number, number] => [at, other]),
    );
    if (pairs.length > 1) return pairs;
  }
  return [];
}

export function pairNames(samples: NameIndex, rows: NameIndex): Pairing {
  const found = [
    ...samples.names.flatMap((name, sample) =>
      lookUp(name, rows).map(({ at, way, rest }) => ({ sample, row: at, way, rest })),
    ),
    ...rows.names.flatMap((name, row) =>
      lookUp(name, samples).map(({ at, way, rest }) => ({ sample: at, row, way, rest })),
    ),
  ];
  const way = 'ending' as const;
  const byEnding = (): Link[] => [
    ...withoutSharedEnding(samples, rows).map(([sample, row]) => ({ sample, row, way })),
    ...withoutSharedEnding(rows, samples).map(([row, sample]) => ({ sample, row, way })),
  ];
  const best = surest(
    surest(found.length > 0 ? withoutDoubtfulFragments(found) : byEnding(), 'sample'),
    'row',
  );
  const links = [...groupBy(best, ({ sample, row }) => sample * rows.names.length + row).values()]
    .map(([link]) => link)
    .sort((a, b) => a.sample - b.sample);
  const [ofSample, ofRow] = [
    groupBy(links, ({ sample }) => sample),
    groupBy(links, ({ row }) => row),
  ];
  const isUnique = ({ sample, row }: Link): boolean =>
    ofSample.get(sample)?.length === 1 && ofRow.get(row)?.length === 1;
  return { pairs: links.filter(isUnique), contested: links.filter((link) => !isUnique(link)) };
}
