// Finds our genes by the names that gene sets use for them, directly or through a mapping.
import { isPlaceholder } from '../tables/cells.js';
import { ColumnChooser, namesAnyOf } from '../tables/choose-columns.js';
import { type Column, gridOfRows } from '../tables/columns.js';
import { type FoundGenes, geneFinder, type GeneNames } from '../tables/find-genes.js';
import { namesRows } from '../tables/headings.js';
import { IdIndex } from '../tables/match-ids.js';
import type { GeneSetMatchOptions } from './options.js';

export type MatchKind = FoundGenes['kind'] | 'mapping';

export interface Found {
  readonly kind: MatchKind;
  readonly rows: readonly number[];
}

export interface GeneFinder {
  readonly find: (name: string) => Found | undefined;
  /** Of a mapping: which column was taken as what. */
  readonly description?: string;
}

function countFound(names: Iterable<string>, find: (name: string) => unknown): number {
  let count = 0;
  for (const name of names) if (find(name)) count++;
  return count;
}

/** Whether two columns nearly always lead to the same place, in the rows where both lead anywhere. */
function agree(one: Column, other: Column, placeOf: (name: string) => number | undefined): boolean {
  const pairs = one.cells.map((cell, row) => [cell, other.cells[row]].map(placeOf));
  const both = pairs.filter((pair) => !pair.includes(undefined));
  return both.filter(([a, b]) => a === b).length >= 0.9 * both.length;
}

/** Goes between the column of the mapping that has the sets' names and the one that has ours. */
function mappedFinder(
  direct: GeneFinder['find'],
  wanted: readonly string[],
  options: GeneSetMatchOptions,
): GeneFinder {
  const { mapping = [], mappingRoles: given } = options;
  const grid = gridOfRows(
    'The mapping',
    mapping,
    mapping[0].some(namesRows) || namesAnyOf(given, mapping[0]),
  );
  const chooser = new ColumnChooser(grid, { flag: '--mapping-roles', given });
  const indexes = grid.columns.map(
    ({ cells }) =>
      new IdIndex(
        cells.map((cell) => (isPlaceholder(cell) ? null : cell)),
        options,
      ),
  );
  // A column that matches nothing is taken last, so that the mismatch can be shown with examples.
  const anyColumn = ({ at }: Column): number => 2 ** -at;
  const from = chooser.required({
    name: 'sets',
    label: "the sets' IDs",
    evidence: [({ at }) => countFound(wanted, (name) => indexes[at].find(name)), anyColumn],
    areAlike: (one, other) => agree(one, other, (name) => indexes[one.at].find(name)?.rows[0]),
  });
  const to = chooser.required({
    name: 'data',
    label: 'yours',
    evidence: [({ cells }) => countFound(new Set(cells), direct), anyColumn],
    areAlike: (one, other) => agree(one, other, (name) => direct(name)?.rows[0]),
  });
  const find = (name: string): Found | undefined => {
    const rows = indexes[from.at]
      .find(name)
      ?.rows.flatMap((row) => direct(to.cells[row])?.rows ?? []);
    return rows?.length ? { kind: 'mapping', rows } : undefined;
  };
  return { find, description: chooser.describe() };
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
  const find = geneFinder(ours, options);
  return options.mapping ? mappedFinder(find, wanted(), options) : { find };
}
