import { invalidInput, invalidOption } from '../errors.js';
import type { ComputeOptions } from '../parallel/run-kernel.js';
import type { GeneNames } from '../tables/find-genes.js';
import { takeTurns } from '../take-turns.js';
import { createGeneFinder, type Found } from './gene-finder.js';
import type { GeneSet, GeneSetCollection } from './gene-sets.js';
import { describedByGenes, describeMismatch, matchWarnings, misread } from './match-messages.js';
import type { Attempt, GeneSetMatching, MatchedSet, MatchedSets } from './matched-sets.js';
import { MemberFinder } from './member-finder.js';
import type { GeneSetMatchOptions } from './options.js';
import { readingsOfSets, type SetReading } from './set-readings.js';

type Options = GeneSetMatchOptions & ComputeOptions;

const WARNING_SHARE = 0.5;
const LEAST_SHARE = 0.1;
const FEWEST_SINGLE_SETS = 10;
const SETS_PER_TURN = 64;

export function asCollection(sets: GeneSetCollection | readonly GeneSet[]): GeneSetCollection {
  const collection = (Array.isArray(sets) ? { sets } : sets) as
    Partial<GeneSetCollection> | undefined;
  const isSet = (set: Partial<GeneSet> | undefined): boolean =>
    typeof set?.name === 'string' && Array.isArray(set.genes);
  const list: unknown = collection?.sets;
  if (Array.isArray(list) && list.length > 0 && list.every(isSet))
    return collection as GeneSetCollection;
  throw invalidOption('The gene sets must come from readGeneSets, or be a list of {name, genes}.');
}

function checkMapping(mapping: unknown): void {
  const isRow = (row: unknown): boolean =>
    Array.isArray(row) && row.length > 1 && row.every((cell) => typeof cell === 'string');
  if (
    mapping === undefined ||
    (Array.isArray(mapping) && mapping.length > 0 && mapping.every(isRow))
  )
    return;
  throw invalidOption('mapping must come from readGeneMapping, or be a list of pairs of strings.');
}

function summarize(found: ReadonlyMap<string, Found | null>, coverage: number): GeneSetMatching {
  const matchedBy = { id: 0, unversionedId: 0, symbol: 0, mapping: 0 };
  for (const each of found.values()) if (each) matchedBy[each.kind]++;
  const matched = Object.values(matchedBy).reduce((a, b) => a + b);
  return { setGenes: found.size, matched, share: matched / found.size || 0, coverage, matchedBy };
}

async function attempt(reading: SetReading, ours: GeneNames, options: Options): Promise<Attempt> {
  const { sets, symbols } = reading;
  const wanted = (): string[] => [
    ...new Set(sets.flatMap(({ genes }) => genes.map(String))),
    ...(symbols?.values() ?? []),
  ];
  const { find, description: ofMapping } = createGeneFinder(ours, wanted, options);
  const members = new MemberFinder(find, reading, ours.geneIds.length);
  const pause = takeTurns(options.signal);
  const matched: MatchedSet[] = [];
  for (const { name, description = '', genes } of sets) {
    matched.push({ name, description, members: members.rowsOf(genes) });
    if (matched.length % SETS_PER_TURN === 0) await pause();
  }
  const { found, coverage } = members;
  return {
    sets: matched,
    matching: summarize(found, coverage),
    unmatched: [...found.keys()].filter((name) => !found.get(name)),
    reading,
    ofMapping,
    namedByGene: reading.isGuess ? sets.map(({ name }) => name).filter(find) : [],
    describedByGene: (reading.assumesDescriptions ? matched : []).flatMap(
      ({ name, description }) => (description !== name && find(description) ? description : []),
    ),
  };
}

/** A few sets cover few of our genes, and a few genes cover few of the sets': neither is a fault. */
function bestShare({ matching }: Attempt): number {
  return Math.max(matching.share, matching.coverage);
}

/**
 * A wrong reading finds our genes about as often among its sets as among their members, or takes a
 * table with a row for each gene for as many sets of one.
 */
function isMisread({ reading, namedByGene, sets, matching }: Attempt): boolean {
  const sizes = sets.map(({ members }) => members.length).filter(Boolean);
  const areSingle =
    sizes.length >= FEWEST_SINGLE_SETS &&
    sizes.filter((size) => size === 1).length > 0.9 * sizes.length;
  return (
    (reading.isGuess === true && areSingle) ||
    namedByGene.length > Math.max(0.1, 0.6 * matching.share) * sets.length
  );
}

/** The likeliest reading that the data bear out or, if none matches well, the one that matches best. */
async function bestAttempt(
  collection: GeneSetCollection,
  ours: GeneNames,
  options: Options,
): Promise<Attempt> {
  const readings = readingsOfSets.get(collection.sets);
  const first = await attempt(readings?.first ?? { ...collection, description: '' }, ours, options);
  if (!readings) return first;
  const scoreOf = (each: Attempt): number => (isMisread(each) ? 0 : bestShare(each));
  let best = first;
  for await (const reading of scoreOf(first) < WARNING_SHARE ? readings.others() : []) {
    const other = await attempt(reading, ours, options);
    if (scoreOf(other) > scoreOf(best)) best = other;
    if (scoreOf(best) >= WARNING_SHARE) break;
  }
  const isLost = scoreOf(best) < (options.minMatch ?? LEAST_SHARE);
  if (isLost && readings.fault) throw readings.fault;
  if (isMisread(best) || (isLost && isMisread(first))) throw misread(readings.file, first);
  if (best.describedByGene.length * 2 > best.sets.length)
    throw describedByGenes(readings.file, best);
  return best;
}

async function remedyFor(
  reading: SetReading,
  ours: GeneNames,
  options: Options,
  share: number,
): Promise<string> {
  const inAnyCase = await attempt(reading, ours, { ...options, ignoreCase: true });
  if (bestShare(inAnyCase) > Math.max(2 * share, 0.1)) {
    return (
      'They differ in case, as human and mouse symbols do. Use sets of the same species, or add ' +
      '--ignore-case (ignoreCase).'
    );
  }
  return options.mapping
    ? 'Check the species, and that the mapping has a column of each kind of ID.'
    : 'Check the species, or give a table with both kinds of ID as --mapping.';
}

/** Turns each set's names into rows of our genes, and refuses sets that hardly match. */
export async function matchSets(
  collection: GeneSetCollection,
  ours: GeneNames,
  options: Options,
): Promise<MatchedSets> {
  checkMapping(options.mapping);
  if (options.mappingRoles && !options.mapping)
    throw invalidOption('--mapping-roles needs --mapping.');
  const best = await bestAttempt(collection, ours, options);
  const { reading, ofMapping } = best;
  if (best.matching.matched === 0 || bestShare(best) < (options.minMatch ?? LEAST_SHARE)) {
    const remedy = await remedyFor(reading, ours, options, bestShare(best));
    throw invalidInput(`${describeMismatch(best, ours)} ${remedy}`);
  }
  const isPoor = bestShare(best) < WARNING_SHARE;
  const warnings = [
    reading.warnings ?? [],
    options.mapping?.warnings ?? [],
    matchWarnings(best, ours, isPoor),
  ].flat();
  const file = readingsOfSets.get(collection.sets)?.file;
  const columns = [
    file === undefined ? [] : `Columns of ${file}: ${reading.description}.`,
    ofMapping === undefined ? [] : `Columns of the mapping: ${ofMapping}.`,
  ].flat();
  return { sets: best.sets, source: collection.source, matching: best.matching, columns, warnings };
}
